import { viewOf } from "./bytes.ts";
import { stringOfUnits } from "./charsets.ts";

/** Where `DataInputStream.readUTF` throws, or where it reads what `writeUTF` never writes. */
export interface UtfFlaw {
  readonly kind: "bad-lead" | "bad-continuation" | "partial" | "raw-nul" | "overlong";
  /** The group's first byte, counted from the first byte of the text. */
  readonly offset: number;
  readonly length: number;
  /** The message of the JDK's UTFDataFormatException; absent where the JDK reads on. */
  readonly thrown?: string;
}

export const MAX_UTF_BYTES = 65535;

/** Longer ASCII text is not copied into a list, which takes eight times its size. */
const UNITS_IN_ONE_LIST = 256;

const aroundByte = (count: number): string => `malformed input around byte ${count}`;

/** The flaw that makes the JDK throw, or else the first odd form. */
export function findUtfFlaw(bytes: Uint8Array, start: number, end: number): UtfFlaw | undefined {
  let odd: UtfFlaw | undefined;
  for (let at = start; at < end;) {
    const lead = bytes[at];
    const offset = at - start;
    if (lead < 0x80) {
      if (lead === 0) odd ??= { kind: "raw-nul", offset, length: 1 };
      at++;
      continue;
    }
    if (lead < 0xc0 || lead >= 0xf0) {
      const length = lead >= 0xf0 && lead < 0xf8 ? Math.min(4, end - at) : 1;
      return { kind: "bad-lead", offset, length, thrown: aroundByte(offset) };
    }
    const length = lead < 0xe0 ? 2 : 3;
    if (at + length > end) {
      return { kind: "partial", offset, length: end - at, thrown: "malformed input: partial character at end" };
    }
    const second = bytes[at + 1];
    if ((second & 0xc0) !== 0x80 || (bytes[at + length - 1] & 0xc0) !== 0x80) {
      // The JDK names the byte behind a 2-byte group, but the last byte of a 3-byte group.
      return { kind: "bad-continuation", offset, length, thrown: aroundByte(offset + 2) };
    }
    const overlong = lead === 0xc1 || (lead === 0xc0 && second !== 0x80) || (lead === 0xe0 && second < 0xa0);
    if (overlong) odd ??= { kind: "overlong", offset, length };
    at += length;
  }
  return odd;
}

/** Expects bytes on which the JDK does not throw. */
export function decodeModifiedUtf8(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (end - start > UNITS_IN_ONE_LIST && plainAsciiEnd(viewOf(bytes), start, end) === end)
    return stringOfUnits(bytes.subarray(start, end));
  const units: number[] = [];
  for (let at = start; at < end;) {
    const lead = bytes[at++];
    if (lead < 0x80) units.push(lead);
    else if (lead < 0xe0) units.push(((lead & 0x1f) << 6) | (bytes[at++] & 0x3f));
    else units.push(((lead & 0x0f) << 12) | ((bytes[at++] & 0x3f) << 6) | (bytes[at++] & 0x3f));
  }
  return stringOfUnits(units);
}

/** The bytes of `writeUTF`, without the length in front. */
export function encodeModifiedUtf8(text: string): Uint8Array {
  const bytes: number[] = [];
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 0 && unit < 0x80) bytes.push(unit);
    else if (unit < 0x800) bytes.push(0xc0 | (unit >> 6), 0x80 | (unit & 0x3f));
    else bytes.push(0xe0 | (unit >> 12), 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f));
  }
  return Uint8Array.from(bytes);
}

/** Where the run of bytes 0x01 to 0x7F that starts at `start` ends, at most at `end`. It looks at four at a time. */
export function plainAsciiEnd(view: DataView, start: number, end: number): number {
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const word = view.getInt32(at, true);
    if (((word - 0x01010101) | word) & 0x80808080) break;
  }
  while (at < end && view.getInt8(at) > 0) at++;
  return at;
}
