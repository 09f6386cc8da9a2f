import { fromHex, indexOfBytes, viewOf } from "./bytes.ts";
import { JAVA_CHARACTERS } from "./java-characters.ts";

export interface Charset {
  /** Java's canonical name. */
  readonly name: string;
  /** True when bytes below 0x80 always stand for themselves. */
  readonly asciiSafe: boolean;
  /** As `new String(bytes, charset)`: what cannot be read becomes U+FFFD. */
  decode(bytes: Uint8Array): string;
  isValid(bytes: Uint8Array): boolean;
  /** Undefined when the charset lacks one of the characters. */
  encode(text: string): Uint8Array | undefined;
}

const UNITS_PER_CALL = 8192;
const LONE_SURROGATE = /\p{Cs}/u;

export function stringOfUnits(units: number[] | Uint8Array | Uint16Array): string {
  if (units.length <= UNITS_PER_CALL) return String.fromCharCode.apply(null, units as number[]);
  let text = "";
  for (let i = 0; i < units.length; i += UNITS_PER_CALL) text += stringOfUnits(units.slice(i, i + UNITS_PER_CALL));
  return text;
}

/** How U+FFFD itself is written, in the charsets that have it. */
const REPLACEMENTS: Readonly<Record<string, string>> = {
  "utf-8": "efbfbd",
  "UTF-16BE": "fffd",
  "UTF-16LE": "fdff",
  GBK: "8431a437",
  GB2312: "8431a437",
  GB18030: "8431a437",
};

/** Built on TextDecoder, which is told to keep a leading U+FEFF as Java does. */
function decodedAs(label: string): Pick<Charset, "decode" | "isValid"> {
  const lenient = new TextDecoder(label, { ignoreBOM: true });
  const strict = new TextDecoder(label, { ignoreBOM: true, fatal: true });
  function decode(bytes: Uint8Array): string {
    // Node 20 takes a shortcut that reads windows-1252 as Latin-1, unless it is streaming.
    if (label === "windows-1252") return lenient.decode(bytes, { stream: true });
    // After a cut three-byte character, Chromium's decoder misreads the next text that it is given.
    return (label === "EUC-JP" ? new TextDecoder(label) : lenient).decode(bytes);
  }
  const written = REPLACEMENTS[label] && fromHex(REPLACEMENTS[label]);
  return {
    decode,
    isValid(bytes) {
      const text = decode(bytes);
      let found = -1;
      // The strict decoder's exception is slow, so a U+FFFD that is not written decides first.
      for (let at = text.indexOf("\ufffd"); at >= 0; at = text.indexOf("\ufffd", at + 1)) {
        found = written ? indexOfBytes(bytes, written, found + 1) : -1;
        if (found < 0) return false;
      }
      if (found < 0) return true;
      try {
        strict.decode(bytes);
        return true;
      } catch {
        return false;
      }
    },
  };
}

/** True Latin-1 and ASCII. TextDecoder would read both as windows-1252. */
function firstCodePoints(name: string, count: number): Charset {
  return {
    name,
    asciiSafe: true,
    decode: (bytes) => (count === 256 ? stringOfUnits(bytes) : stringOfUnits(bytes).replace(/[\x80-\xff]/g, "\ufffd")),
    isValid: (bytes) => count === 256 || bytes.every((byte) => byte < count),
    encode(text) {
      const units = Array.from(text, (character) => character.charCodeAt(0));
      return units.every((unit) => unit < count) ? Uint8Array.from(units) : undefined;
    },
  };
}

/** Where a high surrogate has no low one behind it, Java drops the unit that stands there too. */
function decodeUtf16(bytes: Uint8Array, little: boolean): string {
  const view = viewOf(bytes);
  const text = stringOfUnits(new Uint16Array(bytes.length >> 1).map((_, i) => view.getUint16(2 * i, little)));
  return (bytes.length % 2 === 0 ? text : `${text}\ufffd`).replace(/[\ud800-\udbff][^]?|[\udc00-\udfff]/g, (units) =>
    /^[^][\udc00-\udfff]$/.test(units) ? units : "\ufffd",
  );
}

function utf16(little: boolean): Charset {
  const name = little ? "UTF-16LE" : "UTF-16BE";
  return {
    name,
    asciiSafe: false,
    isValid: decodedAs(name).isValid,
    decode: (bytes) => decodeUtf16(bytes, little),
    encode(text) {
      const view = new DataView(new ArrayBuffer(2 * text.length));
      for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), little);
      return new Uint8Array(view.buffer);
    },
  };
}

/** Java's "UTF-16": a byte-order mark decides and is dropped; big-endian without one. */
function utf16WithMark(): Charset {
  const [big, little] = [utf16(false), utf16(true)];
  const order = (bytes: Uint8Array): Charset => (bytes[0] === 0xff && bytes[1] === 0xfe ? little : big);
  return {
    name: "UTF-16",
    asciiSafe: false,
    decode: (bytes) =>
      order(bytes)
        .decode(bytes)
        .replace(/^\ufeff/, ""),
    isValid: (bytes) => order(bytes).isValid(bytes),
    encode: (text) => big.encode(text && `\ufeff${text}`),
  };
}

