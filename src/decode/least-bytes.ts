import { READERS } from "../data/readers.ts";
import { delimiterBytes, isRepeated } from "../layout/layout.ts";
import type { Resolved, ResolvedLayout } from "../layout/resolve.ts";

type Types = ResolvedLayout["types"];

/** Types nested deeper count as nothing, which also ends the descent into one that uses itself. */
const MOST_TYPES_ENTERED = 4;
const known = new WeakMap<Resolved, number>();

function leastOfField(node: Resolved, types: Types, depth: number): number {
  const { shape, condition } = node;
  if (condition) return 0;
  if (!isRepeated(shape)) return leastBytes(node, types, depth);
  const isCounted = typeof shape.repeat === "number" && !node.repeatUntil && !node.countsAs;
  return isCounted ? Number(shape.repeat) * leastBytes(node, types, depth) : 0;
}

function leastOfElement({ shape, size, fields, cases = [], fallback }: Resolved, types: Types, depth: number): number {
  if (size || shape.until !== undefined)
    return typeof shape.size === "number" ? shape.size : (delimiterBytes(shape)?.length ?? 0);
  if (shape.decompress || shape.unescape) return 0;
  if (shape.read === "readUTF") return 2;
  if (shape.read === "readVarInt" || shape.read === "readVarLong") return 1;
  if (shape.read === "readBits") return (shape.bits ?? 0) / 8;
  if (shape.read) return READERS[shape.read].fixed?.width ?? 0;
  if (fields) return fields.reduce((total, field) => total + leastOfField(field, types, depth), 0);
  const body = shape.use !== undefined && depth < MOST_TYPES_ENTERED ? types.get(shape.use)?.body : undefined;
  if (body) return leastOfField(body, types, depth + 1);
  const choices = [...cases.map(([, chosen]) => chosen), ...(fallback ? [fallback] : [])];
  const sizes = choices.map((chosen) => leastOfField(chosen, types, depth));
  return sizes.reduce((least, bytes) => Math.min(least, bytes), sizes[0] ?? 0);
}

/** No element of the shape takes fewer bytes. Bits count as eighths. */
export function leastBytes(node: Resolved, types: Types, depth = 0): number {
  const least = known.get(node) ?? Math.min(Number.MAX_SAFE_INTEGER, leastOfElement(node, types, depth));
  known.set(node, least);
  return least;
}
