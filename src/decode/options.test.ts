import { deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { field, frames, group, read } from "../testing/decoding.ts";
import { hex, join } from "../testing/pcap.ts";
import { seededRandom } from "../testing/random-protocol.ts";

const v = (reader, options) => [field("v", reader, options)];
const bits = (name, count, options) => field(name, "Bits", { bits: count, ...options });
const n = field("n", "Byte");
const byType = (cases, more) => [n, { name: "v", switch: "n", cases, ...more }];
const PAIR = [field("a", "Byte"), field("b", "Byte")];
const STUFFING = { "7d5e": "7e", "7d5d": "7d" };

/** What it shows, the layout, the bytes, the values. */
// prettier-ignore
const SOUND = [
  ["a long is an exact string", v("Long"), "8000000000000001", { v: "-9223372036854775807" }],
  ["a small long is a string too", v("UnsignedLong"), "0000000000000005", { v: "5" }],
  ["floats that JSON lacks", v("Float", { repeat: true }), "3dcccccd 80000000 7fc00000 ff800000", { v: [0.1, "-0.0", "NaN", "-Infinity"] }],
  ["every line end", v("Line", { repeat: 6 }), "610a 620d 630d0a 0a e9", { v: ["a", "b", "c", "", "é", null] }],
  ["skipBytes is absent", [{ name: "s", read: "skipBytes", size: 2 }, n], "aabb 07", { n: 7 }],
  ["readFully takes the rest", [n, ...v("Fully")], "01 CAFE", { n: 1, v: "cafe" }],
  ["ISO-8859-1 is not windows-1252", v("String", { charset: "ISO-8859-1" }), "80", { v: "\x80" }],
  ["a charset by its alias", v("String", { charset: "cp1252" }), "80", { v: "€" }],
  ["UTF-8 keeps a byte-order mark", v("String"), "efbbbf 61", { v: "\ufeffa" }],
  ["zigzag", v("VarLong", { zigzag: true, repeat: true }), "01 02 ffffffffffffffffff01", { v: ["-1", "1", "-9223372036854775808"] }],
  ["bits cross bytes", [bits("a", 3), bits("b", 32), bits("c", 5)], "bf ff ff ff e1", { a: 5, b: 0xffffffff, c: 1 }],
  ["another field starts on a whole byte", [bits("a", 1), n, bits("b", 1)], "ff 07 00", { a: 1, n: 7, b: 0 }],
  ["an absent field does not", [bits("a", 4), { ...n, if: false }, bits("b", 4)], "12", { a: 1, b: 2 }],
  ["bits repeat to the end", [bits("v", 3, { repeat: true })], "2b", { v: [1, 2] }],
  ["bits do not leave their extent", [bits("a", 4, { size: 1 }), bits("b", 4)], "12 34", { a: 1, b: 3 }],
  ["if", [n, field("a", "Byte", { if: "n == 1" }), field("b", "Byte", { if: "n == 2" })], "02 09", { n: 2, b: 9 }],
  ["if comes before repeat", [n, ...v("Byte", { if: "n > 0", repeat: 2 })], "00", { n: 0 }],
  ["a count of none", [n, ...v("Int", { repeat: "n" })], "00", { n: 0, v: [] }],
  ["repeat ends with the extent", [group("g", v("Byte", { repeat: true }), { size: 2 }), n], "010203", { g: { v: [1, 2] }, n: 3 }],
  ["no frames", [frames(n)], "", { frames: [] }],
  ["repeatUntil keeps the last", [...v("Byte", { repeatUntil: "last() == 0" }), n], "0500 07", { v: [5, 0], n: 7 }],
  ["repeatUntil within a count", v("Byte", { repeat: 2, repeatUntil: "last() == 0" }), "0506", { v: [5, 6] }],
  ["countsAs", [n, ...v("Byte", { repeat: "n", countsAs: "last() == 9 ? 2 : 1" })], "03 09 01", { n: 3, v: [9, 1] }],
  ["size is that of each element", v("Fully", { repeat: true, size: "index() + 1" }), "aa bbcc", { v: ["aa", "bbcc"] }],
  ["remaining()", [...v("Fully", { size: "remaining() - 1" }), n], "aabb 01", { v: "aabb", n: 1 }],
  ["until, after a false start", v("String", { until: "\r\n", repeat: true }), "610d 0d0a 0d0a", { v: ["a\r", ""] }],
  ["until keeps to UTF-16 units", v("String", { until: "\0", charset: "UTF-16BE" }), "0100 0041 0000", { v: "ĀA" }],
  ["until inside size", [...v("String", { until: { hex: "00" }, size: 4 }), n], "6100ffff 02", { v: "a", n: 2 }],
  ["unescape", [group("g", PAIR, { until: { hex: "7e" }, unescape: STUFFING })], "7d5d 7d5e 7e", { g: { a: 0x7d, b: 0x7e } }],
  ["unescape takes the longest, once", v("Fully", { unescape: { "01": "02", "0101": "01" } }), "010101 03", { v: "010203" }],
  ["gzip of two members", v("String", { decompress: "gzip" }), join(gzipSync("a"), gzipSync("b")), { v: "ab" }],
  ["deflate", v("String", { decompress: "deflate" }), deflateRawSync("abc"), { v: "abc" }],
  ["like streams, one behind the other", v("String", { decompress: "zlib", repeat: true }), join(deflateSync("a"), deflateSync("a")), { v: ["a", "a"] }],
  ["a text delimiter has no byte-order mark", v("String", { charset: "utf-16", until: "\n" }), "0061 000a", { v: "a" }],
  ["position() counts in unpacked bytes", [group("g", [n, { name: "at", value: "position()" }], { decompress: "zlib" })], deflateSync("a"), { g: { n: 97, at: 1 } }],
  ["endian reaches inside, and into types", { endian: "little", types: { T: { read: "readShort" } }, fields: [{ name: "a", use: "T" }, group("g", [{ name: "b", use: "T" }], { endian: "big" })] }, "0100 0100", { a: 1, g: { b: 256 } }],
  ["expect at the field's width", v("Int", { expect: "0xCAFEBABE" }), "cafebabe", { v: -889275714 }],
  ["expect at the width of a type", { types: { T: { read: "readShort" } }, fields: [{ name: "v", use: "T", expect: "0xCAFE" }] }, "cafe", { v: -13570 }],
  ["expect on a long, a float and bytes", [field("a", "Long", { expect: "-2" }), field("b", "Float", { expect: 0.1 }), field("c", "Fully", { expect: "0D 0A" })], "fffffffffffffffe 3dcccccd 0d0a", { a: "-2", b: 0.1, c: "0d0a" }],
  ["min and max include their ends", v("Byte", { repeat: true, min: -1, max: "0x10" }), "ff10", { v: [-1, 16] }],
  ["a checksum before its fields", [field("s", "Byte", { checksum: { algorithm: "sum8", from: "a", to: "b" } }), ...PAIR], "83 7f04", { s: -125, a: 127, b: 4 }],
  ["a checksum over the wire bytes", [...v("Fully", { until: { hex: "7e" }, unescape: STUFFING }), field("s", "Byte", { checksum: { algorithm: "xor8", from: "v" } })], "7d5e 7e 5d", { v: "7e", s: 0x5d }],
  ["cases in decimal and hex", byType({ 1: { value: 0 }, "0x10": { read: "readByte" } }), "10 05", { n: 16, v: 5 }],
  ["a hex case on a signed byte", byType({ "0xFF": { fields: [] } }), "ff", { n: -1, v: {} }],
  ["also through a param", { types: { T: { params: ["k"], switch: "k", cases: { "0xFF": { value: 1 } } } }, fields: [n, { name: "v", use: "T", with: { k: "n" } }] }, "ff", { n: -1, v: 1 }],
  ["a case by a char's code", [field("c", "Char"), { name: "v", switch: "c", cases: { "0x41": { value: 1 } } }], "0041", { c: "A", v: 1 }],
  ["a case by bytes in any letter case", [field("k", "Fully", { size: 2 }), { name: "v", switch: "k", cases: { CAFE: { value: 1 } } }], "cafe", { k: "cafe", v: 1 }],
  ["the start of long bytes picks no case", [field("k", "Fully"), { name: "v", switch: "k", cases: { 0: { value: 1 } }, default: { value: 2 } }], `${"00".repeat(256)}01`, { k: `${"00".repeat(256)}01`, v: 2 }],
  ["cases by text", [field("k", "UTF"), { name: "v", switch: "k", cases: { constructor: { value: 1 } } }], join([0, 11], "constructor"), { k: "constructor", v: 1 }],
  ["default", byType({}, { default: { read: "readFully" } }), "09 aa", { n: 9, v: "aa" }],
  ["the nearest name", [n, group("g", [{ name: "a", value: "n" }, n, { name: "b", value: "n" }])], "0102", { n: 1, g: { a: 1, n: 2, b: 2 } }],
  ["a type keeps its values across its own use", { types: { T: { params: ["d"], fields: [n, { name: "t", use: "T", with: { d: "d + 1" }, if: "n > 0" }, { name: "s", value: "10 * d + n" }] } }, fields: [{ name: "v", use: "T", with: { d: 1 } }] }, "0100", { v: { n: 1, t: { n: 0, s: 20 }, s: 11 } }],
  ["a value of a group", [group("g", PAIR), { name: "v", value: "g" }], "0102", { g: { a: 1, b: 2 }, v: { a: 1, b: 2 } }],
  ["a float field equals its literal", [field("p", "Float"), { name: "v", value: "p == 0.1f && p == 0.1" }], "3dcccccd", { p: 0.1, v: true }],
  ["enum, show and doc change no value", v("Byte", { enum: { 1: "ONE" }, show: "hex", doc: "A note." }), "01", { v: 1 }],
  ["__proto__ is a name like any other", [field("__proto__", "Byte")], "01", JSON.parse('{ "__proto__": 1 }')],
];

describe("a sound stream", () => {
  it.each(SOUND)("%s", (_, layout, bytes, values) => {
    const result = read(layout, bytes);
    expect([result.problems, result.values]).toEqual([[], values]);
  });

  it.each(Object.entries({ gzip: gzipSync, zlib: deflateSync }))(
    "unpacks %s around the unpacker's steps",
    (format, pack) => {
      const noise = seededRandom(1).bytes(70_000);
      for (const size of [...Array.from({ length: 30 }, (_, i) => 16_356 + i), 70_000]) {
        const data = Buffer.from(noise.subarray(0, size));
        expect(read(v("Fully", { decompress: format }), pack(data)).values.v === data.toString("hex")).toBe(true);
      }
    },
  );

  it("leaves a Buffer as it is when it reads a little-endian sum", () => {
    const sum = field("s", "Fully", { size: 2, endian: "little", checksum: { algorithm: "crc16-modbus", from: "n" } });
    const bytes = Buffer.from("017e80", "hex");
    expect([read([n, sum], bytes).problems, bytes.toString("hex")]).toEqual([[], "017e80"]);
  });

  it("takes the field that runs to the end for the frames", () => {
    const layout = [field("head", "Byte", { repeatUntil: "last() == 0" }), frames(n)];
    expect(read(layout, hex("0100 070809")).frames).toBe(3);
  });
});
