import { READERS } from "../../data/readers.ts";
import { expectedValue } from "../../layout/expected-value.ts";
import { operandsOf, type Expression } from "../../layout/expression.ts";
import { isRepeated } from "../../layout/layout.ts";
import { asBoolean } from "../../layout/operators.ts";
import type { Resolved } from "../../layout/resolve.ts";
import type { Bound } from "../../layout/scope.ts";
import { elementContext, fieldContext, withEndian, type Context } from "../context.ts";
import type { Machine } from "../machine.ts";
import { staleSlots } from "./capture.ts";
import { caseFinder } from "./cases.ts";
import { evaluatorOf } from "./formula.ts";
import { boundsOf, hasRules, isPlain } from "./rules.ts";
import { Op, type SkimInteger, type SkimPlan } from "./skim.ts";

const LARGEST_SKIP = 2 ** 24;

/** A skim keeps its position to itself, so it cannot answer remaining(), position() or index(). */
const asksMachine = (expression: Expression): boolean =>
  (expression.kind === "call" && expression.args.length === 0) || operandsOf(expression).some(asksMachine);

/** Each method gives false when the shape cannot be skimmed. */
class Planner {
  private readonly code: number[] = [];
  private readonly integers: SkimInteger[] = [];
  private readonly amounts: ((m: Machine) => unknown)[] = [];
  private readonly branches: ((m: Machine) => number)[] = [];
  /** Fixed bytes not yet written, so that a run of them becomes one operation. */
  private skip = 0;
  /** The slot whose value the amount still holds. */
  private loaded = -1;

  finish(): SkimPlan {
    const stride = this.code.length === 0 ? this.skip : 0;
    this.emit(Op.Done);
    const { integers, amounts, branches } = this;
    return { code: Int32Array.from(this.code), integers, amounts, branches, stride };
  }

  fields(fields: Resolved[], context: Context): boolean {
    return fields.every((field) => {
      const alwaysSet = field.shape.read !== undefined && !field.condition;
      if (!alwaysSet) for (const slot of staleSlots(field.variable)) this.emit(Op.Clear, slot);
      return !field.shape.checksum && this.shape(field, fieldContext(field, context));
    });
  }

  element(node: Resolved, context: Context): boolean {
    const { shape, size } = node;
    if (shape.until !== undefined || shape.unescape || shape.decompress) return false;
    if (!size) return this.content(node, context);
    if (isOpaque(node, context)) return this.skipTimes(size, 1);
    if (!this.amount(size)) return false;
    this.emit(Op.Open);
    const last = node.fields?.at(-1);
    const endsOpaque =
      last && !last.size && !last.condition && !isRepeated(last.shape) && isOpaque(last, fieldContext(last, context));
    if (!this.content(endsOpaque ? { ...node, fields: node.fields?.slice(0, -1) } : node, context)) return false;
    if (endsOpaque) this.label();
    this.emit(Op.Close, endsOpaque ? -1 : this.takeSkip());
    return true;
  }

  private takeSkip(): number {
    const { skip } = this;
    this.skip = 0;
    return skip;
  }

  private emit(op: Op, a = 0, b = 0): number {
    if (this.skip > 0) this.code.push(Op.Skip, this.takeSkip(), 0, 0);
    return this.code.push(op, a, b, 0) - 4;
  }

  /** A place to jump to. */
  private label(): number {
    if (this.skip > 0) this.emit(Op.Skip, this.takeSkip());
    this.loaded = -1;
    return this.code.length;
  }

  private amount(bound: Bound): boolean {
    const slot = bound.variables.get(bound.expression)?.slot;
    if (slot === undefined) this.emit(Op.Compute, this.amounts.push(evaluatorOf(bound)) - 1);
    else if (slot !== this.loaded) this.emit(Op.Load, slot);
    this.loaded = slot ?? -1;
    return !asksMachine(bound.expression);
  }

  private skipTimes(bound: Bound, width: number): boolean {
    const { expression } = bound;
    if (expression.kind === "literal" && typeof expression.value === "number")
      return (this.skip += expression.value * width) < LARGEST_SKIP;
    if (!this.amount(bound)) return false;
    this.emit(Op.SkipAmount, width);
    return true;
  }

  private shape(node: Resolved, outer: Context): boolean {
    const context = withEndian(node, outer);
    const read = (): boolean => (isRepeated(node.shape) ? this.repeated(node, context) : this.element(node, context));
    if (!node.condition) return read();
    const test = evaluatorOf(node.condition);
    const targets = { present: 0, absent: 0 };
    this.emit(Op.Branch, this.branches.push((m) => (asBoolean(test(m)) ? targets.present : targets.absent)) - 1);
    targets.present = this.label();
    const skimmable = read() && !asksMachine(node.condition.expression);
    targets.absent = this.label();
    return skimmable;
  }

  private repeated(node: Resolved, context: Context): boolean {
    if (!node.count || node.repeatUntil || node.countsAs || context.target) return false;
    const stride = planElementSkim(node, elementContext(node, context))?.stride;
    return !!stride && this.skipTimes(node.count, stride);
  }

  private content(node: Resolved, context: Context): boolean {
    const { shape, fields, selector } = node;
    if (fields) return !context.target && this.fields(fields, context);
    if (selector) return !hasRules(shape) && !context.target && this.choice(node, selector, context);
    if (!shape.read) return false;
    const { fixed, range } = READERS[shape.read];
    if (isPlain(node, context)) {
      if (shape.read === "readUTF") this.emit(Op.Utf, this.takeSkip(), Number(context.little));
      else if (fixed) this.skip += fixed.width;
      return shape.read === "readUTF" || fixed !== undefined;
    }
    if (!fixed || !range || ![1, 2, 4].includes(fixed.width)) return false;
    const expected = expectedValue(shape) as number | undefined;
    const [min, max] = boundsOf(shape).map(Number);
    const bounds = { min: Math.max(min, expected ?? min), max: Math.min(max, expected ?? max) };
    const integer = { width: fixed.width, signed: range.signed, little: context.little, ...bounds };
    this.loaded = context.target?.slot ?? -1;
    this.emit(Op.Integer, this.integers.push(integer) - 1, this.loaded);
    return true;
  }

  /** A case that cannot be skimmed makes only its own frames slow. */
  private choice(node: Resolved, selector: Bound, context: Context): boolean {
    const [select, find] = [evaluatorOf(selector), caseFinder(node)];
    const choices = [...(node.cases ?? []).map(([, chosen]) => chosen), node.fallback];
    const targets: number[] = [];
    this.emit(Op.Branch, this.branches.push((m) => targets[find(select(m)) ?? targets.length - 1]) - 1);
    const jumps = choices.map((chosen) => {
      const start = this.label();
      targets.push(chosen && this.shape(chosen, context) ? start : -1);
      return this.emit(Op.Jump);
    });
    for (const jump of jumps) this.code[jump + 1] = this.label();
    return !asksMachine(selector.expression) && targets.some((target) => target >= 0);
  }
}

function isOpaque(node: Resolved, context: Context): boolean {
  const { read, until, unescape, decompress } = node.shape;
  return (
    (read === "readFully" || read === "skipBytes") &&
    isPlain(node, context) &&
    until === undefined &&
    !unescape &&
    !decompress
  );
}

export function planSkim(fields: Resolved[], context: Context): SkimPlan | undefined {
  const planner = new Planner();
  return planner.fields(fields, context) ? planner.finish() : undefined;
}

export function planElementSkim(node: Resolved, context: Context): SkimPlan | undefined {
  const planner = new Planner();
  return planner.element(node, context) ? planner.finish() : undefined;
}
