import { toHex } from "../data/bytes.ts";
import { LIMITS } from "../data/limits.ts";
import { narrow, type Integer } from "../data/numbers.ts";
import { formatCount } from "../data/wording.ts";
import type { BinaryOperator, UnaryOperator } from "./expression.ts";
import { Bytes, describeValue, isInteger, Real, Unevaluable, type Value } from "./value.ts";

type Operation = (left: Value, right: Value) => Value;

/** Exact, but not without end: a layout could square a number a hundred times. */
const LARGEST_INTEGER = 1n << 1024n;

export function expected(what: string, value: Value): never {
  throw new Unevaluable(`expected ${what}, not ${describeValue(value)}`);
}

export const asBoolean = (value: Value): boolean =>
  typeof value === "boolean" ? value : expected("true or false", value);

/** One character counts as its code, like a Java char. */
export function asInteger(value: Value): Integer {
  if (isInteger(value)) return value;
  return typeof value === "string" && value.length === 1 ? value.charCodeAt(0) : expected("a whole number", value);
}

const asNumber = (value: Value): Integer => (value instanceof Real ? value.value : asInteger(value));

export function exact(value: bigint): Integer {
  if (value > LARGEST_INTEGER || value < -LARGEST_INTEGER)
    throw new Unevaluable("the number is larger than the limit of 2^1024");
  return narrow(value);
}

function arithmetic(
  real: (a: number, b: number) => number,
  big: (a: bigint, b: bigint) => bigint,
  divides = false,
): Operation {
  return (left, right) => {
    if (left instanceof Real || right instanceof Real)
      return new Real(real(Number(asNumber(left)), Number(asNumber(right))));
    const a = asInteger(left);
    const b = asInteger(right);
    if (divides && b === 0) throw new Unevaluable("division by zero");
    if (typeof a === "number" && typeof b === "number") {
      const result = Math.trunc(real(a, b)) + 0;
      if (Number.isSafeInteger(result)) return result;
    }
    return exact(big(BigInt(a), BigInt(b)));
  };
}

const isInt32 = (value: Integer): value is number => typeof value === "number" && (value | 0) === value;

function bitwise(small: (a: number, b: number) => number, big: (a: bigint, b: bigint) => bigint): Operation {
  return (left, right) => {
    if (typeof left === "boolean" && typeof right === "boolean") return small(Number(left), Number(right)) !== 0;
    const a = asInteger(left);
    const b = asInteger(right);
    return isInt32(a) && isInt32(b) ? small(a, b) : narrow(big(BigInt(a), BigInt(b)));
  };
}

function shift(operator: "<<" | ">>" | ">>>"): Operation {
  return (left, right) => {
    const value = asInteger(left);
    const places = asInteger(right);
    if (places < 0 || places > 1024) expected("a shift of 0 to 1,024", places);
    if (isInt32(value) && value >= 0 && places < 22) {
      return operator === "<<" ? value * 2 ** Number(places) : value >> Number(places);
    }
    if (operator === "<<") return exact(BigInt(value) << BigInt(places));
    // An exact integer has no top bit, so >>> takes a negative one as the int or long that holds it.
    const unsigned = operator === ">>>" && value < 0;
    return narrow(
      (unsigned ? BigInt.asUintN(isInt32(value) ? 32 : 64, BigInt(value)) : BigInt(value)) >> BigInt(places),
    );
  };
}

/** Bytes count as the hex that JSON output shows. */
export function asText(value: Value): string {
  if (value instanceof Bytes && value.length <= 65536) return toHex(value.read());
  if (value instanceof Real) return Number.isInteger(value.value) ? `${value.value}.0` : String(value.value);
  return typeof value === "object" && value !== null ? expected("text", value) : String(value);
}

export function equals(left: Value, right: Value): boolean {
  if (left === right) return !(left instanceof Real && Number.isNaN(left.value));
  if (left === null || right === null || (typeof left === typeof right && typeof left !== "object")) return false;
  if (left instanceof Bytes || right instanceof Bytes) {
    const digits = (value: Value): number =>
      value instanceof Bytes
        ? 2 * value.length
        : typeof value === "string"
          ? value.length
          : expected("bytes or hex text", value);
    return digits(left) === digits(right) && asText(left).toLowerCase() === asText(right).toLowerCase();
  }
  return asNumber(left) == asNumber(right);
}

function comparison(holds: (a: Integer | string, b: Integer | string) => boolean): Operation {
  return (left, right) =>
    typeof left === "string" && typeof right === "string" ? holds(left, right) : holds(asNumber(left), asNumber(right));
}

const sum = arithmetic(
  (a, b) => a + b,
  (a, b) => a + b,
);

function plus(left: Value, right: Value): Value {
  if (typeof left !== "string" && typeof right !== "string") return sum(left, right);
  const joined = asText(left) + asText(right);
  if (joined.length <= LIMITS.joinedText) return joined;
  throw new Unevaluable(`the text is longer than the limit of ${formatCount(LIMITS.joinedText)} characters`);
}

export const BINARY: Readonly<Record<Exclude<BinaryOperator, "&&" | "||">, Operation>> = {
  "+": plus,
  "-": arithmetic(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  "*": arithmetic(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  "/": arithmetic(
    (a, b) => a / b,
    (a, b) => a / b,
    true,
  ),
  "%": arithmetic(
    (a, b) => a % b,
    (a, b) => a % b,
    true,
  ),
  "&": bitwise(
    (a, b) => a & b,
    (a, b) => a & b,
  ),
  "|": bitwise(
    (a, b) => a | b,
    (a, b) => a | b,
  ),
  "^": bitwise(
    (a, b) => a ^ b,
    (a, b) => a ^ b,
  ),
  "<<": shift("<<"),
  ">>": shift(">>"),
  ">>>": shift(">>>"),
  "==": equals,
  "!=": (left, right) => !equals(left, right),
  "<": comparison((a, b) => a < b),
  ">": comparison((a, b) => a > b),
  "<=": comparison((a, b) => a <= b),
  ">=": comparison((a, b) => a >= b),
};

export const UNARY: Readonly<Record<UnaryOperator, (operand: Value) => Value>> = {
  "-": (operand) => (operand instanceof Real ? new Real(-operand.value) : BINARY["-"](0, operand)),
  "+": (operand) => (operand instanceof Real ? operand : asInteger(operand)),
  "!": (operand) => !asBoolean(operand),
  "~": (operand) => BINARY["-"](-1, asInteger(operand)),
};
