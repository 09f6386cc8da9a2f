import { concatBytes, toHex, viewOf } from "../data/bytes.ts";
import { checksum, checksumBits, type ChecksumName } from "../data/checksums.ts";
import { encodeModifiedUtf8 } from "../data/modified-utf8.ts";
import { READERS, type ReaderName, type Scalar } from "../data/readers.ts";
import { encodeVarint } from "../data/varints.ts";
import type { Endian, Field, Layout, Shape } from "../layout/layout.ts";

/** Mulberry32: the same seed gives the same protocols everywhere. */
export function seededRandom(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  function next(): number {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }
  /** Both ends included. */
  const int = (low: number, high: number): number => low + Math.floor(next() * (high - low + 1));
  return {
    next,
    int,
    chance: (share: number): boolean => next() < share,
    pick: <Item>(items: readonly Item[]): Item => items[int(0, items.length - 1)],
    bytes: (count: number): Uint8Array => Uint8Array.from({ length: count }, () => int(0, 255)),
  };
}
export type Random = ReturnType<typeof seededRandom>;

/** On the wire: fileHeader, then for each frame magic, type, sequence, length, flags, body, checksum, trailer. */
export interface Protocol {
  /** "none" is records back to back; they have a constant size when no field is a string. */
  framing: "length" | "none" | "delimiter";
  endian: Endian;
  fileHeader: Uint8Array;
  magic: Uint8Array;
  /** A byte, an int before the length, and a byte behind it. */
  hasType: boolean;
  hasSequence: boolean;
  hasFlags: boolean;
  lengthReader: ReaderName;
  /** What the length counts besides the body: nothing, itself and the flags, or the whole header. */
  counts: "body" | "itself" | "header";
  body: "fields" | "bytes" | "text";
  fields: ReaderName[];
  /** Over the body. */
  checksum?: ChecksumName;
  /** With "delimiter" framing, the delimiter. */
  trailer: Uint8Array;
  /** What its strings are drawn from. */
  texts: readonly string[];
  /** The fewest and most bytes of a "bytes" body. */
  payloadBytes: readonly [number, number];
}

/** One frame in pieces, so that a test can spoil one of them before `joinFrames`. */
export interface Frame {
  /** Magic, type and sequence. */
  head: Uint8Array;
  length: Uint8Array;
  flags: Uint8Array;
  /** A piece for each field, or one for bytes or text. */
  body: Uint8Array[];
  /** Checksum and trailer. */
  tail: Uint8Array;
}

const NONE = new Uint8Array();
export const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);
const WORDS = "alice bob north gate LOGIN ping ok sensor-7 price EUR/USD item moved to the of error 404 /api/v2 done";
export const ACCENTED_TEXTS = ["café au lait", "Größe 12", "mañana", "déjà vu", "smörgås"];
export const WIDE_TEXTS = ["привет", "日本語のテスト", "γειά σου", "5 € each"];
const FIELD_READERS = "UTF UTF UTF Int Int Long Short Byte Boolean Double Float".split(" ");
const LENGTH_READERS = "Int Int Int Int UnsignedShort UnsignedShort Short UnsignedByte UnsignedMedium Long VarInt";
const DELIMITERS = ["\n", "\n", "\r\n", "\0", "\x03", "\r\n\r\n", "<EOF>"];

/** The choices that give the most common protocols: an optional type, a length of the body alone, big-endian. */
export const PLAIN: Partial<Protocol> = {
  framing: "length",
  endian: "big",
  fileHeader: NONE,
  magic: NONE,
  hasSequence: false,
  hasFlags: false,
  counts: "body",
  checksum: undefined,
  trailer: NONE,
};

