// Fixed-width records of 40 bytes. Without the magic and the bound, a check would not need to read the file at all.
const MAGIC = 0x5245;
const RECORD_BYTES = 40;

const record = [
  { name: "magic", read: "readUnsignedShort", expect: MAGIC },
  { name: "sensor", read: "readInt" },
  { name: "time", read: "readLong" },
  { name: "state", read: "readUnsignedByte", max: 3 },
  { name: "battery", read: "readUnsignedByte" },
  { name: "latitude", read: "readDouble" },
  { name: "longitude", read: "readDouble" },
  { name: "celsius", read: "readFloat" },
  { name: "count", read: "readInt" },
];
export const layout = { readfully: 1, name: "Records", fields: [{ name: "records", repeat: true, fields: record }] };

export function writeFrame(out, random, index) {
  out.short(MAGIC);
  out.int(random(100_000));
  out.long(1.7e12 + 250 * index);
  out.byte(random(4));
  out.byte(random(101));
  // One short decimal, and one that takes all 17 digits.
  out.double((random(180e5) - 90e5) / 1e5);
  out.double((random(2 ** 30) / 2 ** 30) * 360 - 180);
  out.float(random(4000) / 100);
  out.int(random(1e6));
}

export const frameSize = () => RECORD_BYTES;

export function checkFrame(view, at) {
  if (view.getUint16(at) !== MAGIC || view.getUint8(at + 14) > 3) throw new Error("bad record");
  return at + RECORD_BYTES;
}

export function binaryParser(Parser, long) {
  return new Parser()
    .uint16be("magic", { assert: MAGIC })
    .int32be("sensor")
    .int64be("time", long)
    .uint8("state")
    .uint8("battery")
    .doublebe("latitude")
    .doublebe("longitude")
    .floatbe("celsius")
    .int32be("count");
}

export const kaitaiTypes = () => ({
  frame: {
    seq: [
      { id: "magic", type: "u2", valid: MAGIC },
      { id: "sensor", type: "s4" },
      { id: "time", type: "s8" },
      { id: "state", type: "u1", valid: { max: 3 } },
      { id: "battery", type: "u1" },
      { id: "latitude", type: "f8" },
      { id: "longitude", type: "f8" },
      { id: "celsius", type: "f4" },
      { id: "count", type: "s4" },
    ],
  },
});
