import fc from "fast-check";
import { expect, test } from "vitest";
import { opened, PAYLOAD } from "../../testing/dumps.ts";

const pair = (byte) => byte.toString(16).padStart(2, "0");
const signed = (byte) => (byte << 24) >> 24;
const each =
  (print, between = "") =>
  (bytes) =>
    [...bytes].map(print).join(between);
const wrap = (text, width) => text.replace(new RegExp(`.{${width}}(?=.)`, "g"), "$&\n");
const isPrintable = (byte) => byte >= 32 && byte < 127;
const octal = (byte) => `\\${byte.toString(8).padStart(3, "0")}`;
const escaped = (special, other) =>
  each((byte) => (!isPrintable(byte) ? other(byte) : String.fromCharCode(byte).replace(special, "\\$&")));

const PRINTERS = {
  "plain hex": each(pair),
  "wrapped hex": (bytes) => wrap(each(pair)(bytes).toUpperCase(), 32),
  "spaced hex": (bytes) => wrap(each(pair, " ")(bytes), 48),
  "hex with colons": each(pair, ":"),
  "hex with dashes": each(pair, "-"),
  "hex with dots": each(pair, "."),
  "Integer.toHexString": each((byte) => (signed(byte) >>> 0).toString(16), " "),
  "Integer.toHexString, masked": each((byte) => byte.toString(16), " "),
  "Arrays.toString": (bytes) => `[${each(signed, ", ")(bytes)}]`,
  "Go's Println": (bytes) => `[${each(String, " ")(bytes)}]`,
  "Node's JSON": (bytes) => JSON.stringify(bytes),
  "Java literal": (bytes) =>
    `new byte[] { ${each((byte) => `${byte > 127 ? "(byte) " : ""}0x${pair(byte)}`, ", ")(bytes)} }`,
  Python: (bytes) => `b'${escaped(/['\\]/, (byte) => `\\x${pair(byte)}`)(bytes)}'`,
  "PostgreSQL hex": (bytes) => `\\x${each(pair)(bytes)}`,
  "PostgreSQL escapes": escaped(/\\/, octal),
  strace: (bytes) => `read(7, "${escaped(/["\\]/, octal)(bytes)}", 8192) = ${bytes.length}`,
  Base64: (bytes) => bytes.toString("base64"),
  "MIME Base64": (bytes) => wrap(bytes.toString("base64"), 76),
  "URL Base64": (bytes) => bytes.toString("base64url"),
  "Base64 in chunks": (bytes) => each((_, i) => (i % 7 ? "" : bytes.toString("base64", i, i + 7)))(bytes),
  "Base64 in lines of chunks": (bytes) =>
    each((_, i) => (i % 10 ? "" : `${bytes.toString("base64", i, i + 10)}\n`))(bytes).trim(),
};

const ARRIVALS = [
  (text) => text,
  (text) => `${text}\n`.replaceAll("\n", "\r\n"),
  (text) => `${text}\n`.replaceAll("\n", "\n\n"),
  (text) => text.replace(/^/gm, "> "),
  (text) => text.replace(/^/gm, "2026-03-01 10:11:12,130 [main] DEBUG Link - data: "),
  (text) => `Here is what arrives:\n\n\`\`\`\n${text}\n\`\`\`\n\nThanks\n`,
  (text) => `$ java Dump 10 20\n${text}\n$ `,
];

test.each(Object.keys(PRINTERS))(
  "%s is read back",
  (name) => {
    fc.assert(
      fc.property(PAYLOAD, fc.constantFrom(...ARRIVALS), (bytes, arrive) => {
        const text = arrive(PRINTERS[name](bytes));
        const { hex, gaps, label } = opened(text);
        expect({ hex, gaps }, `${JSON.stringify(text)} as ${label}`).toEqual({ hex: bytes.toString("hex"), gaps: [] });
      }),
      { seed: Number(process.env.SEED ?? 3), numRuns: Number(process.env.RUNS ?? 100) },
    );
  },
  60_000,
);
