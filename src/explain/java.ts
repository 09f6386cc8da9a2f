import { READERS, type ReaderName } from "../data/readers.ts";
import type { Shape } from "../layout/layout.ts";

/** How a value stands on the wire. Without `endian`, it is big-endian. */
export type Wire = Pick<Shape, "read" | "endian" | "zigzag">;

/** Java's keywords, and the variables that the statements here use. */
const TAKEN = new Set(
  `_ abstract assert boolean break byte case catch char class const continue default do double else enum extends final
  finally float for goto if implements import instanceof int interface long native new package private protected public
  return short static strictfp super switch synchronized throw throws transient try void volatile while
  in out bytes shift nextByte`.split(/\s+/),
);

/** A field's name as a variable. */
export const variableOf = (name: string): string => (TAKEN.has(name) ? `${name}Value` : name);

const SHORT = "Short.reverseBytes(in.readShort())";
const INT = "Integer.reverseBytes(in.readInt())";
const LONG = "Long.reverseBytes(in.readLong())";

/** The type of a reader's variable, and the expression that reads it in each byte order. */
const READS: Partial<Record<ReaderName, [type: string, big: string, little?: string]>> = {
  readBoolean: ["boolean", "in.readBoolean()"],
  readByte: ["int", "in.readByte()"],
  readUnsignedByte: ["int", "in.readUnsignedByte()"],
  readShort: ["int", "in.readShort()", SHORT],
  readUnsignedShort: ["int", "in.readUnsignedShort()", `Short.toUnsignedInt(${SHORT})`],
  readChar: ["char", "in.readChar()", "Character.reverseBytes(in.readChar())"],
  readMedium: ["int", "in.readShort() << 8 | in.readUnsignedByte()", `in.readUnsignedByte() | ${SHORT} << 8`],
  readUnsignedMedium: [
    "int",
    "in.readUnsignedShort() << 8 | in.readUnsignedByte()",
    `in.readUnsignedByte() | Short.toUnsignedInt(${SHORT}) << 8`,
  ],
  readInt: ["int", "in.readInt()", INT],
  readUnsignedInt: ["long", "Integer.toUnsignedLong(in.readInt())", `Integer.toUnsignedLong(${INT})`],
  readLong: ["long", "in.readLong()", LONG],
  readUnsignedLong: ["long", "in.readLong()", LONG],
  readFloat: ["float", "in.readFloat()", `Float.intBitsToFloat(${INT})`],
  readDouble: ["double", "in.readDouble()", `Double.longBitsToDouble(${LONG})`],
  readUTF: ["String", "in.readUTF()"],
  readLine: ["String", "in.readLine()"],
};

/** By `DataOutput`'s method, the call that writes little-endian. */
const REVERSED_WRITES: Partial<Record<string, (value: string) => string>> = {
  writeShort: (value) => `writeShort(Short.reverseBytes((short) ${value}))`,
  writeChar: (value) => `writeChar(Character.reverseBytes(${value}))`,
  writeInt: (value) => `writeInt(Integer.reverseBytes(${value}))`,
  writeLong: (value) => `writeLong(Long.reverseBytes(${value}))`,
  writeFloat: (value) => `writeInt(Integer.reverseBytes(Float.floatToIntBits(${value})))`,
  writeDouble: (value) => `writeLong(Long.reverseBytes(Double.doubleToLongBits(${value})))`,
};

export const isLong = ({ read }: Wire): boolean => read === "readVarLong" || (read && READS[read]?.[0]) === "long";

/** Undefined where it takes more than one expression. */
function readExpression({ read, endian }: Wire): string | undefined {
  const [, big, little = big] = (read && READS[read]) ?? [];
  return endian === "little" ? little : big;
}

function readVarintStatements(wire: Wire, name: string): string {
  return [
    `${isLong(wire) ? "long" : "int"} ${name} = 0;`,
    "for (int shift = 0, nextByte = 0x80; nextByte >= 0x80; shift += 7) {",
    "    nextByte = in.readUnsignedByte();",
    `    ${name} |= (nextByte & 0x7F${isLong(wire) ? "L" : ""}) << shift;`,
    "}",
    ...(wire.zigzag ? [`${name} = (${name} >>> 1) ^ -(${name} & 1);`] : []),
  ].join("\n");
}

/** Declares a variable and reads it. A reader whose Java depends on its options gets a comment in its place. */
export function readStatement(wire: Wire, field: string): string {
  const { read, endian } = wire;
  const name = variableOf(field);
  if (read === "readVarInt" || read === "readVarLong") return readVarintStatements(wire, name);
  if (read === "readUTF" && endian === "little")
    return readTextStatements(field, { read: "readUnsignedShort", endian });
  const [type] = (read && READS[read]) ?? [];
  return type ? `${type} ${name} = ${readExpression(wire)};` : `// Read ${name} here.`;
}

/** `value` is a field's name or an expression. Undefined where `DataOutput` has no method for it. */
export function writeStatement({ read, endian }: Wire, value: string): string | undefined {
  const writer = read && READERS[read].writer;
  if (!writer || (writer === "writeUTF" && endian === "little")) return undefined;
  const reversed = endian === "little" ? REVERSED_WRITES[writer] : undefined;
  return `out.${reversed?.(variableOf(value)) ?? `${writer}(${variableOf(value)})`};`;
}

/** Reads a String of `unit` bytes for each that its length counts. That is a variable, or stands in front of it. */
export function readTextStatements(field: string, length: Wire | string, charset = "UTF-8", unit = 1): string {
  const standard = /^(UTF-|ISO-8859-1$)/.test(charset);
  const constant = standard ? `StandardCharsets.${charset.replaceAll("-", "_")}` : `Charset.forName("${charset}")`;
  const count = typeof length === "string" ? length : readExpression(length);
  return [
    `byte[] bytes = new byte[${unit > 1 ? `${unit} * ` : ""}${count}];`,
    "in.readFully(bytes);",
    `String ${variableOf(field)} = new String(bytes, ${constant});`,
  ].join("\n");
}
