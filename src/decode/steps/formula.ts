import { lastAtOrBefore } from "../../data/bytes.ts";
import { compileExpression, type Evaluator } from "../../layout/evaluate.ts";
import type { Expression } from "../../layout/expression.ts";
import { asBoolean, asInteger } from "../../layout/operators.ts";
import type { Bound } from "../../layout/scope.ts";
import { Unevaluable, type Value } from "../../layout/value.ts";
import type { Integer } from "../../data/numbers.ts";
import type { Machine, Span } from "../machine.ts";
import type { Site } from "../site.ts";

/** Undefined when it cannot be worked out; the problem is then reported. */
export type Formula<Result> = (m: Machine) => Result | undefined;
export type Test = Formula<boolean>;

function datagramLeft(m: Machine): number {
  const { segments } = m.stream;
  if (!segments?.datagrams || m.inners.length > 0) return m.left;
  const { starts } = segments;
  const next = lastAtOrBefore(starts.length, (index) => starts[index], m.position) + 1;
  return Math.min(m.left, (starts[next] ?? Infinity) - m.position);
}

const CALLS: Readonly<Record<string, Evaluator<Machine>>> = {
  remaining: (m) => m.left,
  position: (m) => m.position,
  index: (m) => m.indices.at(-1) ?? 0,
  datagram: datagramLeft,
};

export function evaluatorOf({ expression, variables }: Bound): Evaluator<Machine> {
  return compileExpression<Machine>(expression, (part: Expression) => {
    const variable = variables.get(part);
    if (!variable) return part.kind === "call" ? CALLS[part.name] : undefined;
    const slot = variable.slot as number;
    return (m) => {
      const value = m.slots[m.slotBase + slot];
      if (value === undefined) throw new Unevaluable(`\`${variable.name}\` was not read`, true);
      return value;
    };
  });
}

/** The bytes of the field that gave the result, or the position when no field did. */
export function originOf(bound: Bound, m: Machine): Span {
  const slot = bound.amounts.find((variable) => m.slots[m.slotBase + (variable.slot as number)] !== undefined)?.slot;
  return slot === undefined ? m.span(m.position, m.position) : m.originOf(slot);
}

export function compileFormula<Result>(bound: Bound, site: Site, convert: (value: Value) => Result): Formula<Result> {
  const evaluate = evaluatorOf(bound);
  return (m) => {
    try {
      return convert(evaluate(m));
    } catch (error) {
      if (!(error instanceof Unevaluable)) throw error;
      // A field that failed has had its problem already.
      if (error.absent && m.errorCount > 0) return undefined;
      m.report(site, "bad-expression", m.span(m.position, m.position), () => [
        `\`${bound.text}\` cannot be worked out: ${error.reason}.`,
      ]);
      return undefined;
    }
  };
}

export const compileTest = (bound: Bound, site: Site): Test => compileFormula(bound, site, asBoolean);
export const compileAmount = (bound: Bound, site: Site): Formula<Integer> => compileFormula(bound, site, asInteger);
