/** A stretch of the file, as its position and length. */
export type FileRange = readonly [position: number, length: number];

/** One captured packet. Readers fill the same object again for each packet, so nobody keeps it. */
export interface Packet {
  bytes: Uint8Array;
  /** Where the packet lies in `bytes`. */
  start: number;
  end: number;
  /** Where it would end had the capture kept all of it. */
  wireEnd: number;
  /** The file position of `bytes[0]`; for a packet put together from fragments, the ranges that make up `bytes`. */
  origin: number | readonly FileRange[];
  /** Whole microseconds since 1970; 0 when the capture has no time. */
  time: number;
  linkType: number;
}

export function emptyPacket(): Packet {
  return { bytes: new Uint8Array(), start: 0, end: 0, wireEnd: 0, origin: 0, time: 0, linkType: 0 };
}

/** Where `from`..`to` of the packet's bytes lie in the file. */
export function fileRanges({ origin }: Packet, from: number, to: number): FileRange[] {
  if (typeof origin === "number") return [[origin + from, to - from]];
  const ranges: FileRange[] = [];
  let at = 0;
  for (const [position, length] of origin) {
    const [first, last] = [Math.max(from, at), Math.min(to, at + length)];
    if (first < last) ranges.push([position + first - at, last - first]);
    at += length;
  }
  return ranges;
}

export const getUint16 = (bytes: Uint8Array, at: number): number => (bytes[at] << 8) | bytes[at + 1];

export const getInt32 = (bytes: Uint8Array, at: number): number =>
  (getUint16(bytes, at) << 16) | getUint16(bytes, at + 2);
