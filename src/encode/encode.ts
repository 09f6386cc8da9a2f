import { allShapes, type Layout } from "../layout/layout.ts";
import { valueOf, type Cell } from "./cell.ts";
import type { EncodeOptions } from "./pass.ts";
import { toJson } from "./scalars.ts";
import { settle } from "./settle.ts";

export type { EncodeOptions };

/**
 * The reverse of decoding: `values` is what `decode` prints. Throws an InputError that starts with the path of the first
 * value that is missing, does not fit or disagrees with another.
 */
export function encodeValues(
  layout: Layout,
  values: unknown,
  options: EncodeOptions & { notify?(notice: string): void } = {},
): Uint8Array {
  // Lengths and checksums that were given for another compressor's bytes cannot be expected to hold.
  const recompute = options.recompute || allShapes(layout).some(([, shape]) => shape.decompress);
  const { out, notices } = settle(layout, values, { ...options, recompute });
  for (const notice of notices) options.notify?.(notice);
  return out.toBytes();
}

function jsonOfGroup({ members }: Cell): Record<string, unknown> {
  const entries = [...(members ?? [])].map(([name, member]) => [name, jsonOf(member)]);
  return Object.fromEntries(entries.filter(([, json]) => json !== undefined));
}

function jsonOf(cell: Cell): unknown {
  if (cell.elements) return cell.elements.map(jsonOf).filter((element) => element !== undefined);
  if (cell.members) return jsonOfGroup(cell);
  const value = valueOf(cell);
  return value === undefined ? undefined : toJson(cell.shape, value);
}

/** Values that the layout can write, to start a message from: blank ones, one frame, and right lengths and checksums. */
export function defaultValues(layout: Layout): Record<string, unknown> {
  return jsonOfGroup(settle(layout, {}, { fill: true }).root);
}
