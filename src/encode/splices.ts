import { memorySource, type ByteSource, type ByteStream, type Segments } from "../data/byte-source.ts";
import { lastAtOrBefore, matchesAt } from "../data/bytes.ts";
import { DataOutput } from "../data/data-output.ts";
import { InputError } from "../data/input-error.ts";
import { formatOffset } from "../data/wording.ts";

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

/** Where an offset goes. Bytes inserted exactly there come before it; an offset in removed bytes goes behind the new. */
function mover(splices: readonly Splice[]): (offset: number) => number {
  let shift = 0;
  const ends = splices.map(({ offset, remove, insert }) => offset + remove + (shift += insert.length - remove));
  return (at) => {
    const index = lastAtOrBefore(splices.length, (i) => splices[i].offset, at);
    if (index < 0) return at;
    const { offset, remove, insert } = splices[index];
    const start = ends[index] - insert.length;
    return at < offset + remove ? start + Math.min(at - offset, insert.length) : ends[index] + at - offset - remove;
  };
}

function movedSegments(segments: Segments, splices: readonly Splice[], length: number): Segments {
  const move = mover(splices);
  const { starts, times, datagrams } = segments;
  const frames = splices.filter(({ isFrame }) => isFrame && datagrams);
  const moved = new Float64Array(starts.length + 2 * frames.length);
  const movedTimes = times && new Float64Array(moved.length);
  let count = 0;
  function add(start: number, index: number): void {
    if (start >= length) return;
    if (count === 0 || start > moved[count - 1]) count++;
    moved[count - 1] = count === 1 ? 0 : start;
    if (movedTimes) movedTimes[count - 1] = times[Math.max(0, index)];
  }
  for (let index = 0, next = 0; index <= starts.length; index++) {
    for (; next < frames.length && frames[next].offset <= (starts[index] ?? Infinity); next++) {
      add(move(frames[next].offset) - frames[next].insert.length, index - 1);
    }
    if (index < starts.length) add(move(starts[index]), index);
  }
  return { datagrams, starts: moved.subarray(0, count), times: movedTimes?.subarray(0, count) };
}

/** The pieces of each edited stream, so that an edit of an edit is no slower to read than the first. */
const tables = new WeakMap<ByteSource, DataOutput>();

/** The stream with the splices made. It is a table of pieces: `original` is neither copied nor changed. */
export function editedSource(original: ByteStream, splices: readonly Splice[]): ByteStream {
  const table = new DataOutput();
  const pieces = tables.get(original)?.stretches ?? [
    { source: original, start: 0, length: original.length, offset: 0 },
  ];
  function keep(from: number, to: number): void {
    for (let i = lastAtOrBefore(pieces.length, (k) => pieces[k].offset, from); from < to; i++) {
      const { source = original, start, length, offset } = pieces[i];
      const end = Math.min(to, offset + length);
      table.refer(source, start + from - offset, end - from);
      from = end;
    }
  }
  let kept = 0;
  for (const { offset, remove, insert } of splices) {
    if (offset < kept || remove < 0 || offset + remove > original.length) {
      throw new InputError(`The edit at ${formatOffset(offset)} overlaps another or lies outside the stream.`);
    }
    keep(kept, offset);
    table.refer(memorySource(insert), 0, insert.length);
    kept = offset + remove;
  }
  keep(kept, original.length);

  const { length, stretches } = table;
  function read(offset: number, wanted: number, scratch?: Uint8Array): Uint8Array {
    const end = Math.min(length, offset + wanted);
    if (offset >= end) return new Uint8Array();
    const piece = stretches[lastAtOrBefore(stretches.length, (i) => stretches[i].offset, offset)];
    if (!piece.source || end > piece.offset + piece.length) return table.toBytes(offset, end);
    return piece.source.read(piece.start + offset - piece.offset, end - offset, scratch);
  }
  const move = mover(splices);
  let segments: Segments | undefined;
  const edited: ByteStream = {
    length,
    read,
    gaps: original.gaps?.map((gap) => ({ ...gap, offset: move(gap.offset) })),
    get segments() {
      return (segments ??=
        original.segments && length > 0 ? movedSegments(original.segments, splices, length) : undefined);
    },
  };
  tables.set(edited, table);
  return edited;
}
