import { describe, expect, it } from "vitest";
import { memorySource } from "../../data/byte-source.ts";
import { fromHex } from "../../data/bytes.ts";
import { checkStream } from "../check.ts";
import { decodeStream } from "../decode.ts";

const BLOCK_DATA = {
  fields: [
    { name: "title", read: "readUTF" },
    { name: "count", read: "readInt", max: 100 },
  ],
};

function decode(fields, hex, gaps?) {
  const [layout, stream] = [
    { readfully: 1, fields },
    { ...memorySource(fromHex(hex)), gaps },
  ];
  const decoded = decodeStream(layout, stream);
  expect(checkStream(layout, stream).problems).toEqual(decoded.problems);
  return decoded;
}

const withBlocks = (hex) => decode([{ name: "stream", read: "readObject", blockData: BLOCK_DATA }], `aced0005 ${hex}`);

describe("readObject", () => {
  it("reads a stream in each frame, and goes on behind a bad one", () => {
    const frame = [
      { name: "length", read: "readByte" },
      { name: "body", read: "readObject", size: "length" },
    ];
    const hex = "08 aced0005 74000161  06 aced0005 70 00  08 aced0005 74000162";
    const { values, problems } = decode([{ name: "frames", repeat: true, fields: frame }], hex);
    expect(values.frames.map(({ body }) => body.contents)).toEqual([["a"], [null], ["b"]]);
    const java = "java.io.StreamCorruptedException: invalid type code: 00";
    expect(problems).toMatchObject([{ code: "bad-object", offset: 15, path: "frames[1].body", java }]);
  });

  it("blames a gap in the capture, and not the object that it cuts", () => {
    const gaps = [{ offset: 8, missing: 2, reason: "a segment was lost" }];
    const { problems } = decode([{ name: "stream", read: "readObject" }], "aced0005 74000361", gaps);
    expect(problems.map(({ code }) => code)).toEqual(["gap"]);
  });
});

describe("blockData", () => {
  it("is joined across blocks, objects and resets", () => {
    const { values, problems } = withBlocks("7703 000261  7700  7a00000003 620000  74000178 79  7702 0007");
    expect(problems).toEqual([]);
    expect(values.stream.blockData).toEqual({ title: "ab", count: 7 });
    expect(values.stream.objects.contents[1]).toBe("x");
  });

  it("has its problems placed in the stream", () => {
    expect(withBlocks("7702 0000  70  7705 00000065 ee").problems).toMatchObject([
      { code: "out-of-range", offset: 11, length: 4, path: "stream.blockData.count" },
      { code: "leftover", offset: 15, length: 1 },
    ]);
    expect(withBlocks("70").problems).toMatchObject([{ code: "truncated-utf", offset: 5 }]);
  });

  it("is shown as far as it goes when the stream is cut, with no second problem", () => {
    const { values, problems } = withBlocks("7707 000161 00");
    expect(problems.map(({ code }) => code)).toEqual(["bad-object"]);
    expect(values.stream.blockData).toEqual({ title: "a" });
  });
});
