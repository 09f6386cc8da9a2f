import type { ByteSource } from "../data/byte-source.ts";
import { findCharset, LATIN_1, UTF_8, type Charset } from "../data/charsets.ts";
import { InputError } from "../data/input-error.ts";
import { formatSize } from "../data/wording.ts";
import type { RepairId } from "./cause.ts";

/** A repair holds the whole stream in memory. */
export const MAX_REPAIR_BYTES = 64_000_000;

const CR = 13;
const LF = 10;

function addCarriageReturns(bytes: Uint8Array): Uint8Array {
  const longer = new Uint8Array(bytes.reduce((size, byte) => size + Number(byte === LF), bytes.length));
  let size = 0;
  for (const byte of bytes) {
    if (byte === LF) longer[size++] = CR;
    longer[size++] = byte;
  }
  return longer;
}

/** Each character back to the byte that `charset` read it from. One that it lacks becomes `?`, as in Java. */
export function narrowText(bytes: Uint8Array, charset: Charset): Uint8Array {
  const byteOf = new Uint8Array(0x10000).fill(0x3f);
  for (let byte = 0; byte < 256; byte++) byteOf[charset.decode(Uint8Array.of(byte)).charCodeAt(0)] = byte;
  const text = UTF_8.decode(bytes);
  const narrowed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) narrowed[i] = byteOf[text.charCodeAt(i)];
  return narrowed;
}

function dropCarriageReturns(bytes: Uint8Array): Uint8Array {
  const shorter = new Uint8Array(bytes.length);
  let size = 0;
  for (let i = 0; i < bytes.length; i++) if (bytes[i] !== CR || bytes[i + 1] !== LF) shorter[size++] = bytes[i];
  return shorter.subarray(0, size);
}

export const REPAIRS: Readonly<Record<RepairId, (bytes: Uint8Array) => Uint8Array>> = {
  "crlf-to-lf": dropCarriageReturns,
  "lf-to-crlf": addCarriageReturns,
  "utf8-to-latin1": (bytes) => narrowText(bytes, LATIN_1),
  "utf8-to-windows-1252": (bytes) => narrowText(bytes, findCharset("windows-1252") as Charset),
};

/** The stream as it was before the damage. */
export function repairBytes(id: RepairId, stream: ByteSource): Uint8Array {
  if (stream.length > MAX_REPAIR_BYTES) {
    const [size, limit] = [stream.length, MAX_REPAIR_BYTES].map(formatSize);
    throw new InputError(`This capture of ${size} is too large to repair; the limit is ${limit}.`);
  }
  return REPAIRS[id](stream.read(0, stream.length));
}