/** What is `given` is kept; the rest is drawn to suit it. */
export function randomProtocol(random: Random, given: Partial<Protocol> = {}): Protocol {
  const { chance, int, pick, bytes } = random;
  const framing = given.framing ?? pick(["length", "length", "length", "length", "none", "none", "delimiter"] as const);
  const [prefixed, delimited] = [framing === "length", framing === "delimiter"];
  const lengthReader = given.lengthReader ?? (`read${pick(LENGTH_READERS.split(" "))}` as ReaderName);
  const phrase = (): string => Array.from({ length: int(1, 3) }, () => pick(WORDS.split(" "))).join(" ");
  const texts = Array.from({ length: pick([5, 10, 200]) }, phrase);
  const fields = Array.from({ length: int(2, 6) }, () => `read${pick(FIELD_READERS)}` as ReaderName);
  if (!fields.includes("readUTF") && chance(0.6)) fields[int(0, fields.length - 1)] = "readUTF";
  const adjusted = prefixed && lengthReader !== "readVarInt" && chance(0.3);
  return {
    framing,
    endian: !delimited && chance(0.25) ? "little" : "big",
    fileHeader: !delimited && chance(0.15) ? concatBytes([utf8("DATA"), bytes(pick([0, 1, 2, 4, 12]))]) : NONE,
    magic: !delimited && chance(0.2) ? bytes(pick([1, 2, 4])) : NONE,
    hasType: !delimited && chance(0.4),
    hasSequence: !delimited && chance(0.15),
    hasFlags: prefixed && chance(0.2),
    lengthReader,
    counts: adjusted ? pick(["itself", "header"] as const) : "body",
    body: delimited ? "text" : prefixed ? pick(["fields", "fields", "fields", "bytes", "text"] as const) : "fields",
    fields,
    checksum:
      prefixed && chance(0.15) ? pick(["crc32", "crc32", "adler32", "crc16-modbus", "xor8"] as const) : undefined,
    trailer: delimited ? utf8(pick(DELIMITERS)) : prefixed && chance(0.1) ? utf8(pick(["\r\n", "\x03"])) : NONE,
    texts: chance(0.25) ? [...texts, pick(ACCENTED_TEXTS), pick(WIDE_TEXTS)] : texts,
    payloadBytes: [int(1, 20), lengthReader.endsWith("Byte") ? 100 : pick([40, 200, 2000])],
    ...given,
  };
}

const widthOf = (reader: ReaderName): number => READERS[reader].fixed?.width ?? 0;
const checksumReader = (name: ChecksumName): ReaderName =>
  (({ 8: "readUnsignedByte", 16: "readUnsignedShort", 32: "readUnsignedInt" }) as const)[checksumBits(name)];

/** How much more than the body the length counts. */
function countedExtra({ counts, lengthReader, hasFlags, magic, hasType, hasSequence }: Protocol): number {
  const itself = widthOf(lengthReader) + Number(hasFlags);
  return { body: 0, itself, header: itself + magic.length + Number(hasType) + 4 * Number(hasSequence) }[counts];
}

export function layoutOf(protocol: Protocol): Layout {
  const { framing, fileHeader, magic, trailer, checksum: algorithm } = protocol;
  const constant = (name: string, bytes: Uint8Array): Field[] =>
    bytes.length > 0 ? [{ name, read: "readFully", size: bytes.length, expect: toHex(bytes) }] : [];
  const fields = protocol.fields.map((read, i) => ({ name: `f${i}`, read }));
  const body = ({ fields: { fields }, bytes: { read: "readFully" }, text: { read: "readString" } } as const)[
    protocol.body
  ] satisfies Shape;
  const extra = countedExtra(protocol);
  const frame = constant("magic", magic);
  if (protocol.hasType) frame.push({ name: "type", read: "readByte" });
  if (protocol.hasSequence) frame.push({ name: "sequence", read: "readInt" });
  if (framing === "none") frame.push(...fields);
  else if (framing === "delimiter") frame.push({ name: "body", until: { hex: toHex(trailer) }, ...body });
  else {
    frame.push({ name: "length", read: protocol.lengthReader });
    if (protocol.hasFlags) frame.push({ name: "flags", read: "readUnsignedByte" });
    frame.push({ name: "body", size: extra ? `length - ${extra}` : "length", ...body });
    if (algorithm) frame.push({ name: "sum", read: checksumReader(algorithm), checksum: { algorithm, from: "body" } });
    frame.push(...constant("trailer", trailer));
  }
  return {
    readfully: 1,
    ...(protocol.endian === "little" && { endian: "little" }),
    fields: [...constant("header", fileHeader), { name: "frames", repeat: true, fields: frame }],
  };
}

