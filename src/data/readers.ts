import { getLong, type Integer } from "./numbers.ts";

/** What a reader gives, which decides how it is shown and written as JSON. */
export type ValueKind = "boolean" | "int" | "long" | "float" | "double" | "text" | "bytes" | "none" | "object";

export type Scalar = Integer | string | boolean | null;

/** How a reader of constant width turns bytes into a value and back. */
export interface FixedCodec {
  readonly width: number;
  get(view: DataView, offset: number, little: boolean): Scalar;
  set(view: DataView, offset: number, value: Scalar, little: boolean): void;
}

export interface Reader {
  readonly kind: ValueKind;
  readonly description: string;
  /** The `DataOutput` method that writes it. Absent for readers that `DataInput` lacks. */
  readonly writer?: string;
  readonly fixed?: FixedCodec;
  /** For integers. `readBits` takes its width from the field. */
  readonly range?: { readonly bits: number; readonly signed: boolean };
  /** True when it reads its whole extent. */
  readonly takesExtent?: boolean;
}

function integer(width: number, signed: boolean, get: FixedCodec["get"], writer?: string): Reader {
  function set(view: DataView, offset: number, value: Scalar, little: boolean): void {
    let rest = BigInt(value as Integer);
    for (let i = 0; i < width; i++, rest >>= 8n)
      view.setUint8(offset + (little ? i : width - 1 - i), Number(rest & 0xffn));
  }
  return {
    kind: width === 8 ? "long" : "int",
    description: `${width} ${width === 1 ? "byte" : "bytes"}, ${signed ? "signed" : "unsigned"}`,
    writer,
    fixed: { width, get, set },
    range: { bits: 8 * width, signed },
  };
}

function getMedium(view: DataView, at: number, little: boolean): number {
  return little
    ? view.getUint16(at, true) | (view.getUint8(at + 2) << 16)
    : (view.getUint16(at) << 8) | view.getUint8(at + 2);
}

const TABLE = {
  readInt: integer(4, true, (view, at, little) => view.getInt32(at, little), "writeInt"),
  readUTF: { kind: "text", description: "an unsigned 2-byte length, then modified UTF-8", writer: "writeUTF" },
  readLong: integer(8, true, (view, at, little) => getLong(view, at, little, true), "writeLong"),
  readShort: integer(2, true, (view, at, little) => view.getInt16(at, little), "writeShort"),
  readUnsignedShort: integer(2, false, (view, at, little) => view.getUint16(at, little), "writeShort"),
  readByte: integer(1, true, (view, at) => view.getInt8(at), "writeByte"),
  readUnsignedByte: integer(1, false, (view, at) => view.getUint8(at), "writeByte"),
  readBoolean: {
    kind: "boolean",
    description: "1 byte; all but zero is true",
    writer: "writeBoolean",
    fixed: {
      width: 1,
      get: (view, at) => view.getUint8(at) !== 0,
      set: (view, at, value) => view.setUint8(at, value ? 1 : 0),
    },
  },
  readDouble: {
    kind: "double",
    description: "8 bytes, IEEE 754",
    writer: "writeDouble",
    fixed: {
      width: 8,
      get: (view, at, little) => view.getFloat64(at, little),
      set: (view, at, value, little) =>
        Number.isNaN(value)
          ? view.setBigUint64(at, 0x7ff8n << 48n, little)
          : view.setFloat64(at, value as number, little),
    },
  },
  readFloat: {
    kind: "float",
    description: "4 bytes, IEEE 754",
    writer: "writeFloat",
    fixed: {
      width: 4,
      get: (view, at, little) => view.getFloat32(at, little),
      set: (view, at, value, little) =>
        Number.isNaN(value) ? view.setUint32(at, 0x7fc00000, little) : view.setFloat32(at, value as number, little),
    },
  },
  readFully: { kind: "bytes", description: "the bytes of its extent", writer: "write", takesExtent: true },
  readString: { kind: "text", description: "its extent as text in a charset", takesExtent: true },
  readChar: {
    kind: "text",
    description: "2 bytes, one UTF-16 unit",
    writer: "writeChar",
    fixed: {
      width: 2,
      get: (view, at, little) => String.fromCharCode(view.getUint16(at, little)),
      set: (view, at, value, little) => view.setUint16(at, (value as string).charCodeAt(0), little),
    },
  },
  readLine: { kind: "text", description: "Latin-1 text up to LF, CR or CRLF", writer: "writeBytes" },
  skipBytes: { kind: "none", description: "passes over its extent", writer: "write", takesExtent: true },
  readUnsignedInt: integer(4, false, (view, at, little) => view.getUint32(at, little)),
  readUnsignedLong: integer(8, false, (view, at, little) => getLong(view, at, little, false)),
  readMedium: integer(3, true, (view, at, little) => (getMedium(view, at, little) << 8) >> 8),
  readUnsignedMedium: integer(3, false, getMedium),
  readVarInt: {
    kind: "int",
    description: "1 to 5 bytes, base 128, low group first",
    range: { bits: 32, signed: true },
  },
  readVarLong: {
    kind: "long",
    description: "1 to 10 bytes, base 128, low group first",
    range: { bits: 64, signed: true },
  },
  readBits: { kind: "int", description: "1 to 32 bits, high bit first", range: { bits: 32, signed: false } },
  readObject: {
    kind: "object",
    description: "a Java serialization stream, to the end of its extent",
    takesExtent: true,
  },
} satisfies Record<string, Reader>;

export type ReaderName = keyof typeof TABLE;

/** Every reader, the most used first. The palette, the schema, the encoder and the reference page draw from here. */
export const READERS: Readonly<Record<ReaderName, Reader>> = TABLE;
export const READER_NAMES = Object.keys(TABLE) as ReaderName[];
