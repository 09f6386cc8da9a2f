import { viewOf } from "../../data/bytes.ts";
import { InputError } from "../../data/input-error.ts";
import { parseInteger } from "../../data/numbers.ts";
import { READERS, type FixedCodec, type ReaderName } from "../../data/readers.ts";
import { bigEndian } from "../notation.ts";

export interface WrittenNumber {
  readonly call: string;
  readonly bytes: Uint8Array;
  /** What each way of reading those bytes gives. */
  readonly signed: bigint;
  readonly unsigned: bigint;
  readonly littleEndian: bigint;
}

const WRITERS: readonly [string, ReaderName, ReaderName][] = [
  ["write", "readByte", "readUnsignedByte"],
  ["writeShort", "readShort", "readUnsignedShort"],
  ["writeInt", "readInt", "readUnsignedInt"],
  ["writeLong", "readLong", "readUnsignedLong"],
];

const codecOf = (reader: ReaderName): FixedCodec => READERS[reader].fixed as FixedCodec;

export function parseLong(typed: string): bigint {
  const value = parseInteger(typed.replace(/[\s,_]/g, "").replace("−", "-"));
  if (value === undefined) throw new InputError("Type a whole number, such as 40000, -2 or 0xCAFE.");
  if (BigInt.asIntN(64, BigInt(value)) !== BigInt(value)) throw new InputError("That does not fit in a long.");
  return BigInt(value);
}

export function writeNumber(value: bigint): WrittenNumber[] {
  return WRITERS.map(([call, signed, unsigned]) => {
    const bytes = bigEndian(value, codecOf(signed).width);
    const read = (reader: ReaderName, little = false): bigint =>
      BigInt(codecOf(reader).get(viewOf(bytes), 0, little) ?? 0);
    return { call, bytes, signed: read(signed), unsigned: read(unsigned), littleEndian: read(signed, true) };
  });
}
