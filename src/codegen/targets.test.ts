import { describe, expect, test } from "vitest";
import { InputError } from "../data/input-error.ts";
import { decoded } from "../testing/codegen/run.ts";
import { CHAT } from "../testing/codegen/chat.ts";
import { SAMPLES } from "../testing/codegen/samples.ts";
import { layoutOf } from "../testing/decoding.ts";
import { generateCode, TARGETS } from "./targets.ts";

test.each(SAMPLES)("the sample $name reads cleanly", (sample) => {
  expect(decoded(sample).problems).toEqual([]);
});

test("a file is named after the layout, and hides no module or dissector of that name", () => {
  const names = Object.keys(TARGETS).map((to) => generateCode({ ...CHAT.layout, name: "../JSON" }, to).fileName);
  expect(names).toEqual(["Json.java", "read_json.py", "json.ksy", "rf_json.lua"]);
});

test.each(Object.keys(TARGETS))("%s code is printable ASCII or inert text, whatever the layout holds", (to) => {
  const { layout } = SAMPLES.find(({ name }) => name.startsWith("hostile"));
  expect(generateCode(layout, to).code.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u2028]/u);
});

test.each([
  `${"(".repeat(40)}a${" ? a : false)".repeat(40)}`,
  `${"(remaining() < ".repeat(40)}1${" ? 1 : 2)".repeat(40)}`,
])("nested conditions do not multiply in Lua (%#)", (value) => {
  const layout = layoutOf([
    { name: "a", read: "readBoolean" },
    { name: "b", value },
  ]);
  expect(generateCode(layout, "wireshark").code.length).toBeLessThan(20_000);
});

describe("refusals", () => {
  const refusals = SAMPLES.flatMap(({ name, layout, refused }) =>
    Object.entries(refused).map(([to, words]) => ({ name, layout, to, words })),
  );

  test.each(refusals)("$to refuses $name", ({ layout, to, words }) => {
    expect(() => generateCode(layout, to)).toThrow(InputError);
    expect(() => generateCode(layout, to)).toThrow(`the ${TARGETS[to].label} export cannot express ${words}, at `);
  });

  const byte = { name: "a", read: "readByte" };
  const long = { name: "a", read: "readLong" };
  const selfSwitch = { switch: "remaining()", cases: { 4: { read: "readInt" } }, default: { use: "T", size: 4 } };
  const eachOther = { A: { use: "B", if: "remaining() > 4" }, B: { use: "A", size: 4 } };
  const many = Array.from({ length: 128 }, (_, i) => ({ name: `f${i}`, read: "readLong" }));
  const chain = Array.from({ length: 3000 }, (_, i) => [
    `T${i}`,
    i < 2999 ? { use: `T${i + 1}` } : { read: "readInt" },
  ]);
  const growing = {
    params: ["p"],
    fields: [
      { name: "g", fields: [] },
      { name: "t", use: "T", with: { p: "g" }, if: "false" },
    ],
  };

  test.each([
    [
      "python",
      [byte, { name: "b", value: "a > 0 ? a : 'none'" }],
      {},
      "`?:` of an integer or text, at fields[1].value",
    ],
    ["python", [{ name: "t", use: "T", repeat: 2 }], { T: { value: "index()" } }, "`index()` from outside its type"],
    ["python", [{ name: "t", use: "T0" }], Object.fromEntries(chain), "nesting deeper than 200 levels"],
    ["python", [{ name: "t", use: "T", with: { p: "1" } }], { T: growing }, "arguments keep changing their kind"],
    ["python", [long, { name: "b", value: `${"(".repeat(20)}a${" >>> 2) - 1".repeat(20)}` }], {}, "grows too long"],
    ["kaitai", [byte, { name: "b", value: `a${" / 2".repeat(30)}` }], {}, "grows too long, at fields[1]"],
    [
      "python",
      [
        { name: "t", use: "T" },
        { name: "b", value: "t + 1" },
      ],
      { T: selfSwitch },
      "a switch of mixed kinds",
    ],
    [
      "python",
      [
        { name: "t", use: "A" },
        { name: "b", value: "t + 1" },
      ],
      eachOther,
      "between a group and an integer",
    ],
    ["java", many, {}, "a group of 128 fields, more than a record can have, at the top level"],
    ["java", [{ name: "b", value: "0x10000000000000000" }], {}, "beyond a long"],
    ["wireshark", [{ name: "s", read: "readString", charset: "Big5" }], {}, "the charset Big5, at fields[0]"],
    [
      "wireshark",
      [
        { ...byte, repeat: 2 },
        { name: "n", value: "length(a)" },
      ],
      {},
      "names all the frames",
    ],
  ])("%s names the construct and its place (%#)", (to, fields, types, words) => {
    expect(() => generateCode(layoutOf({ fields, types }), to)).toThrow(words);
  });
});
