import { expect } from "vitest";
import { memorySource } from "../data/byte-source.ts";
import { checkStream } from "../decode/check.ts";
import { decodeStream } from "../decode/decode.ts";
import { validateLayout } from "../layout/validate-layout.ts";
import { hex } from "./pcap.ts";

/** `field("id", "Int")` reads with `readInt`. */
export const field = (name, reader, options = {}) => ({ name, read: `read${reader}`, ...options });
export const group = (name, fields, options = {}) => ({ name, fields, ...options });
export const frames = (...fields) => group("frames", fields, { repeat: true });

/** From a list of fields, or from a layout without its version. */
export const layoutOf = (given) =>
  validateLayout({ readfully: 1, ...(Array.isArray(given) ? { fields: given } : given) });

/** Decodes hex or bytes, and holds checking to the same problems. `arrival` gives the stream gaps or segments. */
export function read(given, input, arrival = {}) {
  const layout = layoutOf(given);
  const stream = { ...memorySource(typeof input === "string" ? hex(input) : input), ...arrival };
  const { values, problems } = decodeStream(layout, stream);
  const checked = checkStream(layout, stream);
  expect(checked.problems).toEqual(problems);
  return { ...checked, values, places: problems.map(({ code, offset }) => `${code} at ${offset}`) };
}
