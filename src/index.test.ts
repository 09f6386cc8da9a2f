import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { expect, it } from "vitest";
import * as engine from "./index.ts";

const { check, decode, encode } = engine;
const text = readFileSync("e2e/fixtures/version-1/layout.json", "utf8");
const bytes = Buffer.from("cafe050003616461", "hex");
const values = { magic: 0xcafe, greetings: [{ length: 5, body: { who: "ada" } }] };

it("offers three functions", () => expect(Object.keys(engine).sort()).toEqual(["check", "decode", "encode"]));

it.each([
  ["text", text],
  ["text with a byte-order mark", `\ufeff${text}`],
  ["an object", JSON.parse(text)],
])("takes the layout as %s", (_, layout) => {
  expect(decode(layout, bytes)).toEqual({ values, problems: [] });
  expect(check(layout, bytes)).toEqual({ bytes: 8, frames: 1, cleanFrames: 1, problems: [], problemCount: 0 });
  expect(encode(layout, { greetings: [{ body: { who: "ada" } }] })).toEqual(new Uint8Array(bytes));
});

it("takes bytes and values from another realm, as Jest makes them", () => {
  expect(decode(text, runInNewContext(`Uint8Array.of(${bytes.join()})`)).values).toEqual(values);
  expect(encode(text, runInNewContext(`(${JSON.stringify(values)})`))).toEqual(new Uint8Array(bytes));
});

it("writes a long from a bigint or from the text that decode gives", () => {
  const layout = { readfully: 1, fields: [{ name: "id", read: "readLong" }] };
  const written = encode(layout, { id: 2n ** 62n + 1n });
  expect(Buffer.from(written).toString("hex")).toBe("4000000000000001");
  expect(encode(layout, decode(layout, written).values)).toEqual(written);
});

it("writes bytes from a Uint8Array or from hex", () => {
  const layout = { readfully: 1, fields: [{ name: "rest", read: "readFully", size: 2 }] };
  for (const rest of [Buffer.of(1, 254), "01fe"]) expect(encode(layout, { rest })).toEqual(Uint8Array.of(1, 254));
});

it("gives problems for faulty bytes", () => {
  const { problems } = check(text, bytes.subarray(0, 7));
  expect(problems).toMatchObject([{ code: "bad-length", java: "java.io.EOFException", frame: { index: 0 } }]);
  expect(decode(text, bytes.subarray(0, 7)).problems).toEqual(problems);
});

it("throws for a faulty layout, value or call", () => {
  expect(() => check(text.replace("readUTF", "readUtf"), bytes)).toThrow("did you mean `readUTF`?");
  expect(() => encode(text, { greetings: [{ body: { who: "x".repeat(300) } }] })).toThrow("greetings[0]");
  expect(() => check(bytes, text)).toThrow("The first argument is the layout");
  expect(() => check(text, "cafe")).toThrow("The second argument is the bytes");
});

it("recomputes on request", () => {
  const stale = { ...values, greetings: [{ length: 9, body: { who: "ada" } }] };
  expect(encode(text, stale, { recompute: true })).toEqual(new Uint8Array(bytes));
});
