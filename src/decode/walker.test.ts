import { describe, expect, it } from "vitest";
import { memorySource } from "../data/byte-source.ts";
import { complete } from "../data/work.ts";
import { field, frames, group, layoutOf, read } from "../testing/decoding.ts";
import { hex } from "../testing/pcap.ts";
import { checkStream } from "./check.ts";
import { Inspection } from "./detail/inspection.ts";
import { placeAt } from "./detail/place.ts";

const n = field("n", "Byte");
const MARKED = [frames(field("magic", "Short", { expect: "0xCAFE" }), n)];
const gapsAt = (...offsets) => ({
  gaps: offsets.map((offset) => ({ offset, missing: 5, reason: "a packet was lost" })),
});

describe("a gap", () => {
  it.each([
    ["between frames", "cafe01 cafe02", [3], 2],
    ["inside a frame", "cafe01 ca 02 cafe03", [4], 2],
    ["before the first frame", "fe01 cafe02", [0], 1],
    ["behind the last frame", "cafe01", [3], 1],
    ["twice in one frame", "cafe01 ca fe 07 cafe03", [4, 5], 2],
  ])("%s is one problem, and frames go on behind it", (_, bytes, offsets, cleanFrames) => {
    expect(read(MARKED, bytes, gapsAt(...offsets))).toMatchObject({
      places: offsets.map((offset) => `gap at ${offset}`),
      cleanFrames,
    });
  });

  it("never joins the bytes on its two sides", () => {
    const { values, problems } = read([n, field("v", "Short"), field("w", "Byte")], "01 00 02 03", gapsAt(2, 3));
    expect(values).toEqual({ n: 1 });
    expect(problems.map(({ path, message }) => [path, message])).toEqual([
      ["v", "5 bytes are missing here: a packet was lost."],
      ["", "5 bytes are missing here: a packet was lost."],
    ]);
  });

  it("does not excuse an impossible length", () => {
    const layout = [frames(field("length", "Int"), field("data", "Fully", { size: "length" }))];
    expect(read(layout, "70000000 aa 00000001 bb", gapsAt(5)).places).toEqual(["bad-length at 0", "gap at 5"]);
  });
});

describe("datagram()", () => {
  const layout = [group("frames", [field("text", "UTF")], { repeat: true, size: "datagram()" })];
  const segments = (datagrams) => ({ segments: { datagrams, starts: Float64Array.of(0, 3, 6) } });

  it("keeps a fault inside its datagram", () => {
    const { values, places } = read(layout, "000161 000962 000163", segments(true));
    expect([values.frames, places]).toEqual([[{ text: "a" }, {}, { text: "c" }], ["truncated-utf at 3"]]);
  });

  it("is the rest of a stream that has none", () => {
    expect(read(layout, "0005 6161616161", segments(false)).values.frames).toEqual([{ text: "aaaaa" }]);
  });
});

describe("counted frames", () => {
  const items = group("items", [field("tag", "Byte", { expect: 7 }), field("v", "Byte")], { repeat: "n" });
  const sum = field("sum", "Byte", { checksum: { algorithm: "sum8", from: "items" } });
  const layout = [n, items, sum, { name: "last", value: "items[n - 1].v" }];

  it("leave the trailer its bytes and their values", () => {
    expect(read(layout, "02 0701 0702 11")).toMatchObject({ values: { last: 2 }, frames: 2, places: [] });
    expect(read(layout, "02 0701 0702 12 00").places).toEqual(["bad-checksum at 5", "leftover at 6"]);
  });

  it("stop at a fault, since nobody knows where the trailer starts", () => {
    const { values, places } = read(layout, "03 0701 0802 0703 00");
    expect([values, places]).toEqual([{ n: 3, items: [{ tag: 7, v: 1 }, {}] }, ["bad-magic at 3"]]);
  });

  it("are searched for when nothing follows them", () => {
    expect(read([n, items], "04 0701 0802 0703 0704")).toMatchObject({ places: ["bad-magic at 3"], cleanFrames: 3 });
  });

  it("may be absent", () => {
    expect(read([n, { ...items, if: "n < 9" }, field("v", "Byte")], "09 01").values).toEqual({ n: 9, v: 1 });
  });
});

describe("a stream beyond 4 GiB", () => {
  const FRAME = 2 ** 30;
  const layout = layoutOf([
    frames(field("length", "Int"), { name: "data", read: "skipBytes", size: "length" }, field("text", "UTF")),
  ]);
  const parts = Array.from({ length: 9 }, (_, i) => [
    [i * FRAME, hex((FRAME - 7).toString(16))],
    [(i + 1) * FRAME - 3, hex(i === 7 ? "000180" : "000161")],
  ]).flat();
  const stream = {
    length: 9 * FRAME,
    read(offset, length) {
      const bytes = new Uint8Array(Math.min(length, this.length - offset));
      for (const [at, part] of parts) part.forEach((byte, i) => (bytes[at + i - offset] = byte));
      return bytes;
    },
  };

  it("has exact offsets in its problems", () => {
    const problem = { code: "malformed-utf", offset: 8 * FRAME - 1, frame: { index: 7, offset: 7 * FRAME } };
    expect(checkStream(layout, stream)).toMatchObject({ frames: 9, cleanFrames: 8, problems: [problem] });
  });

  it("and in its detail", () => {
    const inspection = new Inspection(layout, stream);
    complete(inspection.checker.run());
    const place = { frame: 8, path: "frames[8].text", field: { start: 9 * FRAME - 3, end: 9 * FRAME }, text: '"a"' };
    expect(placeAt(inspection, 9 * FRAME - 2)).toMatchObject(place);
  });
});

it("keeps the first problems, and counts all", () => {
  const layout = layoutOf([field("v", "Byte", { repeat: true, min: 1 })]);
  const result = checkStream(layout, memorySource(new Uint8Array(10_001)));
  expect([result.problems.length, result.problemCount, result.cleanFrames]).toEqual([10_000, 10_001, 0]);
});

it("a count that outlasts the bytes adds no frame", () => {
  const fields = [
    { name: "count", read: "readByte" },
    { name: "names", read: "readUTF", repeat: "count" },
  ];
  const result = checkStream({ readfully: 1, fields }, memorySource(hex("03 0003 616461 0003 6b656e")));
  expect(result).toMatchObject({ frames: 2, cleanFrames: 2, problems: [{ code: "bad-length", offset: 0 }] });
});
