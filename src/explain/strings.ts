import type { Shape } from "../layout/layout.ts";
import { utfShapes } from "./shapes.ts";
import type { Scene } from "./trial/scene.ts";

const MOST_BYTES = 65_535;

/** The string in which the problem lies, when the problem is with its encoding. */
export function flawedString({ leaf, problem, source }: Scene): { shape: Shape; bytes: Uint8Array } | undefined {
  if (leaf?.kind !== "text" || !["malformed-utf", "odd-utf", "bad-text"].includes(problem.code)) return undefined;
  return { shape: leaf.shape, bytes: source.read(leaf.start, Math.min(MOST_BYTES, leaf.end - leaf.start)) };
}

/**
 * The `readUTF` fields to change, each choice with its price in bits. One writer most often writes all strings alike,
 * so all are changed unless the sample is the whole stream and shows that one is enough.
 */
export function stringChoices({ layout, isWhole }: Scene, flawed: Shape): [strings: Shape[], price: number][] {
  const all = utfShapes(layout);
  return all.length === 1
    ? [[all, 0]]
    : [
        [[flawed], isWhole ? 0 : 2],
        [all, 1],
      ];
}
