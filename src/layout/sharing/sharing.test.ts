import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { memorySource } from "../../data/byte-source.ts";
import { concatBytes } from "../../data/bytes.ts";
import { InputError } from "../../data/input-error.ts";
import { bundleOf, linkOf } from "../../testing/sharing.ts";
import { readBundle, writeBundleHead } from "./bundle.ts";
import { readLink, writeLink } from "./link.ts";
import { MOST_LINK_BYTES } from "./snapshot.ts";

const layout = { readfully: 1, name: "café 🚀", fields: [{ name: "text", read: "readUTF" }] };
const bytes = Uint8Array.of(0, 3, 97, 100, 97);
const edits = [[{ offset: 2, remove: 1, insert: Uint8Array.of(0, 255), isFrame: true }]];
const capture = { name: "a.bin", size: 5, form: "raw", otherLayouts: { 1: layout }, edits, otherEdits: { 1: edits } };
const snapshot = { layout, place: { range: { start: 2, end: 5 }, layoutPath: ["fields", 0] }, capture };
const link = writeLink(snapshot, bytes);
const bundle = concatBytes([writeBundleHead(snapshot), bytes]);

const open = (file) => readBundle(memorySource(file), "a.readfully");

describe("links", () => {
  it("bring back any capture", () => {
    const property = fc.property(fc.uint8Array({ maxLength: 3000 }), fc.string({ unit: "binary" }), (data, name) => {
      const sent = { layout, capture: { name, size: data.length } };
      const written = writeLink(sent, data);
      expect(written).toMatch(/^#share=[\w.-]+$/);
      expect(readLink(written)).toEqual({ snapshot: sent, capture: data });
    });
    fc.assert(property, { seed: 1 });
  });

  it("never carry the Java source", () => {
    expect(readLink(writeLink({ layout, javaSource: "secret" })).snapshot).toEqual({ layout });
  });

  it.each([
    ["whole", `https://example.org/tools/${link}`],
    ["at the end of a sentence", `${link}).`],
    ["wrapped and quoted by a mail program", link.replace(/.{60}/g, "$&\r\n> ")],
    ["wrapped, from the address bar", link.replace(/.{60}/g, "$&%20")],
  ])("open %s", (_, text) => expect(readLink(text)).toEqual({ snapshot, capture: bytes }));

  it("say that they are cut off, wherever that is", () => {
    for (let end = "#share=".length; end < link.length; end++)
      expect(() => readLink(link.slice(0, end))).toThrow("This link is cut off");
    expect(() => readLink(link.slice(0, -12))).toThrow("it lacks 12 characters");
  });

  it("never give other work when a character is changed", () => {
    for (let at = link.lastIndexOf(".") + 1; at < link.length; at++) {
      let opened;
      try {
        opened = readLink(link.slice(0, at) + (link[at] === "A" ? "z" : "A") + link.slice(at + 1));
      } catch (error) {
        expect(error.message).toMatch(/^This link is damaged/);
        continue;
      }
      expect(opened).toEqual({ snapshot, capture: bytes });
    }
  });

  it("name a newer version, whatever follows it", () => {
    expect(() => readLink("#share=2.anything")).toThrow("from a newer readFully (version 2; this one reads 1)");
  });

  it("are refused just past what they may unpack to", () => {
    const sized = (size) => [{ layout, capture: { name: "", size } }, new Uint8Array(size)];
    const near = MOST_LINK_BYTES - 1000;
    expect(readLink(writeLink(...sized(near))).capture.length).toBe(near);
    expect(writeLink(...sized(MOST_LINK_BYTES))).toBeUndefined();
    for (const size of [MOST_LINK_BYTES + 1, 30e6])
      expect(() => readLink(linkOf(Buffer.alloc(size)))).toThrow("more than the limit of 4.0 MB");
  });
});

describe("bundles", () => {
  it("are opened without reading the capture", () => {
    const size = 5 * 2 ** 30;
    const head = writeBundleHead({ layout, capture: { name: "big", size } });
    function read(offset, length) {
      expect(offset + length).toBeLessThanOrEqual(head.length);
      return head.subarray(offset, offset + length);
    }
    expect(readBundle({ length: head.length + size, read }, "big").captureStart).toBe(head.length);
  });

  it("say that they are cut off, wherever that is", () => {
    expect(open(bundle)).toEqual({ snapshot, captureStart: bundle.length - 5 });
    for (let end = "readFully bundle ".length; end < bundle.length; end++)
      expect(() => open(bundle.subarray(0, end))).toThrow("a.readfully is cut off");
  });

  const changed = (from, to) => Buffer.from(Buffer.from(bundle).toString("latin1").replace(from, to), "latin1");
  it.each([
    [changed("bundle 1", "bundle 7"), "from a newer readFully (version 7"],
    [changed("\n", "\r\n"), "its first line was changed"],
    [changed("text", "test"), "its checksum is wrong"],
    [changed(/ 1 \d+/, " 1 32000001"), "over the limit of 32.0 MB"],
    [concatBytes([bundle, bytes]), "is damaged: it has"],
    [bundleOf("[".repeat(100_000)), "it holds no layout"],
    [bundleOf(JSON.stringify({ layout, place: { range: { start: -1, end: 2 } } })), "`place.range.start`"],
    [bundleOf(JSON.stringify({ layout: { readfully: 2 } })), "layout is from a newer readFully"],
    [bundleOf('{"layout":{"readfully":1,"fields":[],"__proto__":{}}}'), "this cannot be a key"],
    [bundleOf(JSON.stringify({ layout, capture: { name: "", size: 0, otherLayouts: { 1: {} } } })), "cannot be used"],
  ])("refuse damage %#", (file, message) => expect(() => open(file)).toThrow(message));

  it("meet any JSON in any place with a snapshot or an InputError", () => {
    const json = JSON.stringify({ ...snapshot, capture: { ...capture, size: 0, edits: [], otherEdits: {} } });
    const property = fc.property(fc.nat(25), fc.jsonValue(), (place, value) => {
      let count = 0;
      const mutated = JSON.stringify(JSON.parse(json), (_, old) => (count++ === place ? value : old));
      try {
        expect(open(bundleOf(mutated)).snapshot.layout.readfully).toBe(1);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
