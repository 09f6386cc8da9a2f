import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { memorySource } from "../data/byte-source.ts";
import { fromHex, toHex } from "../data/bytes.ts";
import { decodeStream } from "../decode/decode.ts";
import { validateLayout } from "../layout/validate-layout.ts";
import { randomLayoutAndValues } from "../testing/random-layout.ts";
import { copyFrame, deleteFrame, editValue, insertFrame } from "./edit.ts";
import { editedSource } from "./edited-source.ts";
import { encodeValues } from "./encode.ts";

const layoutOf = (...fields) => validateLayout({ readfully: 1, fields });
const byte = (name, options?) => ({ name, read: "readUnsignedByte", ...options });
const text = { name: "text", read: "readUTF" };
const hexOf = (stream) => toHex(stream.read(0, stream.length));
const at = (index, offset) => ({ index, offset });

function expectEdit(edit, layout, before, args, after) {
  const stream = memorySource(fromHex(before));
  expect(hexOf(editedSource(stream, edit(layout, stream, ...args)))).toBe(toHex(fromHex(after)));
}

const framed = (...fields) => ({
  name: "frames",
  repeat: true,
  fields: [byte("length"), { name: "body", size: "length", fields }],
});
const summed = layoutOf(
  byte("count"),
  { ...framed(text), repeat: "count" },
  byte("sum", { checksum: { algorithm: "xor8", from: "count", to: "frames" } }),
);
const TWO = "02 03 000161 03 000162 01";

describe("editValue", () => {
  test("a string changes its length, the frame's length and the trailer's checksum", () => {
    expectEdit(editValue, summed, TWO, [at(0, 1), ["body", "text"], "aa"], "02 04 00026161 03 000162 64");
  });

  test("all else keeps its bytes", () => {
    const fields = [
      { name: "flag", read: "readBoolean" },
      { name: "skip", read: "skipBytes", size: 1 },
      { name: "nan", read: "readFloat" },
      { name: "overlong", read: "readVarInt" },
      { name: "bits", read: "readBits", bits: 3 },
      { name: "stored", size: 6, decompress: "deflate", read: "readByte" },
      { name: "name", size: 3, until: { hex: "00" }, read: "readString" },
      { name: "line", read: "readLine" },
    ];
    const kept = "02 ee 7fc00123 8100 ff 010100feff07 6100ee";
    expectEdit(
      editValue,
      layoutOf(framed(...fields)),
      `16 ${kept} 610d0a 99`,
      [at(0, 0), ["body", "line"], "bb"],
      `17 ${kept} 62620d0a 99`,
    );
  });

  test.each([undefined, { read: "readByte" }])("an object stream keeps its bytes, with blockData %j", (blockData) => {
    const layout = layoutOf(framed(byte("id"), { name: "objects", read: "readObject", blockData }));
    expectEdit(editValue, layout, "08 01 aced0005 770107", [at(0, 0), ["body", "id"], 2], "08 02 aced0005 770107");
  });

  test("a value inside escaped bytes", () => {
    const layout = layoutOf({
      name: "frames",
      repeat: true,
      until: { hex: "7e" },
      unescape: { "7d5e": "7e" },
      fields: [byte("a"), byte("b")],
    });
    expectEdit(editValue, layout, "7d5e 01 7e", [at(0, 0), ["b"], 0x7e], "7d5e 7d5e 7e");
  });

  test("another type brings blank fields and drops the old ones", () => {
    const choice = {
      name: "what",
      switch: "type",
      cases: { 1: { fields: [text, byte("x")] }, 2: { fields: [byte("x"), byte("y")] } },
    };
    const layout = layoutOf(framed(byte("type"), choice, byte("more", { if: "type == 1" })));
    expectEdit(editValue, layout, "06 01 000161 07 09", [at(0, 0), ["body", "type"], 2], "03 02 07 00");
  });

  test("an array, in a layout without frames", () => {
    const layout = layoutOf({ name: "all", fields: [byte("n"), byte("items", { repeat: "n" })] });
    expectEdit(editValue, layout, "01 05 ff", ["header", ["all", "items"], [1, 2]], "02 0102 ff");
  });

  test("the header and the trailer", () => {
    const layout = layoutOf(text, byte("frames", { repeat: 2 }), byte("end"));
    expectEdit(editValue, layout, "0000 0102 03", ["header", ["text"], "a"], "000161 0102 03");
    expectEdit(editValue, layout, "0000 0102 03", ["trailer", ["end"], 9], "0000 0102 09");
    expectEdit(editValue, layout, "0000 0102 03", [at(1, 3), [], 9], "0000 0109 03");
  });

  test.each([
    [summed, TWO, at(0, 1), ["length"], 9, "frames[0].length: disagrees"],
    [summed, TWO, "header", ["count"], 9, "count: disagrees"],
    [summed, TWO, at(0, 1), ["body", "nope"], 1, "There is no value at body.nope"],
    [
      layoutOf(framed(text, byte("a"))),
      "04 0001ff 01",
      at(0, 0),
      ["body", "a"],
      2,
      "frames[0].body.text at 0x3 cannot be read",
    ],
    [
      layoutOf(byte("n"), { name: "frames", repeat: true, read: "readFully", size: "n" }),
      "01 aa bb",
      at(0, 1),
      [],
      "aaaa",
      "frames[0]: has 2 bytes",
    ],
  ])("refuses case %#", (layout, hex, place, path, value, message) => {
    expect(() => editValue(layout, memorySource(fromHex(hex)), place, path, value)).toThrow(message);
  });

  test("reads next to nothing of a huge stream", () => {
    const frame = fromHex("03 000161");
    let bytesRead = 0;
    const read = (offset, length) => (
      (bytesRead += length),
      Uint8Array.from({ length }, (_, i) => frame[(offset + i) % 4])
    );
    const stream = { length: 2 ** 34, read };
    const edited = editedSource(
      stream,
      editValue(layoutOf(framed(text)), stream, at(2 ** 31, 2 ** 33), ["body", "text"], "bb"),
    );
    expect(toHex(edited.read(2 ** 33 - 1, 7))).toBe("61040002626203");
    expect(bytesRead).toBeLessThan(2 ** 20);
  });
});

