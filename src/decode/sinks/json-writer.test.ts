import fc from "fast-check";
import { expect, test } from "vitest";
import { memorySource } from "../../data/byte-source.ts";
import { encodeModifiedUtf8 } from "../../data/modified-utf8.ts";
import { realToJson, shortestFloat } from "../../data/numbers.ts";
import { Bytes } from "../../layout/value.ts";
import { inertJson, JsonWriter } from "./json-writer.ts";
import { OutputBuffer } from "./output-buffer.ts";

const pieces = [];
const out = new OutputBuffer((piece) => pieces.push(Buffer.from(piece)));

function written(act) {
  act(new JsonWriter(out));
  out.flush();
  return Buffer.concat(pieces.splice(0)).toString();
}

const forAll = (values, test) => fc.assert(fc.property(values, test), { seed: 1, numRuns: 5000 });
const decimals = fc
  .tuple(fc.oneof(fc.integer({ min: -9999, max: 9999 }), fc.integer(), fc.maxSafeInteger()), fc.nat(12))
  .map(([digits, places]) => Number(`${digits}e-${places}`));

test("a double is written as JSON.stringify writes it", () => {
  forAll(fc.oneof(fc.double(), decimals), (value) => {
    expect(written((sink) => sink.value({ kind: "double" }, value))).toBe(JSON.stringify(realToJson(value)));
  });
});

test("a float is written as its shortest decimal", () => {
  forAll(fc.oneof(fc.float(), decimals.map(Math.fround)), (value) => {
    const wanted = JSON.stringify(realToJson(shortestFloat(value)));
    expect(written((sink) => sink.value({ kind: "float" }, value))).toBe(wanted);
  });
});

test("an integer has all its digits", () => {
  const powers = fc.tuple(fc.nat(15), fc.nat(1)).map(([power, less]) => 10 ** power - less);
  forAll(fc.oneof(fc.maxSafeInteger(), powers), (value) => {
    expect(written((sink) => sink.value({ kind: "long" }, value))).toBe(`"${value}"`);
  });
});

test("text is copied only where no character needs an escape", () => {
  const special = fc.constantFrom(...'"\\\n\0\x7f\x85\u061c\u2028\u202e\ufeff\ud800é€注🚀a');
  forAll(fc.oneof(fc.string({ unit: special, maxLength: 3 }), fc.string({ unit: "binary" })), (text) => {
    const bytes = encodeModifiedUtf8(`<${text}>`);
    expect(written((sink) => sink.text({}, bytes, 1, bytes.length - 1))).toBe(inertJson(text));
  });
});

test("keys, text and hex may be longer than the buffer", () => {
  const long = "é".repeat(40_000);
  const bytes = encodeModifiedUtf8(long);
  const member = written((sink) => {
    sink.field({ id: 3, name: long });
    sink.text({}, bytes, 0, bytes.length);
  });
  expect(JSON.parse(`{${member}}`)).toEqual({ [long]: long });
  expect(written(() => out.hex(new Bytes(memorySource(bytes), 0, bytes.length)))).toBe(
    Buffer.from(bytes).toString("hex"),
  );
});
