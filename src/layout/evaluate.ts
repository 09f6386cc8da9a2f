import { InputError } from "../data/input-error.ts";
import type { Integer } from "../data/numbers.ts";
import { plural, quote } from "../data/wording.ts";
import type { Expression } from "./expression.ts";
import { asBoolean, asInteger, asText, BINARY, exact, expected, UNARY } from "./operators.ts";
import { Bytes, Real, Unevaluable, type Value } from "./value.ts";

/** Throws Unevaluable. */
export type Evaluator<Context> = (context: Context) => Value;

/** Gives the evaluator for what only the caller knows: names, and the functions without arguments. */
export type Environment<Context> = (expression: Expression) => Evaluator<Context> | undefined;

function lengthOf(value: Value): number {
  const hasLength = typeof value === "string" || Array.isArray(value) || value instanceof Bytes;
  return hasLength ? value.length : expected("text, bytes or an array", value);
}

function leadingInteger(text: string, radix: Integer): Integer {
  if (radix < 2 || radix > 36) expected("a radix of 2 to 36", radix);
  const [, sign, characters] = /^\s*([+-]?)([\da-z]{0,1100})/i.exec(text) as RegExpExecArray;
  let value: bigint | undefined;
  for (const character of characters) {
    const digit = parseInt(character, Number(radix));
    if (Number.isNaN(digit)) break;
    value = (value ?? 0n) * BigInt(radix) + BigInt(digit);
  }
  if (value === undefined) throw new Unevaluable(`${quote(text)} does not start with a number`);
  return exact(sign === "-" ? -value : value);
}

function after(text: string, marker: string): string {
  // Lower-casing "İ" would lengthen the text and move the offsets.
  const fold = (mixed: string): string => mixed.replaceAll("\u0130", "i").toLowerCase();
  const at = fold(text).indexOf(fold(marker));
  return at < 0 ? "" : text.slice(at + marker.length);
}

export function memberOf(owner: Value, name: string): Value {
  const value = owner instanceof Map ? owner.get(name) : expected("a group", owner);
  if (value === undefined) throw new Unevaluable(`\`${name}\` was not read`, true);
  return value;
}

function elementOf(owner: Value, index: Integer): Value {
  const length = lengthOf(owner);
  if (index < 0 || index >= length) throw new Unevaluable(`there is no [${index}] among ${plural(length, "element")}`);
  if (owner instanceof Bytes) return (owner.source.read(owner.start + Number(index), 1)[0] << 24) >> 24;
  return (owner as Value[] | string)[Number(index)];
}

export function compileExpression<Context>(
  expression: Expression,
  environment: Environment<Context>,
): Evaluator<Context> {
  const known = environment(expression);
  if (known) return known;
  const compile = (operand: Expression): Evaluator<Context> => compileExpression(operand, environment);
  switch (expression.kind) {
    case "literal":
    case "real": {
      const value = expression.kind === "real" ? new Real(expression.value) : expression.value;
      return () => value;
    }
    case "member": {
      const owner = compile(expression.object);
      return (context) => memberOf(owner(context), expression.name);
    }
    case "element": {
      const [owner, index] = [expression.object, expression.index].map(compile);
      return (context) => elementOf(owner(context), asInteger(index(context)));
    }
    case "unary": {
      const [operate, operand] = [UNARY[expression.operator], compile(expression.operand)];
      return (context) => operate(operand(context));
    }
    case "binary": {
      const [left, right] = [expression.left, expression.right].map(compile);
      if (expression.operator === "&&") return (context) => asBoolean(left(context)) && asBoolean(right(context));
      if (expression.operator === "||") return (context) => asBoolean(left(context)) || asBoolean(right(context));
      const operate = BINARY[expression.operator];
      return (context) => operate(left(context), right(context));
    }
    case "conditional": {
      const [test, then, otherwise] = [expression.test, expression.then, expression.otherwise].map(compile);
      return (context) => (asBoolean(test(context)) ? then(context) : otherwise(context));
    }
    case "call": {
      const [first, second = () => 10] = expression.args.map(compile);
      if (expression.name === "length") return (context) => lengthOf(first(context));
      if (expression.name === "parseInt")
        return (context) => leadingInteger(asText(first(context)), asInteger(second(context)));
      if (expression.name === "after") return (context) => after(asText(first(context)), asText(second(context)));
    }
  }
  throw new InputError(`\`${expression.name}\` means nothing here`);
}
