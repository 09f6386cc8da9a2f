const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

const HEX_CODES = new TextEncoder().encode("0123456789abcdef");
/** Longer hex is not joined from a list, which takes many times its size. */
const PAIRS_IN_ONE_LIST = 64;

export function toHex(bytes: Uint8Array, separator = ""): string {
  if (separator !== "" || bytes.length <= PAIRS_IN_ONE_LIST) {
    return Array.from(bytes, (byte) => HEX_PAIRS[byte]).join(separator);
  }
  const codes = new Uint8Array(2 * bytes.length);
  for (let i = 0; i < bytes.length; i++) {
    codes[2 * i] = HEX_CODES[bytes[i] >> 4];
    codes[2 * i + 1] = HEX_CODES[bytes[i] & 15];
  }
  return new TextDecoder().decode(codes);
}

/** The low bits of "a" and "A" are 1, as those of "1" are. */
const digitValue = (code: number): number => (code & 15) + (code > 0x39 ? 9 : 0);

/** Expects pairs of hex digits; white space between them is ignored. */
export function fromHex(hex: string): Uint8Array {
  const digits = hex.replace(/\s+/g, "");
  const bytes = new Uint8Array(digits.length >> 1);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = 16 * digitValue(digits.charCodeAt(2 * i)) + digitValue(digits.charCodeAt(2 * i + 1));
  }
  return bytes;
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function matchesAt(bytes: Uint8Array, offset: number, pattern: Uint8Array): boolean {
  for (let i = 0; i < pattern.length; i++) if (bytes[offset + i] !== pattern[i]) return false;
  return true;
}

/** Where `pattern` first lies wholly inside `from`..`to`, or -1. */
export function indexOfBytes(bytes: Uint8Array, pattern: Uint8Array, from = 0, to = bytes.length): number {
  const first = pattern[0];
  for (let at = from, last = to - pattern.length; at <= last; at++) {
    if (bytes[at] === first && matchesAt(bytes, at, pattern)) return at;
  }
  return -1;
}

/** The last index below `count` whose key is at most `target`, or -1. Keys ascend. */
export function lastAtOrBefore(count: number, keyAt: (index: number) => number, target: number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keyAt(middle) <= target) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
