import { LATIN_1, UTF_8 } from "../../data/charsets.ts";
import { decodeModifiedUtf8, encodeModifiedUtf8, MAX_UTF_BYTES } from "../../data/modified-utf8.ts";
import { bigEndian, utf8 } from "../notation.ts";

export type WrittenString = { readonly call: string } & (
  | {
      /** The length in front, if the call writes one. */
      readonly prefix: Uint8Array;
      readonly body: Uint8Array;
      /** What the matching read gives. */
      readonly readBack: string;
    }
  | { readonly thrown: string }
);

const NONE = new Uint8Array(0);

function writeUtf(text: string): WrittenString {
  const call = "writeUTF(s)";
  const body = encodeModifiedUtf8(text);
  if (body.length <= MAX_UTF_BYTES) {
    return { call, prefix: bigEndian(body.length, 2), body, readBack: decodeModifiedUtf8(body) };
  }
  const ends = `${text.slice(0, 8)}...${text.slice(-8)}`;
  return { call, thrown: `java.io.UTFDataFormatException: encoded string (${ends}) too long: ${body.length} bytes` };
}

/** The same string through each of the ways to write one. */
export function writeString(text: string): WrittenString[] {
  const lowBytes = Uint8Array.from({ length: text.length }, (_, i) => text.charCodeAt(i));
  const chars = Uint8Array.from({ length: 2 * text.length }, (_, i) => text.charCodeAt(i >> 1) >> (i % 2 ? 0 : 8));
  const standard = { body: utf8(text), readBack: UTF_8.decode(utf8(text)) };
  return [
    writeUtf(text),
    { call: "writeBytes(s)", prefix: NONE, body: lowBytes, readBack: LATIN_1.decode(lowBytes) },
    { call: "writeChars(s)", prefix: NONE, body: chars, readBack: text },
    { call: "b = s.getBytes(UTF_8); write(b)", prefix: NONE, ...standard },
    { call: "writeInt(b.length); write(b)", prefix: bigEndian(standard.body.length, 4), ...standard },
  ];
}
