import type { ByteSource } from "../data/byte-source.ts";
import { matchesAt } from "../data/bytes.ts";
import type { DataOutput } from "../data/data-output.ts";

/** One change to a stream. Those of one edit ascend, do not overlap, and count in the stream as it was before. */
export interface Splice {
  readonly offset: number;
  readonly remove: number;
  readonly insert: Uint8Array;
  /** True when the inserted bytes are a frame, and so a datagram of their own. */
  readonly isFrame?: boolean;
}

/** What turns `original` into `out`, which refers to the parts of it that stay. */
export function splicesBetween(original: ByteSource, out: DataOutput): Splice[] {
  const splices: Splice[] = [];
  let kept = 0;
  let written = 0;
  function replaceUpTo(originalEnd: number, outEnd: number): void {
    const insert = out.toBytes(written, outEnd);
    const remove = originalEnd - kept;
    const isSame = remove === insert.length && (remove === 0 || matchesAt(original.read(kept, remove), 0, insert));
    if (!isSame) splices.push({ offset: kept, remove, insert });
  }
  for (const { source, start, length, offset } of out.stretches) {
    if (source !== original || start + length <= kept) continue;
    const repeated = Math.max(0, kept - start);
    replaceUpTo(start + repeated, offset + repeated);
    [kept, written] = [start + length, offset + length];
  }
  replaceUpTo(original.length, out.length);
  return splices;
}

/** The stream's length after one edit; undefined when its splices overlap or lie outside the stream. */
export function lengthAfter(length: number, splices: readonly Splice[]): number | undefined {
  let [kept, growth] = [0, 0];
  for (const { offset, remove, insert } of splices) {
    if (offset < kept || remove < 0 || offset + remove > length) return undefined;
    kept = offset + remove;
    growth += insert.length - remove;
  }
  return length + growth;
}

/** The edits before the first that does not fit, since each counts in what those before it have made. */
export function fittingEdits(length: number, edits: readonly Splice[][]): readonly Splice[][] {
  let left: number | undefined = length;
  for (const [index, splices] of edits.entries()) {
    left = lengthAfter(left, splices);
    if (left === undefined) return edits.slice(0, index);
  }
  return edits;
}
