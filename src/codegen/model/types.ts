import type { BinaryOperator } from "../../layout/expression.ts";
import type { Constant, Range, Term, Type } from "./model.ts";

export const BOOLEAN: Type = { kind: "boolean" };
export const TEXT: Type = { kind: "text" };

export function integer(bits: number, signed: boolean): Type & Range {
  const size = 1n << BigInt(signed ? bits - 1 : bits);
  return { kind: "int", min: signed ? -size : 0n, max: size - 1n };
}

export const INT = integer(32, true);
export const LONG = integer(64, true);
/** A length or an index. */
export const COUNT = integer(31, false);
/** What a double holds exactly. */
export const SAFE: Range = { min: BigInt(Number.MIN_SAFE_INTEGER), max: BigInt(Number.MAX_SAFE_INTEGER) };

export const fits = (type: Type, range: Range): boolean =>
  type.kind === "int" && type.min >= range.min && type.max <= range.max;
export const isNatural = (type: Type): boolean => type.kind === "int" && type.min >= 0n;
export const isText = (type: Type): boolean => type.kind === "text" || type.kind === "char";
export const isReal = (type: Type): boolean => type.kind === "float" || type.kind === "double";
const required = (type: Type): Type => ({ ...type, optional: false, nullable: false });

function spanning(...values: bigint[]): Type & Range {
  const sorted = values.sort((a, b) => (a < b ? -1 : 1));
  return { kind: "int", min: sorted[0], max: sorted[sorted.length - 1] };
}

export function constant(value: Constant): Term {
  const kind = typeof value === "number" ? "double" : typeof value === "string" ? "text" : "bytes";
  const type: Type = typeof value === "bigint" ? spanning(value) : typeof value === "boolean" ? BOOLEAN : { kind };
  return { kind: "constant", value, type };
}

/** The value of an integer literal. */
export function integerOf(term: Term): bigint | undefined {
  return term.kind === "constant" && typeof term.value === "bigint" ? term.value : undefined;
}

/** A type that holds the values of both, if there is one. */
export function join(a: Type, b: Type): Type | undefined {
  if (a.kind === "int" && b.kind === "int") return spanning(a.min, a.max, b.min, b.max);
  if (isText(a) && isText(b)) return TEXT;
  if ([a, b].every((type) => isReal(type) || type.kind === "int")) return { kind: "double" };
  if (a.kind === "list") return b.kind === "list" && a.member === b.member ? required(a) : undefined;
  if (a.kind === "defined") return b.kind === "defined" && a.definition === b.definition ? required(a) : undefined;
  return a.kind === b.kind ? required(a) : undefined;
}

/** The type of a param that is given such an argument. Few of them exist, so that a recursive type comes to an end. */
export function widen(type: Type): Type {
  const wide = type.kind === "int" ? (fits(type, INT) ? INT : LONG) : (join(type, type) ?? type);
  return { ...wide, optional: Boolean(type.optional), nullable: type.nullable };
}

const magnitude = ({ min, max }: Range): bigint => (-min > max ? -min : max);
/** A longer shift leaves every target's integers anyway. */
const shiftOf = (count: bigint): bigint => (count < 0n ? 0n : count > 128n ? 128n : count);

/** The range of an arithmetic or bitwise operator's result. */
export function rangeOf(operator: BinaryOperator, a: Range, b: Range): Type {
  const corners = (apply: (x: bigint, y: bigint) => bigint): Type =>
    spanning(apply(a.min, b.min), apply(a.min, b.max), apply(a.max, b.min), apply(a.max, b.max));
  const natural = a.min >= 0n && b.min >= 0n;
  switch (operator) {
    case "+":
      return corners((x, y) => x + y);
    case "-":
      return corners((x, y) => x - y);
    case "*":
      return corners((x, y) => x * y);
    case "/":
      return b.min > 0n ? corners((x, y) => x / y) : spanning(natural ? 0n : -magnitude(a), magnitude(a));
    case "%":
      return spanning(a.min >= 0n ? 0n : -magnitude(b), magnitude(b));
    case "<<":
      return corners((x, y) => x << shiftOf(y));
    case ">>":
      return corners((x, y) => x >> shiftOf(y));
  }
  const masks = [a, b].filter(({ min }) => min >= 0n).map(({ max }) => max);
  if (operator === "&" && masks.length > 0) return spanning(0n, spanning(...masks).min);
  const bits = Math.max(...[a.max, b.max, ~a.min, ~b.min].map((value) => (value > 0n ? value.toString(2).length : 1)));
  return natural ? integer(bits, false) : integer(bits + 1, true);
}
