// Four kinds of message behind a switch, with a type, counted arrays, and a length that includes its header.
import { skipUtf } from "./by-hand.js";
import { sentence } from "./writer.js";

const [ORDER, CANCEL, HEARTBEAT, REPORT] = [1, 2, 3, 4];
const HEADER_BYTES = 5;
const VENUES = ["XLON", "XNYS", "BATS", "Zürich", "XETR", "CHIX"];

const id = { name: "id", read: "readLong" };
const count = { name: "count", read: "readUnsignedByte" };
const cases = {
  [ORDER]: { fields: [id, { name: "symbol", read: "readUTF" }, count, { name: "legs", repeat: "count", use: "leg" }] },
  [CANCEL]: { fields: [id, { name: "reason", read: "readUTF" }] },
  [HEARTBEAT]: { fields: [{ name: "time", read: "readLong" }] },
  [REPORT]: {
    fields: [
      count,
      { name: "notes", repeat: "count", read: "readUTF" },
      { name: "size", read: "readUnsignedShort" },
      { name: "signature", size: "size", read: "readFully" },
    ],
  },
};
const leg = [
  { name: "venue", read: "readUTF" },
  { name: "quantity", read: "readInt" },
  { name: "price", read: "readDouble" },
];
const message = [
  { name: "kind", read: "readUnsignedByte" },
  { name: "length", read: "readInt" },
  { name: "body", size: `length - ${HEADER_BYTES}`, switch: "kind", cases },
];
export const layout = {
  readfully: 1,
  name: "Orders",
  types: { leg: { fields: leg } },
  fields: [{ name: "messages", repeat: true, fields: message }],
};

function writeCounted(out, count, write) {
  out.byte(count);
  for (let i = 0; i < count; i++) write();
}

export function writeFrame(out, random, index) {
  const start = out.at;
  const kind = [ORDER, ORDER, ORDER, CANCEL, HEARTBEAT, REPORT][random(6)];
  out.byte(kind);
  out.int(0);
  if (kind !== REPORT) out.long(kind === HEARTBEAT ? 1.7e12 + index : index);
  if (kind === CANCEL) out.utf(sentence(random));
  if (kind === ORDER) {
    out.utf(`S${random(9000)}`);
    writeCounted(out, 1 + random(4), () => {
      out.utf(VENUES[random(VENUES.length)]);
      out.int(random(10_000));
      out.double(random(1e6) / 100);
    });
  }
  if (kind === REPORT) {
    writeCounted(out, random(4), () => out.utf(sentence(random)));
    const size = 16 * random(3);
    out.short(size);
    for (let i = 0; i < size; i++) out.byte(random(256));
  }
  out.bytes.writeInt32BE(out.at - start, start + 1);
}

export const frameSize = (bytes, at) => bytes.readInt32BE(at + 1);

export function checkFrame(view, start) {
  const kind = view.getUint8(start);
  let at = start + HEADER_BYTES;
  if (kind === ORDER) {
    at = skipUtf(view, at + 8);
    for (let legs = view.getUint8(at++); legs > 0; legs--) at = skipUtf(view, at) + 12;
  } else if (kind === CANCEL) at = skipUtf(view, at + 8);
  else if (kind === HEARTBEAT) at += 8;
  else if (kind === REPORT) {
    for (let notes = view.getUint8(at++); notes > 0; notes--) at = skipUtf(view, at);
    at += 2 + view.getUint16(at);
  } else throw new Error("unknown kind");
  if (at - start !== view.getInt32(start + 1)) throw new Error("bad length");
  return at;
}

export function binaryParser(Parser, long) {
  const utf = (parser, name) => parser.uint16be(`${name}Length`).string(name, { length: `${name}Length` });
  const legs = { length: "count", type: utf(new Parser(), "venue").int32be("quantity").doublebe("price") };
  const choices = {
    [ORDER]: utf(new Parser().int64be("id", long), "symbol").uint8("count").array("legs", legs),
    [CANCEL]: utf(new Parser().int64be("id", long), "reason"),
    [HEARTBEAT]: new Parser().int64be("time", long),
    [REPORT]: new Parser()
      .uint8("count")
      .array("notes", { length: "count", type: utf(new Parser(), "note") })
      .uint16be("size")
      .string("signature", { length: "size", encoding: "hex" }),
  };
  return new Parser().uint8("kind").int32be("length").choice("body", { tag: "kind", choices });
}

export function kaitaiTypes(utf) {
  const id = { id: "id", type: "s8" };
  const counted = (name, type) => [
    { id: "count", type: "u1" },
    { id: name, type, repeat: "expr", "repeat-expr": "count" },
  ];
  const types = { [ORDER]: "order", [CANCEL]: "cancel", [HEARTBEAT]: "heartbeat", [REPORT]: "report" };
  return {
    frame: {
      seq: [
        { id: "kind", type: "u1" },
        { id: "length", type: "s4" },
        { id: "body", size: `length - ${HEADER_BYTES}`, type: { "switch-on": "kind", cases: types } },
      ],
    },
    order: { seq: [id, ...utf("symbol"), ...counted("legs", "leg")] },
    leg: { seq: [...utf("venue"), { id: "quantity", type: "s4" }, { id: "price", type: "f8" }] },
    cancel: { seq: [id, ...utf("reason")] },
    heartbeat: { seq: [{ id: "time", type: "s8" }] },
    report: { seq: [...counted("notes", "note"), { id: "size", type: "u2" }, { id: "signature", size: "size" }] },
    note: { seq: utf("note") },
  };
}
