import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { memorySource } from "../data/byte-source.ts";
import { toHex } from "../data/bytes.ts";
import { decodeStream } from "../decode/decode.ts";
import { validateLayout } from "../layout/validate-layout.ts";
import { randomLayoutAndValues } from "../testing/random-layout.ts";
import { defaultValues, encodeValues } from "./encode.ts";

const layoutOf = (fields, types?) => validateLayout({ readfully: 1, fields, types });
const field = (name, read, options = {}) => ({ name, read, ...options });
const byte = (name, options?) => field(name, "readUnsignedByte", options);
const data = (size, options?) => field("data", "readFully", { size, ...options });
const decode = (layout, bytes) => decodeStream(layout, memorySource(bytes));

/** The bytes as hex, which must also read without a problem. */
function hexOf(fields, values, options?, types?) {
  const layout = layoutOf(fields, types);
  const bytes = encodeValues(layout, values, options);
  expect(decode(layout, bytes).problems).toEqual([]);
  return toHex(bytes);
}

test("random layouts and values read back the same, and write the same bytes again", () => {
  const property = fc.property(randomLayoutAndValues, ({ layout, values }) => {
    const bytes = encodeValues(validateLayout(layout), values);
    const decoded = decode(layout, bytes);
    expect(decoded.problems).toEqual([]);
    expect(decoded.values).toMatchObject(values);
    expect(toHex(encodeValues(layout, decoded.values))).toBe(toHex(bytes));
  });
  fc.assert(property, { seed: 1, numRuns: 200, endOnFailure: true });
});

test("the default values of random layouts can be written and read", () => {
  const property = fc.property(randomLayoutAndValues, ({ layout }) => {
    const values = defaultValues(layout);
    expect(values.frames).toHaveLength(1);
    expect(decode(layout, encodeValues(layout, values))).toEqual({ values, problems: [] });
  });
  fc.assert(property, { seed: 2, numRuns: 150, endOnFailure: true });
});

describe("what is left out is computed", () => {
  const extended = [
    byte("n"),
    field("wide", "readUnsignedShort", { if: "n == 254" }),
    field("huge", "readInt", { if: "n == 255" }),
    data("n == 254 ? wide : n == 255 ? huge : n"),
  ];

  test.each([
    ["an offset", [byte("n"), data("n - 3")], 2, "05"],
    ["a factor", [byte("n"), data("n * 4")], 8, "02"],
    ["a power", [byte("n"), data("1 << n")], 8, "03"],
    ["a masked signed byte", [{ name: "h", fields: [field("n", "readByte")] }, data("h.n & 0xFF")], 200, "c8"],
    ["two halves", [byte("low"), byte("high"), data("high << 8 | low")], 258, "0201"],
    ["three parts", [byte("a"), byte("b"), byte("c"), data("a * 65536 + b * 256 + c")], 66051, "010203"],
    ["a line of digits", [field("n", "readLine"), data("parseInt(n)")], 12, "31320a"],
    ["digits of fixed width", [field("n", "readString", { size: 4 }), data("parseInt(n, 16)")], 26, "30303161"],
    ["a computed field", [byte("n"), { name: "v", value: "n - 1" }, data("v")], 1, "02"],
    ["a varint", [field("n", "readVarInt"), data("n")], 300, "ac02"],
    ["a varint that covers itself", [field("n", "readVarInt"), data("n - position()")], 127, "8101"],
    ["a length in a condition", [byte("n"), data("n", { if: "n > 0" })], 1, "01"],
    ["a short form", extended, 253, "fd"],
    ["a long form", extended, 254, "fe00fe"],
    ["a longer form", extended, 70000, "ff00011170"],
    ["a constant", [field("magic", "readShort", { expect: "0xCAFE" }), data(1)], 1, "cafe"],
    [
      "a checksum in front",
      [byte("sum", { checksum: { algorithm: "sum8", from: "n", to: "data" } }), byte("n"), data("n")],
      2,
      "2402",
    ],
  ])("%s", (_name, fields, length, head) => {
    expect(hexOf(fields, { data: "11".repeat(length) })).toBe(head + "11".repeat(length));
  });

  test("two lengths in one byte", () => {
    const fields = [byte("n"), field("key", "readString", { size: "n >> 4" }), data("n & 15")];
    expect(hexOf(fields, { key: "ab", data: "00" })).toBe("21616200");
  });

  test("padding follows the length", () => {
    expect(hexOf([byte("n"), data("n"), field("pad", "skipBytes", { size: "-n & 3" })], { data: "11" })).toBe(
      "0111000000",
    );
  });

  test("remaining() knows what follows", () => {
    const body = {
      name: "body",
      size: "n",
      fields: [data("remaining() - 1"), byte("end"), byte("extra", { if: "remaining() > 0" })],
    };
    expect(hexOf([byte("n"), body], { body: { data: "1122", end: 9 } })).toBe("03112209");
  });

  test("a length inside a type, handed to another", () => {
    const types = { Head: { fields: [byte("n")] }, Body: { params: ["size"], read: "readFully", size: "size" } };
    const fields = [
      { name: "h", use: "Head" },
      { name: "b", use: "Body", with: { size: "h.n - 1" } },
    ];
    expect(hexOf(fields, { b: "aa" }, {}, types)).toBe("02aa");
  });

  test("a count of which an element uses two", () => {
    const fields = [byte("n"), byte("items", { repeat: "n", countsAs: "last() == 5 ? 2 : 1" })];
    expect(hexOf(fields, { items: [5, 1] })).toBe("030501");
  });

  test("a checksum as bytes, low byte first", () => {
    const sum = field("sum", "readFully", {
      size: 2,
      endian: "little",
      checksum: { algorithm: "crc16-modbus", from: "text" },
    });
    expect(hexOf([field("text", "readString", { size: 9 }), sum], { text: "123456789" })).toMatch(/374b$/);
  });

  test("on request also what is given, keeping the bits and text around it", () => {
    expect(hexOf([byte("n"), data("n & 15")], { n: 0xa7, data: "00" }, { recompute: true })).toBe("a100");
    const fields = [field("head", "readLine"), data("parseInt(after(head, 'size:'))")];
    const hex = hexOf(fields, { head: "Size: 100; a", data: "21" }, { recompute: true });
    expect(String(Buffer.from(hex, "hex"))).toBe("Size: 1; a\n!");
  });
});

