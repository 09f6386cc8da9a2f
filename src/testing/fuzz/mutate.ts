import type { Random } from "../random-protocol.ts";

const EDGE_BYTES = [
  [0],
  [1],
  [0x7f],
  [0x80],
  [0xff],
  [0xff, 0xff],
  [0x7f, 0xff, 0xff, 0xff],
  [0x80, 0, 0, 0],
  [0, 0, 0, 0],
];
// prettier-ignore
const EDGE_WORDS = [..."()[]{}<>\"'\\,;:.?*-+|= \n\r\0\u202e\ud800", "0x", "-1", "0", "1e999", "4294967296", "99999999999999999999", "null", "__proto__", "constructor", "/*", "\\u"];

/** A few edits: a stretch is replaced, dropped, repeated or copied from elsewhere, or the end is cut off. */
function mutate<Item>({ int, pick }: Random, sound: Item[], edge: () => Item[]): Item[] {
  let items = sound;
  for (let edits = pick([1, 1, 1, 2, 3, 8]); edits > 0; edits--) {
    const [at, length, from] = [int(0, items.length), pick([1, 1, 2, 4, 12, 60]), int(0, items.length)];
    const splice = (dropped: number, added: Item[]) => [...items.slice(0, at), ...added, ...items.slice(at + dropped)];
    const overwrite = (added: Item[]) => splice(added.length, added);
    items = pick([
      () => overwrite(edge()),
      () => overwrite(edge()),
      () => overwrite(items.slice(from, from + length)),
      () => splice(0, edge()),
      () => splice(0, items.slice(from, from + length)),
      () => splice(length, []),
      () =>
        splice(
          0,
          Array(pick([1, 2, 9, 500]))
            .fill(items.slice(at, at + length))
            .flat(),
        ),
      () => items.slice(0, at),
    ])();
  }
  return items;
}

export function mutateBytes(random: Random, bytes: Uint8Array): Uint8Array {
  const edge = () => (random.chance(0.5) ? random.pick(EDGE_BYTES) : [random.int(0, random.pick([16, 127, 255]))]);
  return Uint8Array.from(mutate(random, [...bytes], edge));
}

/** By the character or by the word. */
export function mutateText(random: Random, text: string, words: string[] = []): string {
  const pieces = random.chance(0.3) ? [...text] : (text.match(/\w+|[^]/g) ?? []);
  return mutate(random, pieces, () => [random.pick(random.pick([EDGE_WORDS, [...words, ...pieces, " "]]))]).join("");
}

export function objectsIn(json: unknown): Record<string, unknown>[] {
  if (typeof json !== "object" || json === null) return [];
  return [json as Record<string, unknown>, ...Object.values(json).flatMap(objectsIn)];
}

/** Keeps the syntax, and changes one value, so that the input gets behind the JSON parser. */
export function mutateJson(random: Random, sound: unknown): unknown {
  const json = structuredClone(sound);
  const objects = objectsIn(json);
  const holder = random.pick(objects);
  const value = random.pick([
    undefined,
    null,
    -1,
    0.5,
    2 ** 53,
    "",
    true,
    [],
    {},
    structuredClone(random.pick(objects)),
  ]);
  const key = random.pick(Object.keys(random.chance(0.8) ? holder : random.pick(objects)));
  const old = holder[key];
  holder[key] = typeof old === "string" && random.chance(0.6) ? mutateText(random, old) : value;
  return json;
}
