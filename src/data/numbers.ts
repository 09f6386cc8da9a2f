/** An exact integer: a number while that is safe, a bigint only beyond. */
export type Integer = number | bigint;

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function narrow(value: bigint): Integer {
  return value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

/** Reads "-12" or "0xCAFE". */
export function parseInteger(text: string): Integer | undefined {
  const match = /^(-?)(\d+|0x[\da-f]+)$/i.exec(text);
  return match ? narrow(match[1] ? -BigInt(match[2]) : BigInt(match[2])) : undefined;
}

/** The same bits, read as a signed or unsigned integer of that many bits. */
export function atWidth(value: Integer, bits: number, signed: boolean): Integer {
  return narrow(signed ? BigInt.asIntN(bits, BigInt(value)) : BigInt.asUintN(bits, BigInt(value)));
}

export function getLong(view: DataView, offset: number, little: boolean, signed: boolean): Integer {
  const highAt = little ? offset + 4 : offset;
  const high = signed ? view.getInt32(highAt, little) : view.getUint32(highAt, little);
  if (high > -0x200000 && high < 0x200000) return high * 2 ** 32 + view.getUint32(little ? offset : offset + 4, little);
  return narrow(signed ? view.getBigInt64(offset, little) : view.getBigUint64(offset, little));
}

/** The shortest decimal that reads back as the same 32-bit float: 0.1, not 0.10000000149. */
export function shortestFloat(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  for (let digits = 1; digits < 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return Number(value.toPrecision(9));
}

/** JSON has no NaN, infinity or negative zero, so those become Java's words for them. */
export function realToJson(value: number): number | string {
  if (Object.is(value, -0)) return "-0.0";
  return Number.isFinite(value) ? value : String(value);
}
