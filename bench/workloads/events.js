// Length-prefixed frames of about 69 bytes, with two strings in each.
import { skipUtf } from "./by-hand.js";
import { sentence } from "./writer.js";

const body = [
  { name: "type", read: "readUnsignedByte" },
  { name: "time", read: "readLong", show: "epoch-millis" },
  { name: "user", read: "readUTF" },
  { name: "text", read: "readUTF" },
  { name: "price", read: "readDouble" },
  { name: "flags", read: "readUnsignedShort", show: "hex" },
];
const event = [
  { name: "length", read: "readInt" },
  { name: "body", size: "length", fields: body },
];
export const layout = { readfully: 1, name: "Events", fields: [{ name: "events", repeat: true, fields: event }] };

export function writeFrame(out, random, index, text = sentence(random)) {
  out.sized(() => {
    out.byte(1 + random(4));
    out.long(1.7e12 + 7 * index);
    out.utf(`user${random(5000)}`);
    out.utf(text);
    out.double(random(1e6) / 100);
    out.short(random(65536));
  });
}

export const frameSize = (bytes, at) => 4 + bytes.readInt32BE(at);

export function checkFrame(view, at) {
  const end = at + 4 + view.getInt32(at);
  if (skipUtf(view, skipUtf(view, at + 13)) + 10 !== end) throw new Error("bad length");
  return end;
}

export function binaryParser(Parser, long) {
  return new Parser().int32be("length").nest("body", {
    type: new Parser()
      .uint8("type")
      .int64be("time", long)
      .uint16be("userLength")
      .string("user", { length: "userLength" })
      .uint16be("textLength")
      .string("text", { length: "textLength" })
      .doublebe("price")
      .uint16be("flags"),
  });
}

export const kaitaiTypes = (utf) => ({
  frame: {
    seq: [
      { id: "length", type: "s4" },
      { id: "body", size: "length", type: "body" },
    ],
  },
  body: {
    seq: [
      { id: "type", type: "u1" },
      { id: "time", type: "s8" },
      ...utf("user"),
      ...utf("text"),
      { id: "price", type: "f8" },
      { id: "flags", type: "u2" },
    ],
  },
});
