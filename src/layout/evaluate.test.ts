import { describe, expect, it } from "vitest";
import { field, group, read } from "../testing/decoding.ts";
import { parseExpression } from "./expression.ts";

const FIELDS = [
  field("n", "Byte"),
  field("big", "Long"),
  field("text", "UTF"),
  field("data", "Fully", { size: 2 }),
  group("g", [field("list", "Byte", { repeat: 2 })]),
];
const evaluate = (value) => read([...FIELDS, { name: "v", value }], "fe 7fffffffffffffff 00024869 ca01 0708");

describe("an expression", () => {
  // prettier-ignore
  it.each(Object.entries({
    "1 + 2 * 3 - 4 - 1": 2, "1 << 2 + 1": 8, "6 & 3 | 8 ^ 1": 11, "1 < 2 == 2 < 3": true, "true || false && false": true,
    "n < 0 ? 1 : n > 0 ? 2 : 3": 1, "-7 / 2": -3, "-7 % 2": -1, "7 / 2.0": 3.5, "0 * -1": 0, "~n": 1, "!(n > 0)": true,
    "n & 0xFF": 254, "n >> 1": -1, "n >>> 28": 15, "true ^ true": false, "1.0 / 0": "Infinity",
    "0x7FFFFFFF + 1": 2147483648, "1 << 40": 2 ** 40, "0xFFFFFFFF": 4294967295, "n & 0xFFFFFFFFL": 4294967294,
    "big + 1": "9223372036854775808", "big - 9223372036854775806L": 1, "big == 9223372036854775806": false,
    "94906267 * 94906267": "9007199515875289", "010 + 0b11 + 1_000": 1011, "1e3": 1000, ".5f": 0.5,
    "text == 'Hi'": true, 'text != "Hi"': false, "text + n": "Hi-2", "'\\u0041\\101\\t\\\\'": "AA\t\\", "text[0] == 72": true,
    "text[1] - 'a'": 8, "text == null": false, "data[0]": -54, "data == 'CA01'": true, "g.list[1]": 8,
    "length(text) + length(data) + length(g.list)": 6, "position()": 17, "remaining()": 0,
    "parseInt(' \\t-12px')": -12, "parseInt('1aZ', 16)": 26, "parseInt('9007199254740993')": "9007199254740993",
    "after('a: 1, A: 2', 'A:')": " 1, A: 2", "after(text, '?')": "", "after('İx=1', 'X=')": "1",
    "false && 1 / 0 == 0": false, "true ? 1 : 1 / 0": 1,
  }))("%s gives %j", (text, value) => {
    const { values, problems } = evaluate(text);
    expect([problems, values.v]).toEqual([[], value]);
  });

  it.each([
    ["n % 0", "division by zero"],
    ["g.list[2]", "there is no [2] among 2 elements"],
    ["parseInt(text)", '"Hi" does not start with a number'],
    ["parseInt(text, 99)", "expected a radix of 2 to 36, not 99"],
    ["n ? 1 : 2", "expected true or false, not -2"],
    ["text * 2", 'expected a whole number, not "Hi"'],
    ["1 << n", "expected a shift of 0 to 1,024, not -2"],
    ["length(n)", "expected text, bytes or an array, not -2"],
  ])("%s cannot be worked out", (text, reason) => {
    expect(evaluate(text).problems.map(({ message }) => message)).toEqual([
      `\`${text}\` cannot be worked out: ${reason}.`,
    ]);
  });

  it.each([
    [" ", "the expression is empty"],
    ["n = 1", "to compare, write =="],
    ["n === 1", "Java has no operator ==="],
    ["n 1", "is an operator missing?"],
    ["09", "09 is no Java number"],
    ["'\\x41'", "Java has no escape \\x"],
    ["text.length()", "for a length, write length(x)"],
    ["remainig()", "did you mean `remaining`?"],
    ["after(text)", "`after` takes 2 argument(s), not 1"],
    ["(n", "unclosed ("],
    [`${"-".repeat(1999)}1`, "nested deeper than the limit of 400 levels"],
  ])("text %# is refused", (text, message) => {
    expect(() => parseExpression(text)).toThrow(message);
  });

  it.each([
    ["parentheses", `${"(".repeat(999)}1${")".repeat(999)}`],
    ["signs", `${"-".repeat(398)}1`],
    ["choices", `${"true?".repeat(280)}1${":2".repeat(280)}`],
    ["products", `1${"*1".repeat(399)}`],
  ])("may nest %s as deeply as the limits allow", (_, text) => {
    expect(evaluate(text).values.v).toBe(1);
  });
});
