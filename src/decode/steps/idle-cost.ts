import type { Shape } from "../../layout/layout.ts";
import type { Resolved } from "../../layout/resolve.ts";
import { Bytes, type Value } from "../../layout/value.ts";

// What counts towards the limit on steps that read no bytes. Without weights, one step could hide any amount of work.

const FIELDS_PER_STEP = 8;
const BYTES_PER_STEP = 64;
const [STEPS_PER_EXTENT, STEPS_PER_UNPACKER] = [4, 32];
/** Beyond a long it may have 300 digits. */
const STEPS_PER_HUGE_INTEGER = 16;
const known = new WeakMap<object, number>();

/** Over the fields of a shape, with the heaviest case of each switch. */
function total(node: Resolved, weigh: (shape: Shape) => number): number {
  const { shape, fields = [], cases = [], fallback } = node;
  const heaviestCase = cases.reduce((most, [, chosen]) => Math.max(most, total(chosen, weigh)), 0);
  const own = fields.reduce((sum, field) => sum + total(field, weigh), weigh(shape));
  return own + Math.max(heaviestCase, fallback ? total(fallback, weigh) : 0);
}

/** For going through a shape once. */
export const shapeCost = (node: Resolved): number => Math.ceil(total(node, () => 1) / FIELDS_PER_STEP);

const setUpCost = ({ size, unescape, decompress }: Shape): number =>
  unescape || decompress ? STEPS_PER_UNPACKER : size === undefined ? 0 : STEPS_PER_EXTENT;

/** An extent or an unpacker is set up even for no bytes. */
export const emptyElementCost = (node: Resolved): number => shapeCost(node) + total(node, setUpCost);

/** For giving a value again. Groups that copy each other share their parts, so each part is weighed once. */
export function valueCost(value: Value): number {
  if (typeof value === "string" || value instanceof Bytes) return Math.floor(value.length / BYTES_PER_STEP);
  if (typeof value === "bigint") return value >> 64n === 0n || value >> 64n === -1n ? 0 : STEPS_PER_HUGE_INTEGER;
  if (!Array.isArray(value) && !(value instanceof Map)) return 0;
  let cost = known.get(value);
  if (cost !== undefined) return cost;
  cost = 0;
  for (const part of value.values()) cost += 1 + valueCost(part);
  known.set(value, cost);
  return cost;
}
