import { atWidth, narrow, type Integer } from "./numbers.ts";

export type VarintBits = 32 | 64;

export const maxVarintBytes = (bits: VarintBits): number => Math.ceil(bits / 7);

/** How many bytes the varint at `start` takes, or 0 when none of the bytes before `end` closes it. */
export function varintLength(bytes: Uint8Array, start: number, end: number): number {
  for (let at = start; at < end; at++) if (bytes[at] < 0x80) return at - start + 1;
  return 0;
}

/** Base 128, low group first. Bits beyond the width are dropped, as Java's shifts drop them. */
export function decodeVarint(
  bytes: Uint8Array,
  start: number,
  length: number,
  bits: VarintBits,
  zigzag: boolean,
): Integer {
  if (length <= 4 || bits === 32) {
    let value = 0;
    for (let i = 0; i < length; i++) value |= (bytes[start + i] & 0x7f) << (7 * i);
    return zigzag ? (value >>> 1) ^ -(value & 1) : value;
  }
  let value = 0n;
  for (let i = length - 1; i >= 0; i--) value = (value << 7n) | BigInt(bytes[start + i] & 0x7f);
  value = BigInt.asUintN(64, value);
  return zigzag ? narrow((value >> 1n) ^ -(value & 1n)) : atWidth(value, 64, true);
}

export function encodeVarint(value: Integer, bits: VarintBits, zigzag: boolean): Uint8Array {
  const signed = BigInt(value);
  let rest = BigInt.asUintN(bits, zigzag ? (signed << 1n) ^ (signed >> BigInt(bits - 1)) : signed);
  const bytes: number[] = [];
  for (; rest >= 0x80n; rest >>= 7n) bytes.push(Number(rest & 0x7fn) | 0x80);
  return Uint8Array.from([...bytes, Number(rest)]);
}
