import { describe, expect, it } from "vitest";
import { memorySource } from "../../data/byte-source.ts";
import { complete } from "../../data/work.ts";
import { field, frames, group, layoutOf } from "../../testing/decoding.ts";
import { hex, join, number } from "../../testing/pcap.ts";
import { randomStreams } from "../../testing/random-streams.ts";
import { compileLayout } from "../compile.ts";
import { Walker } from "../walker.ts";
import { Inspection } from "./inspection.ts";
import { FRAMING_COLOUR, Mark } from "./marks.ts";
import { paint } from "./paint.ts";
import { PathSink } from "./path-sink.ts";
import { placeAt, placeOfField, placeOfPath } from "./place.ts";
import { treeOf } from "./tree.ts";

const UNTOUCHED = { toggles: new Map(), ranges: new Map() };

function inspect(layout, stream) {
  const inspection = new Inspection(layout, stream);
  complete(inspection.checker.run());
  return inspection;
}

class Visits extends PathSink {
  all = [];
  left(visit) {
    this.all.push(visit);
  }
}

/** Every unit with all of its fields, from one walk that skips nothing. */
function straightWalk(layout, stream) {
  const walker = new Walker(compileLayout(layout), stream);
  const units = [];
  while (walker.next !== "end") {
    const [{ next: unit, frame }, start, visits] = [walker, walker.m.position, new Visits()];
    walker.read(visits);
    complete(walker.recover());
    units.push({
      unit,
      frame,
      start,
      end: walker.m.position,
      problems: walker.m.problems.splice(0),
      visits: visits.all,
    });
  }
  return units;
}

/** Long enough for several checkpoints, with faults and a long array. */
function longStream() {
  const item = group("items", [field("text", "UTF")], { repeat: "count" });
  const layout = layoutOf([frames(field("magic", "Short", { expect: "0xCAFE" }), field("count", "Short"), item)]);
  const frame = (count) => join(hex("cafe"), number(2, count), hex("0003616263".repeat(count)));
  const pieces = Array.from({ length: 12_000 }, (_, i) =>
    i % 997 === 5 ? hex("010203") : frame(i === 50 ? 9000 : i % 4),
  );
  return { layout, stream: memorySource(Buffer.concat(pieces)), random: STREAMS[0].random, about: "the long stream" };
}

const STREAMS = randomStreams(2, 100);
const WALKED = [...STREAMS, longStream()].map((made) => ({
  ...made,
  units: straightWalk(made.layout, made.stream),
  inspection: inspect(made.layout, made.stream),
}));
const some = (random, items) =>
  items.length > 0 ? Array.from({ length: items.length > 1000 ? 40 : 4 }, () => random.pick(items)) : [];
const framesOf = (units) => units.filter(({ unit }) => unit === "frame");

describe("detail from checkpoints agrees with a straight walk", () => {
  it("in a stream that has several", () => {
    expect(WALKED.at(-1).inspection.checkpoints.length).toBeGreaterThan(4);
  });

  it("on where a frame lies and what is wrong with it", () => {
    for (const { inspection, units, random, about } of WALKED) {
      for (const { visits, ...expected } of some(random, framesOf(units))) {
        expect(inspection.seekFrame(expected.frame), about).toBe(true);
        expect(inspection.read(null), about).toEqual(expected);
      }
      expect(inspection.seekFrame(framesOf(units).length), about).toBe(false);
    }
  });

  it("on the field that holds a byte", () => {
    for (const { inspection, units, random, about } of WALKED) {
      const leaves = units.flatMap(({ visits, end: unitEnd }) =>
        visits.filter(({ content, within, site, start, end }) => {
          return content === "value" && !within && site.shape.read !== "readBits" && start < end && end <= unitEnd;
        }),
      );
      for (const { path, start, end } of some(random, leaves)) {
        expect(placeAt(inspection, random.int(start, end - 1)), about).toMatchObject({ path, field: { start, end } });
      }
    }
  });

  it("on the rows of a frame's tree", () => {
    for (const { inspection, units, random, about } of WALKED) {
      for (const { frame, start, end, visits } of some(random, framesOf(units))) {
        const tree = treeOf(inspection, frame, 0, UNTOUCHED);
        const fields = new Map(visits.map((visit) => [visit.path, { start: visit.start, end: visit.end }]));
        const top = visits.filter(({ parent, content, problem }) => parent && !parent.parent && (content || problem));
        expect([tree.start, tree.end], about).toEqual([start, end]);
        expect(
          tree.rows.map(({ path }) => path),
          about,
        ).toEqual(expect.arrayContaining(top.map(({ path }) => path)));
        for (const row of tree.rows) if (!row.range) expect(row.field, about).toEqual(fields.get(row.path));
      }
    }
  });

  it("on the frame starts, and on the paint of any range", () => {
    for (const { inspection, stream, units, random, about } of WALKED) {
      const whole = paint(inspection, 0, stream.length);
      const marked = [...whole.marks.keys()].filter((at) => whole.marks[at] & Mark.frameStart);
      const starts = framesOf(units).flatMap(({ start }) => (start < stream.length ? start : []));
      expect(marked, about).toEqual([...new Set(starts)]);
      for (const from of some(random, [...whole.marks.keys()])) {
        const to = Math.min(stream.length, from + random.int(1, 200));
        expect([...paint(inspection, from, to - from).colours], `${from} ${about}`).toEqual([
          ...whole.colours.subarray(from, to),
        ]);
      }
    }
  });
});

describe("the detail of a small stream", () => {
  const body = group("body", [field("id", "Short")], { until: { hex: "7e" }, unescape: { "7d5e": "7e" } });
  const layout = layoutOf([field("version", "Byte"), frames(field("tag", "Byte", { expect: 1 }), body)]);
  const inspection = inspect(layout, memorySource(hex("09 01 007d5e 7e 0505 01 0002 7e")));

  it("colours fields and delimiters, and marks the fault and the skipped bytes", () => {
    const { colours, marks } = paint(inspection, 0, 9);
    expect([...colours]).toEqual([1, 2, 3, 3, 3, FRAMING_COLOUR, 2, 0, 2]);
    expect([marks[6] & Mark.error, marks[7]]).toEqual([Mark.error, Mark.skipped]);
  });

  it("opens the unescaped bytes", () => {
    const { inner } = treeOf(inspection, 0, 0, UNTOUCHED).rows.find(({ name }) => name === "body");
    expect([...paint(inspection, 0, 2, inner).bytes]).toEqual([0, 0x7e]);
    expect(placeAt(inspection, 1, inner)).toMatchObject({ path: "frames[0].body.id", text: "126" });
  });

  it("finds a value by its path and by its field", () => {
    expect(placeOfPath(inspection, "frames[2].tag", 2).field).toEqual({ start: 8, end: 9 });
    expect(placeOfField(inspection, ["fields", 0], 2)).toMatchObject({ path: "version", text: "9" });
  });
});
