import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { fromHex } from "./bytes.ts";
import { findCharset, UTF_8 } from "./charsets.ts";

afterEach(() => vi.restoreAllMocks());

function isStrictlyValid(name, bytes) {
  try {
    new TextDecoder(name, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

it.each([
  ["UTF-8", "efbfbd"],
  ["UTF-16BE", "fffd"],
  ["UTF-16LE", "fdff"],
  ["GB18030", "8431a437"],
  ["GBK", "8431a437"],
  ["Big5", "a440"],
])("%s tells a written U+FFFD from bytes that it cannot read", (name, written) => {
  const parts = fc.array(fc.constantFrom(written, written.slice(2), "41", "4141", "d8", "ef", "81", "ff"));
  fc.assert(
    fc.property(parts, (chosen) => {
      const bytes = fromHex(chosen.join(""));
      expect(findCharset(name).isValid(bytes)).toBe(isStrictlyValid(name, bytes));
    }),
    { seed: 1, numRuns: 500, examples: [[[written, written]]] },
  );
});

it("bad UTF-8 is found without an exception, which is slow", () => {
  const decode = vi.spyOn(TextDecoder.prototype, "decode");
  expect(["61e962", "efbfbd e9"].map((bytes) => UTF_8.isValid(fromHex(bytes)))).toEqual([false, false]);
  expect(decode.mock.results.map(({ type }) => type)).toEqual(["return", "return"]);
});

it.each([
  ["Shift_JIS", "\x1a\x1c\x7f\u301c\u2212", "1a1c7f 8160 817c"],
  ["Shift_JIS", "\uff5e\uff0d", "8160 817c"],
  ["EUC-JP", "\u301c\uff5e", "a1c1 a1c1"],
  ["KOI8-U", "\u255d\u256c", "aebe"],
])("%s writes %j", (name, text, bytes) => {
  expect(findCharset(name).encode(text)).toEqual(fromHex(bytes));
});
