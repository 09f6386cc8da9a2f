/** UTF-16 without a mark shows as a zero in nearly every other byte of mostly-ASCII text. */
function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, 256);
  const zeros = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (odd > head.length / 3 && even < head.length / 16) return "utf-16le";
  if (even > head.length / 3 && odd < head.length / 16) return "utf-16be";
  return "utf-8";
}

/** A file as editors and shells save it: UTF-8 or UTF-16, with or without a byte-order mark, which is dropped. */
export function decodeTextFile(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}
