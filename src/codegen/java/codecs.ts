import { toHex } from "../../data/bytes.ts";
import type { ChecksumName } from "../../data/checksums.ts";
import type { Checksum, Content, Extent, Member } from "../model/model.ts";
import { fits, INT } from "../model/types.ts";
import { asciiString, group } from "../source-text.ts";

type Read = Content & { kind: "read" };

/** An expression that reads one value, and a call that writes one. `bits` names the member's run of bits. */
export function codec(
  { reader, little }: Read,
  { shape }: Member,
  stream: string,
  value: string,
  bits: string,
): { read: string; write: string } {
  const swap = (box: string, code: string): string => (little ? `${box}.reverseBytes(${code})` : code);
  const pair = (read: string, write: string): ReturnType<typeof codec> => ({ read, write });
  const plain = (name: string, written = name): ReturnType<typeof codec> =>
    pair(`${stream}.read${name}()`, `${stream}.write${written}(${value})`);
  const [int, long] = [swap("Integer", `${stream}.readInt()`), swap("Long", `${stream}.readLong()`)];
  const writeInt = (code: string): string => `${stream}.writeInt(${swap("Integer", code)})`;
  const writeLong = (code: string): string => `${stream}.writeLong(${swap("Long", code)})`;
  const littleShort = pair(
    swap("Short", `${stream}.readShort()`),
    `${stream}.writeShort(Integer.reverseBytes(${value}) >> 16)`,
  );
  const medium = pair(`readMedium(${stream}, ${little})`, `writeMedium(${stream}, ${value}, ${little})`);
  const varint = (width: number): string => `${width}, ${Boolean(shape.zigzag)}`;
  switch (reader) {
    case "readBoolean":
      return plain("Boolean");
    case "readByte":
      return plain("Byte");
    case "readUnsignedByte":
      return plain("UnsignedByte", "Byte");
    case "readShort":
      return little ? littleShort : plain("Short");
    case "readUnsignedShort":
      return little ? pair(`${littleShort.read} & 0xFFFF`, littleShort.write) : plain("UnsignedShort", "Short");
    case "readChar":
      return pair(swap("Character", `${stream}.readChar()`), `${stream}.writeChar(${swap("Character", value)})`);
    case "readMedium":
      return medium;
    case "readUnsignedMedium":
      return pair(`${medium.read} & 0xFFFFFF`, medium.write);
    case "readInt":
      return pair(int, writeInt(value));
    case "readUnsignedInt":
      return pair(`Integer.toUnsignedLong(${int})`, writeInt(`(int) ${value}`));
    case "readLong":
    case "readUnsignedLong":
      return pair(long, writeLong(value));
    case "readFloat":
      return little ? pair(`Float.intBitsToFloat(${int})`, writeInt(`Float.floatToIntBits(${value})`)) : plain("Float");
    case "readDouble":
      if (!little) return plain("Double");
      return pair(`Double.longBitsToDouble(${long})`, writeLong(`Double.doubleToLongBits(${value})`));
    case "readUTF":
      return little ? pair(`readLittleUtf(${stream})`, `writeLittleUtf(${stream}, ${value})`) : plain("UTF");
    case "readVarInt":
      return pair(`(int) readVarint(${stream}, ${varint(32)})`, `writeVarint(${stream}, ${value}, ${varint(32)})`);
    case "readVarLong":
      return pair(`readVarint(${stream}, ${varint(64)})`, `writeVarint(${stream}, ${value}, ${varint(64)})`);
    case "readBits":
      return pair(
        `${shape.bits === 32 ? "" : "(int) "}${bits}.read(${stream}, ${shape.bits})`,
        `${bits}.write(${stream}, ${value}, ${shape.bits})`,
      );
    default:
      return pair(`readTextLine(${stream})`, `writeTextLine(${stream}, ${value})`);
  }
}

export function charsetCode(name: string): string {
  const isStandard = /^(UTF-|US-ASCII|ISO-8859-1$)/.test(name);
  return isStandard ? `StandardCharsets.${name.replaceAll("-", "_")}` : `Charset.forName(${asciiString(name)})`;
}

const replacing = (bytes: string, pairs: Uint8Array[][]): string =>
  `replaceBytes(${[bytes, ...pairs.flat().map((part) => `"${toHex(part)}"`)].join(", ")})`;

/** From an extent's wire bytes to its data. */
export function unpacked(wire: string, { unescape, decompress }: Extent): string {
  const bytes = unescape ? replacing(wire, unescape) : wire;
  if (!decompress) return bytes;
  return decompress === "gzip" ? `gunzipBytes(${bytes})` : `inflateBytes(${bytes}, ${decompress === "deflate"})`;
}

export function packed(data: string, { unescape, decompress }: Extent): string {
  const squeezed = decompress === "gzip" ? `gzipBytes(${data})` : `deflateBytes(${data}, ${decompress === "deflate"})`;
  const bytes = decompress ? squeezed : data;
  const pairs = unescape?.filter(([, meant]) => meant.length > 0).map(([wire, meant]) => [meant, wire]);
  if (!pairs) return bytes;
  pairs.sort(([a], [b]) => b.length - a.length);
  return replacing(bytes, pairs);
}

const SUMS: Record<ChecksumName, (bytes: string) => string> = {
  crc32: (bytes) => `checksumOf(new CRC32(), ${bytes})`,
  crc32c: (bytes) => `checksumOf(new CRC32C(), ${bytes})`,
  adler32: (bytes) => `checksumOf(new Adler32(), ${bytes})`,
  "crc16-modbus": (bytes) => `modbusCrcOf(${bytes})`,
  "crc16-ccitt-false": (bytes) => `ccittCrcOf(${bytes}, 0xFFFF)`,
  "crc16-xmodem": (bytes) => `ccittCrcOf(${bytes}, 0)`,
  sum8: (bytes) => `byteSumOf(${bytes})`,
  xor8: (bytes) => `byteXorOf(${bytes})`,
};

/** The checksum as its field reads it. */
export function checksumCode({ algorithm, bits, member }: Checksum, bytes: string): string {
  const { type } = member.item;
  const sum = SUMS[algorithm](bytes);
  if (!fits(type, INT)) return sum;
  if (bits === 32) return `(int) ${sum}`;
  const isSigned = type.kind === "int" && type.min < 0n;
  return group(`(int) ${sum} << ${32 - bits} ${isSigned ? ">>" : ">>>"} ${32 - bits}`);
}