test.each([
  [[field("a", "readByte")], { a: 128 }, "a: 128 does not fit readByte, which holds -128 to 127"],
  [[field("a", "readInt")], { a: 1.5 }, "a: readInt takes a whole number, not 1.5"],
  [[field("a", "readLong")], { a: 2 ** 60 }, "write it in quotes"],
  [[field("a", "readFloat")], { a: 1e60 }, "too large for readFloat"],
  [[byte("a", { max: 5 })], { a: 6 }, "a: 6 is more than the maximum of 5"],
  [[byte("a", { expect: 5 })], { a: 6 }, "a: is 6, but the layout expects 5"],
  [[{ name: "f", repeat: true, fields: [byte("a")] }], { f: [{ a: 1 }, {}] }, "f[1].a: is missing"],
  [[byte("user")], { usre: 1 }, "usre: the layout has no such field; did you mean `user`?"],
  [[byte("a")], [], "The top level: is a group, so it takes an object, not an array"],
  [[byte("n"), data("n")], { n: 5, data: "00" }, "n: disagrees: data has 1 byte, but `n` is 5; leave it out"],
  [
    [byte("n"), data("n")],
    { data: "00".repeat(256) },
    "n: 256 does not fit readUnsignedByte, which holds 0 to 255; data has 256 bytes",
  ],
  [[byte("n"), data("n")], {}, "data: is missing"],
  [[byte("n"), data("n * 4")], { data: "00" }, "data: has 1 byte, but `n * 4` is 0 and cannot be made to agree"],
  [[byte("n"), data("n"), byte("b", { repeat: "n" })], { data: "00", b: [] }, "b: has 0 elements, but `n` is 1"],
  [[data(2)], { data: "00" }, "data: has 1 byte, but the layout says 2"],
  [[data(1)], { data: "0g" }, "pairs of hex digits"],
  [
    [data(1), byte("s", { checksum: { algorithm: "xor8", from: "data" } })],
    { data: "07", s: 1 },
    "s: is 1, but the xor8",
  ],
  [[byte("a"), byte("b", { if: "a == 1" })], { a: 0, b: 1 }, "b: is given, but its condition, `a == 1`, is false"],
  [
    [byte("a"), { name: "b", switch: "a", cases: { 1: { fields: [] } } }],
    { a: 2, b: {} },
    "b: `a` is 2, but the cases are 1",
  ],
  [[byte("a", { repeatUntil: "last() == 0" })], { a: [0, 0] }, "a[0]: meets `last() == 0`"],
  [[byte("a", { repeatUntil: "last() == 0" })], { a: [1] }, "a[0]: is the last element, but does not meet"],
  [[field("a", "readString", { until: "--" })], { a: "x-" }, "a: its delimiter, 2D 2D, turns up inside it, at byte 1"],
  [[field("a", "readString", { charset: "US-ASCII" })], { a: "né" }, 'a: US-ASCII has no "é"'],
  [[field("a", "readLine")], { a: "x\ny" }, "would end the line early"],
  [[field("a", "readString"), byte("b")], { a: "x", b: 1 }, "a: reads to the end of its extent"],
  [[field("a", "readFully", { unescape: { "7d5e": "7e" } })], { a: "7d5e" }, "escape sequence"],
  [[field("a", "readObject")], { a: { class: "Date" } }, "serialization stream in hex"],
  [[field("a", "readInt"), field("b", "skipBytes", { size: "a" })], { a: 2e9 }, "b: its blank bytes pass the limit"],
  [[field("a", "readInt", { checksum: { algorithm: "crc32", from: "a" } })], {}, "a: cannot be worked out"],
])("refuses case %#", (fields, values, message) => {
  expect(() => encodeValues(layoutOf(fields), values)).toThrow(message);
});

test("a length of compressed bytes is computed even when it is given", () => {
  expect(hexOf([byte("n"), data("n", { decompress: "deflate" })], { n: 99, data: "" })).toBe("020300");
});

test("integers may be hex or a label", () => {
  const fields = [field("a", "readShort"), byte("b", { enum: { 7: "SAY" } })];
  expect(hexOf(fields, { a: "0xCAFE", b: "SAY" })).toBe("cafe07");
});

test("a line drops high bytes, and says so", () => {
  const notices = [];
  expect(hexOf([field("a", "readLine")], { a: "世" }, { notify: (notice) => notices.push(notice) })).toBe("160a");
  expect(notices).toEqual([expect.stringContaining("a: as in writeBytes")]);
});

test("types that never end are refused", () => {
  const endless = layoutOf([{ name: "a", use: "A" }], { A: { fields: [{ name: "a", use: "A" }] } });
  expect(() => defaultValues(endless)).toThrow(/nested/);
  const doubling = (i) => ({
    fields: ["a", "b"].map((name) => (i < 40 ? { name, use: `T${i + 1}` } : { name, fields: [] })),
  });
  const types = Object.fromEntries(Array.from({ length: 41 }, (_, i) => [`T${i}`, doubling(i)]));
  expect(() => encodeValues(layoutOf([{ name: "a", use: "T0" }], types), {})).toThrow("makes up more than");
});