function singleByte(name: string): Pick<Charset, "decode" | "isValid"> {
  const decoder = decodedAs(name);
  const units = Array.from({ length: 256 }, (_, byte) => {
    const unit = byte < 0x80 ? byte : decoder.decode(Uint8Array.of(byte)).charCodeAt(0);
    // What a Windows code page leaves undefined is no character in Java, though TextDecoder gives one.
    return name.startsWith("windows") && unit >= 0x80 && unit < 0xa0 ? 0xfffd : unit;
  });
  for (const [code, character] of JAVA_CHARACTERS[name] ?? []) units[parseInt(code, 16)] = character.charCodeAt(0);
  return {
    decode: (bytes) => stringOfUnits(new Uint16Array(bytes).map((byte) => units[byte])),
    isValid: (bytes) => bytes.every((byte) => units[byte] !== 0xfffd),
  };
}

function multiByte(name: string): Pick<Charset, "decode" | "isValid"> {
  const { decode, isValid } = decodedAs(name);
  const readings = JAVA_CHARACTERS[name];
  if (!readings) return { decode, isValid };
  const swaps = new Map(readings.map(([code, character]) => [decode(fromHex(code)), character]));
  const swapped = new RegExp(`[${[...swaps.keys()].join("")}]`, "g");
  return { decode: (bytes) => decode(bytes).replace(swapped, (found) => swaps.get(found) ?? found), isValid };
}

/** A charset of one or two bytes a character. Browsers only decode these, so encoding inverts the decoder. */
function legacy(name: string): Charset {
  const decoder = /^(windows|ISO|KOI|IBM)/.test(name) ? singleByte(name) : multiByte(name);
  let codes: Map<string, number[]> | undefined;
  function invert(): Map<string, number[]> {
    const inverse = new Map<string, number[]>();
    function learn(bytes: Uint8Array, text: string): void {
      if (text.length === 1 && text !== "\ufffd" && !inverse.has(text)) inverse.set(text, [...bytes]);
    }
    for (let code = 0; code < 0x10000; code = code === 0xff ? 0x8100 : code + 1) {
      const bytes = code < 0x100 ? Uint8Array.of(code) : Uint8Array.of(code >> 8, code & 0xff);
      learn(bytes, decoder.decode(bytes));
    }
    // Keyboards type TextDecoder's forms of these characters, and saved layouts may hold them.
    for (const [code] of JAVA_CHARACTERS[name] ?? []) learn(fromHex(code), new TextDecoder(name).decode(fromHex(code)));
    return inverse;
  }
  return {
    name,
    asciiSafe: true,
    ...decoder,
    encode(text) {
      const inverse = (codes ??= invert());
      const parts = Array.from(text, (character) => inverse.get(character));
      return parts.every((part) => part !== undefined) ? Uint8Array.from(parts.flat()) : undefined;
    },
  };
}

const standardUtf8 = decodedAs("utf-8");

/** A surrogate as `writeUTF` writes it is one U+FFFD in Java, but one for each byte to TextDecoder. */
function decodeUtf8(bytes: Uint8Array): string {
  const text = standardUtf8.decode(bytes);
  if (!text.includes("\ufffd\ufffd")) return text;
  const opensSurrogate = (at: number): boolean => bytes[at] === 0xed && bytes[at + 1] >> 5 === 0b101;
  const merged = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    merged[length++] = opensSurrogate(at) ? 0xff : bytes[at];
    if (opensSurrogate(at)) at += bytes[at + 2] >> 6 === 0b10 ? 2 : 1;
  }
  return standardUtf8.decode(merged.subarray(0, length));
}

export const UTF_8: Charset = {
  name: "UTF-8",
  asciiSafe: true,
  decode: decodeUtf8,
  isValid: standardUtf8.isValid,
  encode: (text) => (LONE_SURROGATE.test(text) ? undefined : new TextEncoder().encode(text)),
};
export const LATIN_1: Charset = firstCodePoints("ISO-8859-1", 256);

const LEGACY_NAMES = [
  ...[1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258].map((page) => `windows-${page}`),
  ...[2, 3, 4, 5, 6, 7, 8, 13, 15].map((part) => `ISO-8859-${part}`),
  ...["KOI8-R", "KOI8-U", "IBM866", "Shift_JIS", "EUC-JP", "EUC-KR", "GBK", "GB2312", "GB18030", "Big5"],
];

const FACTORIES = new Map<string, () => Charset>([
  ["UTF-8", () => UTF_8],
  ["ISO-8859-1", () => LATIN_1],
  ["US-ASCII", () => firstCodePoints("US-ASCII", 128)],
  ["UTF-16BE", () => utf16(false)],
  ["UTF-16LE", () => utf16(true)],
  ["UTF-16", utf16WithMark],
  ...LEGACY_NAMES.map((name) => [name, () => legacy(name)] as const),
]);

export const CHARSET_NAMES: readonly string[] = [...FACTORIES.keys()];

const ALIASES = new Map([
  ["latin1", "iso88591"],
  ["ascii", "usascii"],
  ["sjis", "shiftjis"],
]);
const plainName = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[-_]/g, "")
    .replace(/^cp125/, "windows125");
const made = new Map<string, Charset>();

/** By Java's name or a common alias, in any letter case. */
export function findCharset(name: string): Charset | undefined {
  const plain = plainName(name);
  const wanted = ALIASES.get(plain) ?? plain;
  if (!made.has(wanted)) {
    const [, make] = [...FACTORIES].find(([known]) => plainName(known) === wanted) ?? [];
    if (make) made.set(wanted, make());
  }
  return made.get(wanted);
}
