import type { ByteStream } from "../data/byte-source.ts";
import { matchesAt } from "../data/bytes.ts";

/** A guess never reads more than this, so it takes as long on gigabytes as on megabytes. */
const SAMPLE_BYTES = 4 * 2 ** 20;
/** Rival framings are compared on this much of the sample; the best is then read over all of it. */
export const WINDOW_BYTES = 32 * 2 ** 10;

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Sample {
  /** The start of the stream, up to its first gap. */
  readonly bytes: Uint8Array;
  readonly streamLength: number;
  /** True when `bytes` is the whole stream. */
  readonly whole: boolean;
  /** Each byte value's share of the window, and the bits that it costs to someone who knows only that. */
  readonly shares: Float64Array;
  readonly bits: Float64Array;
}

export function takeSample(stream: ByteStream): Sample {
  const firstGap = stream.gaps?.find(({ offset }) => offset > 0)?.offset ?? Infinity;
  const bytes = stream.read(0, Math.min(stream.length, firstGap, SAMPLE_BYTES));
  const window = bytes.subarray(0, WINDOW_BYTES);
  const counts = new Float64Array(256).fill(1);
  for (const byte of window) counts[byte]++;
  const shares = counts.map((count) => count / (window.length + 256));
  const bits = shares.map((share) => -Math.log2(share));
  return { bytes, streamLength: stream.length, whole: bytes.length === stream.length, shares, bits };
}

export const sizeOf = ({ start, end }: Span): number => end - start;

export function rangeOf(values: Iterable<number>): { least: number; most: number } {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return { least, most };
}

export const sizeRange = (spans: readonly Span[]): { least: number; most: number } => rangeOf(spans.map(sizeOf));

/** Each span without its first `lead` and last `trail` bytes. */
export function trimmed(spans: readonly Span[], lead: number, trail = 0): Span[] {
  return spans.map(({ start, end }) => ({ start: start + lead, end: end - trail }));
}

export function firstBytes(spans: readonly Span[], count: number): Span[] {
  return spans.map(({ start }) => ({ start, end: start + count }));
}

export function lastBytes(spans: readonly Span[], count: number): Span[] {
  return spans.map(({ end }) => ({ start: end - count, end }));
}

/** True when every span starts with the bytes of the first. */
export function areAlike(bytes: Uint8Array, spans: readonly Span[]): boolean {
  const first = bytes.subarray(spans[0].start, spans[0].end);
  return spans.every(({ start }) => matchesAt(bytes, start, first));
}

export const isPrintable = (byte: number): boolean =>
  (byte >= 0x20 && byte < 0x7f) || byte === 0x0a || byte === 0x0d || byte === 0x09;

/** Where printable ASCII and multi-byte groups in the shape of UTF-8 stop, at `end` at the latest. */
export function endOfText(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end) {
    const lead = bytes[at];
    const length = isPrintable(lead) ? 1 : lead < 0xc0 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (length === 0 || at + length > end) break;
    for (let i = 1; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return at;
    at += length;
  }
  return at;
}

export const isText = (bytes: Uint8Array, { start, end }: Span): boolean => endOfText(bytes, start, end) === end;
