import { READERS, type ReaderName } from "../data/readers.ts";

/** Calls that `DataInput` lacks, as Java says them. */
const READS: Partial<Record<ReaderName, string>> = {
  readUnsignedInt: "Integer.toUnsignedLong(in.readInt())",
  readUnsignedMedium: "in.readUnsignedShort() << 8 | in.readUnsignedByte()",
};

const TYPES: Partial<Record<ReaderName, string>> = {
  readUnsignedInt: "long",
  readUTF: "String",
  readBoolean: "boolean",
  readLong: "long",
  readFloat: "float",
  readDouble: "double",
};

export function readStatement(reader: ReaderName, name: string): string {
  if (reader !== "readVarInt") return `${TYPES[reader] ?? "int"} ${name} = ${READS[reader] ?? `in.${reader}()`};`;
  return [
    `int ${name} = 0;`,
    "for (int shift = 0, b = 0x80; b >= 0x80; shift += 7) {",
    "    b = in.readUnsignedByte();",
    `    ${name} |= (b & 0x7F) << shift;`,
    "}",
  ].join("\n");
}

/** Undefined where `DataOutput` has no method for it. */
export function writeStatement(reader: ReaderName | undefined, value: string): string | undefined {
  const writer = reader && READERS[reader].writer;
  return writer && `out.${writer}(${value});`;
}

/** Reads `length` bytes as a String. */
export function readTextStatements(name: string, length: string, charset: string): string {
  const standard = /^(UTF-|ISO-8859-1$)/.test(charset);
  const constant = standard ? `StandardCharsets.${charset.replaceAll("-", "_")}` : `Charset.forName("${charset}")`;
  return `byte[] bytes = new byte[${length}];\nin.readFully(bytes);\nString ${name} = new String(bytes, ${constant});`;
}
