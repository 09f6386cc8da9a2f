import type { Resolved } from "../../layout/resolve.ts";
import { Bytes, type Value } from "../../layout/value.ts";

// What counts towards the limit on steps that read no bytes. Without weights, one step could hide any amount of work.

const FIELDS_PER_STEP = 8;
const BYTES_PER_STEP = 64;
const known = new WeakMap<object, number>();

function fieldCount({ fields = [], cases = [], fallback }: Resolved): number {
  const widestCase = cases.reduce((most, [, chosen]) => Math.max(most, fieldCount(chosen)), 0);
  const own = fields.reduce((total, field) => total + fieldCount(field), 1);
  return own + Math.max(widestCase, fallback ? fieldCount(fallback) : 0);
}

/** For going through a shape once. */
export const shapeCost = (node: Resolved): number => Math.ceil(fieldCount(node) / FIELDS_PER_STEP);

/** For giving a value again. Groups that copy each other share their parts, so each part is weighed once. */
export function valueCost(value: Value): number {
  if (typeof value === "string" || value instanceof Bytes) return Math.floor(value.length / BYTES_PER_STEP);
  if (!Array.isArray(value) && !(value instanceof Map)) return 0;
  let cost = known.get(value);
  if (cost !== undefined) return cost;
  cost = 0;
  for (const part of value.values()) cost += 1 + valueCost(part);
  known.set(value, cost);
  return cost;
}
