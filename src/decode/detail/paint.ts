import type { ByteStream } from "../../data/byte-source.ts";
import { lastAtOrBefore } from "../../data/bytes.ts";
import { delimiterBytes } from "../../layout/layout.ts";
import { leafRanges, type ObjectNode } from "../../serialization/object-stream.ts";
import type { Problem } from "../problem.ts";
import type { Inspection } from "./inspection.ts";
import { FRAMING_COLOUR, Mark, type Painted } from "./marks.ts";
import type { Visit } from "./path-sink.ts";
import { SpanSink, type Inside } from "./span-sink.ts";

export const OBJECT_COLOURS: Readonly<Record<ObjectNode["role"], number>> = {
  structure: FRAMING_COLOUR,
  class: 1,
  value: 2,
  block: 3,
  reference: 4,
};

/** Frames that read no bytes could otherwise fill a screen without end. */
const MOST_UNITS = 20_000;

class Canvas {
  readonly colours: Uint8Array;
  readonly marks: Uint8Array;
  readonly from: number;
  readonly to: number;

  constructor(from: number, length: number) {
    this.from = from;
    this.to = from + length;
    this.colours = new Uint8Array(length);
    this.marks = new Uint8Array(length);
  }

  mark(mark: number, start: number, end = start + 1): void {
    for (let at = Math.max(start, this.from); at < Math.min(end, this.to); at++) this.marks[at - this.from] |= mark;
  }

  colour(colour: number, start: number, end: number): void {
    if (end <= this.from || end <= start) return;
    this.colours.fill(colour, Math.max(0, start - this.from), end - this.from);
    this.mark(Mark.fieldStart, start);
  }

  /** Wipes what a broken frame read beyond the place where the next one starts. */
  clearFrom(start: number): void {
    const first = Math.max(0, start - this.from);
    this.colours.fill(0, first);
    for (let at = first; at < this.marks.length; at++) this.marks[at] &= ~Mark.fieldStart;
  }

  problem({ code, severity, offset, length, skipped }: Problem): void {
    // Unread bytes stay plain, so only the first of them carries the warning.
    const end = code === "leftover" ? offset : (skipped?.offset ?? offset + length);
    if (code !== "gap") this.mark(Mark[severity], offset, Math.max(offset + 1, end));
    if (skipped) this.mark(Mark.skipped, skipped.offset, skipped.offset + skipped.length);
  }

  arrival({ segments, gaps }: ByteStream): void {
    const markEach = (count: number, offsetAt: (index: number) => number, mark: number): void => {
      for (
        let index = lastAtOrBefore(count, offsetAt, this.from - 1) + 1;
        index < count && offsetAt(index) < this.to;
        index++
      ) {
        this.mark(mark, offsetAt(index));
      }
    };
    if (segments) markEach(segments.starts.length, (index) => segments.starts[index], Mark.segmentStart);
    if (gaps) markEach(gaps.length, (index) => gaps[index].offset, Mark.gapBefore);
  }
}

function paintVisit(
  canvas: Canvas,
  inspection: Inspection,
  visit: Visit,
  start: number,
  end: number,
  shown?: Inside,
): void {
  if (visit.content === "array") return;
  const ownBytesShown = visit.inner ? visit.path === shown?.path : visit.within?.path === shown?.path;
  if (visit.object && ownBytesShown) {
    for (const range of leafRanges(visit.object.root, canvas.from, canvas.to))
      canvas.colour(OBJECT_COLOURS[range.role], range.start, range.end);
    return;
  }
  const colour = inspection.colourOf(visit.contentSite.layoutPath) || inspection.colourOf(visit.site.layoutPath);
  if (colour > 0) canvas.colour(colour, start, end);
  const delimiter = visit.path === shown?.path ? undefined : delimiterBytes(visit.site.shape);
  if (delimiter && end > start && visit.site.shape.size === undefined)
    canvas.colour(FRAMING_COLOUR, end - delimiter.length, end);
  if (shown && visit.problem && visit.content !== "group")
    canvas.mark(Mark[visit.problem.severity], start, Math.max(start + 1, end));
}

/** Bytes that the check has not come near yet stay plain. */
export function paint(inspection: Inspection, from: number, length: number, inside?: Inside): Painted {
  const canvas = new Canvas(from, length);
  const { colours, marks, to } = canvas;
  const sink = (): SpanSink =>
    new SpanSink(from, to, inside, (visit, start, end) => paintVisit(canvas, inspection, visit, start, end, inside));
  const reached = inspection.program.layout.fields.length > 0 && inspection.seekOffset(inside?.offset ?? from);
  if (inside) {
    const reader = sink();
    if (reached) inspection.read(reader);
    return { from, bytes: reader.owner?.inner?.source.read(from, length).slice() ?? new Uint8Array(0), colours, marks };
  }
  for (let units = 0; reached && inspection.next !== "end" && units < MOST_UNITS; units++) {
    const { unit, start, end, problems } = inspection.read(sink());
    if (unit === "frame") canvas.mark(Mark.frameStart, start);
    if (unit === "frame" && problems.length > 0 && end < to) canvas.clearFrom(end);
    for (const problem of problems) canvas.problem(problem);
    if (end >= to) break;
  }
  canvas.arrival(inspection.stream);
  return { from, bytes: inspection.stream.read(from, length).slice(), colours, marks };
}
