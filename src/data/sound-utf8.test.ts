import { isUtf8 } from "node:buffer";
import { expect, test } from "vitest";
import { viewOf } from "./bytes.ts";
import { UTF_8 } from "./charsets.ts";
import { findUtfFlaw } from "./modified-utf8.ts";
import { isSimpleText, isSoundModifiedUtf8 } from "./sound-utf8.ts";

const isSoundUtf8 = (view, start, end) => isSimpleText(UTF_8, view, start, end);

const EDGES = [
  0, 1, 0x7f, 0x80, 0x81, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xec, 0xed, 0xee, 0xef, 0xf0, 0xff,
];

test("agrees with the exact checks on all edge bytes, at every place in a word, whatever lies around the text", () => {
  const wrong = [];
  const groups = EDGES.flatMap((a) => [[a], ...EDGES.flatMap((b) => [[a, b], ...EDGES.map((c) => [a, b, c])])]);
  for (const group of groups) {
    for (const [before, behind] of [
      [0, 0],
      [1, 0],
      [2, 0],
      [3, 0],
      [4, 0],
      [2, 1],
      [3, 5],
    ]) {
      const text = Uint8Array.of(...Array(before).fill(0x61), ...group, ...Array(behind).fill(0x62));
      const view = viewOf(Uint8Array.of(0xff, 0xe1, 0xc2, ...text, 0x80, 0x80));
      const found = [isSoundModifiedUtf8, isSoundUtf8].map((isSound) => isSound(view, 3, 3 + text.length));
      if (found[0] !== !findUtfFlaw(text, 0, text.length) || found[1] !== isUtf8(text)) wrong.push(text);
    }
  }
  expect(wrong).toEqual([]);
});

test("does not read before the view's start", () => {
  expect(isSoundUtf8(viewOf(Uint8Array.of(0x61, 0xff)), 0, 2)).toBe(false);
});
