import type { ByteSource } from "../data/byte-source.ts";
import { concatBytes, viewOf } from "../data/bytes.ts";
import { decodeModifiedUtf8, findUtfFlaw } from "../data/modified-utf8.ts";
import type { BlockData } from "./model.ts";

export function blockLength({ pieces }: BlockData): number {
  return pieces.reduce((total, { start, end }) => total + end - start, 0);
}

/** The first `most` bytes of the data, without the blocks' headers. */
export function blockBytes(source: ByteSource, { pieces }: BlockData, most: number): Uint8Array {
  const parts: Uint8Array[] = [];
  for (let i = 0, left = most; i < pieces.length && left > 0; left -= parts[i++].length) {
    parts.push(source.read(pieces[i].start, Math.min(left, pieces[i].end - pieces[i].start)));
  }
  return concatBytes(parts);
}

const isTextByte = (byte: number): boolean => (byte >= 0x20 && byte !== 0x7f && byte < 0xf0) || (byte > 8 && byte < 14);

/** What block data most likely holds. It carries no types, so this is a guess from its length and its bytes. */
export function guessValues(bytes: Uint8Array): { asInt?: number; asLong?: string; asUTF?: string[] } {
  const texts = findWrittenTexts(bytes);
  if (texts.length > 0) return { asUTF: texts };
  if (bytes.length === 4) return { asInt: viewOf(bytes).getInt32(0) };
  return bytes.length === 8 ? { asLong: String(viewOf(bytes).getBigInt64(0)) } : {};
}

/** Printable text of two bytes or more behind a length that fits it, as `writeUTF` leaves it. */
function findWrittenTexts(bytes: Uint8Array): string[] {
  const texts: string[] = [];
  let runEnd = 0;
  for (let start = 2; start < bytes.length; start++) {
    runEnd = Math.max(runEnd, start);
    while (runEnd < bytes.length && isTextByte(bytes[runEnd])) runEnd++;
    const end = start + bytes[start - 2] * 256 + bytes[start - 1];
    if (end < start + 2 || end > runEnd) continue;
    if (!findUtfFlaw(bytes, start, end)) texts.push(decodeModifiedUtf8(bytes, start, end));
    start = end + 1;
  }
  return texts;
}
