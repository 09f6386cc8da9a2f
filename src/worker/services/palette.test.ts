import { deflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { memorySource } from "../../data/byte-source.ts";
import { fromHex, toHex } from "../../data/bytes.ts";
import { checksum } from "../../data/checksums.ts";
import { decodeStream } from "../../decode/decode.ts";
import { EMPTY_LAYOUT } from "../../layout/layout.ts";
import { layoutIssues } from "../../layout/validate-layout.ts";
import { addFraming, addReader, missingCases, preview } from "./palette.ts";

const number = (value, width) => value.toString(16).padStart(2 * width, "0");
const text = (letters) => Buffer.from(letters).toString("hex");
const utf = (letters) => number(letters.length, 2) + text(letters);
const WORDS = ["ada", "grace", "linus", "barbara", "edsger", "ken"];
const each = (frame) => WORDS.map(frame).join("");

/** Clicks as the page does: a reader, a framing, or else a selection. */
function build(hex, clicks, fields = []) {
  const session = { stream: memorySource(fromHex(hex)) };
  let [layout, aim] = [{ ...EMPTY_LAYOUT, fields }, {}];
  for (const click of clicks) {
    if (typeof click !== "string") aim = click;
    else {
      const edit = (/^(read|skip)/.test(click) ? addReader : addFraming)(session, layout, aim, click);
      expect(layoutIssues(edit.layout)).toEqual([]);
      [layout, aim] = [edit.layout, { path: edit.path }];
    }
  }
  const { values, problems } = decodeStream(layout, session.stream);
  return { session, layout, values, problems: problems.map(({ code }) => code), next: preview(session, layout, aim) };
}

const bytes = (start, end = start + 1) => ({ range: { start, end } });

describe("the palette", () => {
  const chat = each((word) => number(4 + word.length + 2, 4) + "0000002a" + utf(word));

  it("previews at the next unread byte of the body, and leaves it when it is full", () => {
    const { next } = build(chat, ["length", "readInt"]);
    expect(next).toMatchObject({ label: "body", offset: 8 });
    expect(next.previews.readUTF).toMatchObject({ text: '"ada"', likely: true });
    expect(next.previews.readLong.failure).toContain("8 bytes");
    expect(build(chat, ["length", "readInt", "readUTF"]).next.label).toBe("frames");
  });

  it("skips to a selected byte, and takes a size from a selected range", () => {
    const { layout, values } = build(chat, ["length", bytes(10, 13), "readString"]);
    expect(layout.fields[0].fields[1].fields).toMatchObject([{ read: "skipBytes", size: 6 }, { size: 3 }]);
    expect(values.frames[0].body).toEqual({ text: "ada" });
  });

  it("fills in skipped bytes, and replaces the reader of a byte that is read", () => {
    const filled = build(chat, ["length", bytes(8), "readUTF", bytes(6), "readByte"]);
    expect(filled.layout.fields[0].fields[1].fields.map(({ read, size }) => size ?? read)).toEqual([
      2,
      "readByte",
      1,
      "readUTF",
    ]);
    const replaced = build(chat, ["length", "readInt", bytes(4), "readFloat"]);
    expect(replaced.layout.fields[0].fields[1].fields).toEqual([{ name: "number", read: "readFloat" }]);
  });

  it("previews in the byte order, the spare bits and the decompressed bytes of the place", () => {
    expect(build("0100", [], [{ name: "g", endian: "little", size: 2, fields: [] }]).next.previews.readShort.text).toBe(
      "1",
    );
    expect(build("a5", ["readBits"]).next.previews.readBits.text).toBe("5");
    const packed = build(
      toHex(deflateSync(fromHex(utf("inner")))),
      [],
      [{ name: "g", decompress: "zlib", fields: [] }],
    );
    expect(packed.next.previews.readUTF.text).toBe('"inner"');
  });

  it("reaches the bytes behind a long counted list", () => {
    const { values, next } = build(`${number(900, 2)}${utf("ab").repeat(900)}07`, ["count"]);
    expect([values.items.length, next.previews.readByte.text]).toEqual([900, "7"]);
  });

  it("makes a group of a case that is one reader", () => {
    const fields = [
      { name: "t", read: "readByte" },
      { name: "s", switch: "t", cases: { 1: { read: "readByte" } } },
    ];
    expect(build("010203", [{ path: ["fields", 1, "cases", "1"] }, "readByte"], fields).values.s).toEqual({
      value: 2,
      number: 3,
    });
  });
});

describe("framings", () => {
  it.each([
    ["an int", (size) => number(size, 4), []],
    ["a short", (size) => number(size, 2), []],
    ["a byte", (size) => number(size, 1), []],
    ["a long", (size) => number(size, 8), []],
    ["a little-endian int", (size) => `${number(size, 1)}000000`, []],
    ["an int that counts itself", (size) => number(size + 4, 4), []],
    ["decimal digits", (size) => text(`${size}:`), []],
    ["a short behind a type", (size) => `09${number(size, 2)}`, []],
    ["the int just stacked", (size) => number(size, 4), ["readInt"]],
    ["a new int behind a stacked type", (size) => `02${number(size, 4)}`, ["readByte"]],
  ])("finds a length that is %s", (_, prefix, first) => {
    const { values, problems } = build(
      each((word) => prefix(word.length) + text(word)),
      [...first, "length", "readString"],
    );
    expect([values.frames.map(({ body }) => body.text), problems]).toEqual([WORDS, []]);
  });

  it("leaves a file's header outside the frames", () => {
    const header = utf("HEAD v1");
    expect(
      build(header + each((word) => number(word.length, 4) + text(word)), ["readUTF", "length"]).values.frames,
    ).toHaveLength(6);
    const { values, problems } = build(`ff${each(utf)}`, ["readByte", "readUTF", "repeat"]);
    expect([values.number, values.frames.length, problems]).toEqual([-1, 6, []]);
  });

  it("finds a fixed size, or takes the selected one", () => {
    const records = each((word, index) => number(index, 4) + text(word.padEnd(9)));
    expect(build(records, ["fixed"]).layout.fields[0].size).toBe(13);
    expect(build(records, ["readInt", "fixed"]).layout.fields).toMatchObject([
      { size: 13, fields: [{ read: "readInt" }] },
    ]);
    expect(build(records, [bytes(0, 26), "fixed"]).layout.fields[0].size).toBe(26);
  });

  it("finds a delimiter, or takes the selected one", () => {
    const texts = ({ values }) => values.frames.map((frame) => frame.text);
    expect(
      texts(
        build(
          each((word) => text(`${word}\r\n`)),
          ["delimiter"],
        ),
      ),
    ).toEqual(WORDS);
    expect(
      texts(
        build(
          each((word) => text(`${word}Q`)),
          [bytes(3), "delimiter"],
        ),
      ),
    ).toEqual(WORDS);
  });

  it("makes a case for each type in the frames, and goes on to the next that has unread bytes", () => {
    const hex = each((word, index) =>
      index % 2 ? `0000000503${number(index, 4)}` : `${number(word.length + 3, 4)}07${utf(word)}`,
    );
    const { values, problems } = build(hex, ["length", "type", "readUTF", "readInt"]);
    expect([values.frames[0].body.content, values.frames[1].body.content, problems]).toEqual([
      { text: "ada" },
      { number: 1 },
      [],
    ]);
  });

  it("switches on the type before the length, and tells the cases that are missing", () => {
    const hex = each((word, index) => number(1 + (index % 3), 1) + number(word.length, 2) + text(word));
    const { layout, session } = build(hex, ["length", "type"]);
    const [content] = layout.fields[0].fields[2].fields;
    expect([content.switch, Object.keys(content.cases)]).toEqual(["type", ["1", "2", "3"]]);
    content.cases = { "0x02": { fields: [] } };
    expect(missingCases(session, layout, ["fields", 0, "fields", 2, "fields", 0])).toEqual(["1", "3"]);
  });

  it.each([
    [{ read: "readByte" }, "0xFF", "ff 07", ["7"]],
    [{ read: "readUnsignedByte" }, "A", "41 42", ["66"]],
    [{ read: "readFully", size: 2 }, "CAFE", "cafe f00d", ["0xf00d"]],
    [{ read: "readFully", size: 20 }, "ab".repeat(20), "ab".repeat(39) + "cd", [`0x${"ab".repeat(19)}cd`]],
  ])("offers no case of %o that the key %s covers", (tag, key, hex, missing) => {
    const body = { name: "body", switch: "tag", cases: { [key]: { fields: [] } }, default: { fields: [] } };
    const fields = [{ name: "frames", repeat: true, fields: [{ name: "tag", ...tag }, body] }];
    const { layout, session } = build(hex, [], fields);
    expect(missingCases(session, layout, ["fields", 0, "fields", 1])).toEqual(missing);
  });

  it.each([
    ["crc32", 4],
    ["crc16-xmodem", 2],
    ["xor8", 1],
  ])("finds the magic, the length and a %s", (algorithm, width) => {
    const frame = (word, index) => {
      const covered = number(index, 1) + number(word.length, 2) + text(word);
      return `a55a${covered}${number(checksum(algorithm, [fromHex(covered)]), width)}`;
    };
    const { values, problems, layout } = build(each(frame), ["magic", "readString"]);
    expect([values.frames[1], problems]).toMatchObject([{ magic: "a55a", type: 1, body: { text: "grace" } }, []]);
    expect(layout.fields[0].fields.at(-1).checksum).toEqual({ algorithm, from: "type", to: "body" });
  });

  it.each(["length", "fixed", "count", "repeat", "delimiter", "type", "magic"])(
    "builds %s without any bytes",
    (kind) => {
      const { layout, next } = build("", [kind, "readLong"]);
      expect([JSON.stringify(layout).includes("readLong"), next.offset]).toEqual([true, undefined]);
    },
  );
});