/** The bytes that `reader` reads as `value`. An integer that is too large wraps, as in Java. */
export function writeValue(reader: ReaderName, value: Scalar, endian: Endian = "big"): Uint8Array {
  if (reader === "readVarInt") return encodeVarint(value as number, 32, false);
  if (reader === "readString") return utf8(value as string);
  if (reader === "readUTF") {
    const text = encodeModifiedUtf8(value as string);
    return concatBytes([writeValue("readShort", text.length, endian), text]);
  }
  const bytes = new Uint8Array(widthOf(reader));
  READERS[reader].fixed?.set(viewOf(bytes), 0, value, endian === "little");
  return bytes;
}

/** The values of one field, frame after frame. */
function randomColumn({ int, pick, next, chance }: Random, reader: ReaderName, texts: readonly string[]): () => Scalar {
  const rising = (from: number, most: number) => () => (from += int(1, most));
  const upTo = (most: number) => () => int(0, most);
  const styles: Partial<Record<ReaderName, (() => Scalar)[]>> = {
    readUTF: [() => pick(texts)],
    readBoolean: [() => chance(0.5)],
    readByte: [upTo(5), upTo(127)],
    readShort: [upTo(3000), upTo(100), () => int(-500, 500)],
    readInt: [upTo(100), upTo(100_000), rising(int(0, 5000), 1), rising(1.7e9, 60), () => int(-(2 ** 31), 2 ** 31 - 1)],
    readLong: [rising(1.7e12 + int(0, 1e11), 2000), rising(1.7e12 + int(0, 1e11), 50), rising(0, 1), upTo(1e7)],
    readFloat: [() => int(0, 100_000) / 100, () => 2 * next() - 1],
    readDouble: [() => int(0, 100_000) / 100, () => 360 * next() - 180],
  };
  return pick(styles[reader] ?? [upTo(100)]);
}

/** Puts a header with the right length, and a tail, around a body. `index` is the frame's place in the stream. */
export function frameAround(protocol: Protocol, body: Uint8Array[], index: number, type = 1): Frame {
  const { endian, checksum: algorithm } = protocol;
  const size = body.reduce((total, piece) => total + piece.length, countedExtra(protocol));
  return {
    head: concatBytes([
      protocol.magic,
      protocol.hasType ? Uint8Array.of(type) : NONE,
      protocol.hasSequence ? writeValue("readInt", index + 1, endian) : NONE,
    ]),
    length: protocol.framing === "length" ? writeValue(protocol.lengthReader, size, endian) : NONE,
    flags: protocol.hasFlags ? Uint8Array.of(index % 3 === 0 ? 0x80 : 0) : NONE,
    body,
    tail: concatBytes([
      algorithm ? writeValue(checksumReader(algorithm), checksum(algorithm, body), endian) : NONE,
      protocol.trailer,
    ]),
  };
}

export function randomFrames(random: Random, protocol: Protocol, count: number): Frame[] {
  const { fields, texts, endian, payloadBytes } = protocol;
  const columns = fields.map((reader) => randomColumn(random, reader, texts));
  const asJson = random.chance(0.4);
  const text = (index: number): string =>
    asJson ? JSON.stringify({ id: index, text: random.pick(texts) }) : random.pick(texts);
  const bodies = {
    fields: () => fields.map((reader, i) => writeValue(reader, columns[i](), endian)),
    bytes: () => [random.bytes(random.int(...payloadBytes))],
    text: (index: number) => [utf8(text(index))],
  };
  return Array.from({ length: count }, (_, i) => frameAround(protocol, bodies[protocol.body](i), i, random.int(1, 4)));
}

export function frameBytes({ head, length, flags, body, tail }: Frame): Uint8Array {
  return concatBytes([head, length, flags, ...body, tail]);
}

export function joinFrames(protocol: Protocol, frames: readonly Frame[]): Uint8Array {
  return concatBytes([protocol.fileHeader, ...frames.map(frameBytes)]);
}