describe("frames", () => {
  test("adding, copying and deleting mend the count and the checksum", () => {
    expectEdit(insertFrame, summed, TWO, [at(2, 9)], "03 03000161 03000162 020000 02");
    expectEdit(insertFrame, summed, "00 00", [at(0, 1), { body: { text: "a" } }], "01 03000161 62");
    expectEdit(copyFrame, summed, TWO, [at(0, 1)], "03 03000161 03000161 03000162 63");
    expectEdit(deleteFrame, summed, TWO, [at(1, 5)], "01 03000161 62");
  });

  test("a damaged frame can be deleted", () => {
    expectEdit(deleteFrame, layoutOf(framed(text)), "03000161 030001ff 03000162", [at(1, 4)], "03000161 03000162");
    expectEdit(deleteFrame, layoutOf(framed(text)), "03000161 0900", [at(1, 4)], "03000161");
  });

  test("the frame that marks the end stays the last", () => {
    const layout = layoutOf(byte("frames", { repeatUntil: "last() == 0" }));
    const stream = memorySource(fromHex("0500"));
    expect(() => deleteFrame(layout, stream, at(1, 1))).toThrow("marks the end");
    expect(() => copyFrame(layout, stream, at(1, 1))).toThrow("ends the array");
    expectEdit(insertFrame, layout, "0500", [at(1, 1)], "050100");
  });

  test("datagrams and gaps move with the bytes", () => {
    const layout = layoutOf({ name: "frames", repeat: true, size: "datagram()", read: "readString" });
    const segments = { datagrams: true, starts: Float64Array.of(0, 1), times: Float64Array.of(10, 20) };
    let stream = { ...memorySource(Buffer.from("abc")), segments, gaps: [{ offset: 3, missing: 1, reason: "" }] };
    const first = editValue(layout, stream, at(0, 0), [], "xyz");
    stream = editedSource(stream, first, copyFrame(layout, editedSource(stream, first), at(0, 0)));
    expect(decodeStream(layout, stream).values.frames).toEqual(["xyz", "xyz", "bc"]);
    expect([...stream.segments.times, stream.gaps[0].offset]).toEqual([10, 10, 20, 8]);
    stream = editedSource(stream, deleteFrame(layout, stream, at(1, 3)));
    expect(decodeStream(layout, stream).values.frames).toEqual(["xyz", "bc"]);
  });

  test("on random layouts, each edit gives the bytes of the edited values", () => {
    const property = fc.property(randomLayoutAndValues, ({ layout, values: { header, frames } }) => {
      const bytesOf = (some) => encodeValues(layout, { header, frames: some });
      const stream = memorySource(bytesOf(frames));
      const [first, last] = [frames[0], frames.at(-1)];
      const place = at(0, bytesOf([]).length);
      const expectFrames = (splices, some) => expect(hexOf(editedSource(stream, splices))).toBe(toHex(bytesOf(some)));
      expectFrames(copyFrame(layout, stream, place), [first, ...frames]);
      expectFrames(deleteFrame(layout, stream, place), frames.slice(1));
      expectFrames(insertFrame(layout, stream, place, last), [last, ...frames]);
      expectFrames(editValue(layout, stream, place, [], last), frames.with(0, last));
      const steers = (name) => new RegExp(`"(if|kind)":"${name}"`).test(JSON.stringify(layout));
      if (Object.keys(first).some(steers)) return;
      for (const name of Object.keys(first)) {
        expectFrames(
          editValue(layout, stream, place, [name], last[name]),
          frames.with(0, { ...first, [name]: last[name] }),
        );
      }
    });
    fc.assert(property, { seed: 3, numRuns: 80, endOnFailure: true });
  });
});

test("splices on splices read as an array that is spliced", () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(5), fc.uint8Array()));
  const property = fc.property(fc.uint8Array(), edits, fc.nat(30), fc.nat(30), (bytes, changes, from, length) => {
    const model = [...bytes];
    const edits = changes.map(([where, most, insert]) => {
      const offset = where % (model.length + 1);
      return [{ offset, remove: model.splice(offset, most, ...insert).length, insert }];
    });
    const stream = editedSource(memorySource(bytes), ...edits);
    expect([...stream.read(0, stream.length)]).toEqual(model);
    expect([...stream.read(from, length)]).toEqual(model.slice(from, from + length));
  });
  fc.assert(property, { seed: 1 });
});
