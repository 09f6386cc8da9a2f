import { operandsOf, type Expression } from "../../layout/expression.ts";
import { charsetOf, delimiterBytes, isRepeated } from "../../layout/layout.ts";
import { asBoolean } from "../../layout/operators.ts";
import type { Resolved } from "../../layout/resolve.ts";
import type { Bound } from "../../layout/scope.ts";
import { Real, Unevaluable, type Value } from "../../layout/value.ts";
import { elementContext, fieldContext, withEndian, type Context } from "../context.ts";
import type { Machine } from "../machine.ts";
import { staleSlots } from "./capture.ts";
import { caseFinder } from "./cases.ts";
import { evaluatorOf } from "./formula.ts";
import { hasRules } from "./rules.ts";
import { SkimCode } from "./skim-code.ts";
import { delimiterProbe, isUnseen, planBits, planReader, type Leaf } from "./skim-readers.ts";
import { asAmount, LARGEST_AMOUNT, Op, type Probe, type SkimPlan } from "./skim.ts";

/** A switch on a number below this takes its case from a table. */
const TABLE_SIZE = 256;

const calls = (expression: Expression, test: (name: string) => boolean): boolean =>
  (expression.kind === "call" && expression.args.length === 0 && test(expression.name)) ||
  operandsOf(expression).some((operand) => calls(operand, test));

const isBits = ({ shape }: Resolved): boolean => shape.read === "readBits";
const isBare = ({ shape, size, condition }: Resolved): boolean =>
  !size && !condition && !isRepeated(shape) && shape.until === undefined && !shape.unescape && !shape.decompress;

/** Each method that gives a boolean gives false when the shape cannot be skimmed. */
class Planner {
  readonly code: SkimCode;
  /** True inside an extent that the skim opens itself. */
  private bounded = false;

  constructor(sharesSlots: boolean) {
    this.code = new SkimCode(sharesSlots);
  }

  fields(fields: Resolved[], context: Context): boolean {
    return fields.every((field) => {
      const alwaysSet = field.shape.read !== undefined && !field.condition;
      if (!alwaysSet) for (const slot of staleSlots(field.variable)) this.code.emit(Op.Clear, slot);
      return !field.shape.checksum && this.shape(field, fieldContext(field, context));
    });
  }

  element(node: Resolved, context: Context): boolean {
    const { shape, size } = node;
    const { code } = this;
    const delimiter = delimiterBytes(shape);
    if (shape.unescape || shape.decompress || (delimiter && !charsetOf(shape).asciiSafe)) return false;
    if (!size && !delimiter) return this.content(node, context);
    const opaque = this.isOpaque(node, context);
    if (size && !delimiter && opaque) return this.skipAmount(size);
    if (size && !this.amount(size)) return false;
    if (size) code.emit(Op.Open);
    if (delimiter) {
      code.probe(Op.Measure, delimiterProbe(delimiter));
      code.loaded = -1;
      code.emit(Op.Open);
    }
    const { bounded } = this;
    this.bounded = true;
    const skimmable = opaque || this.content(node, context);
    this.bounded = bounded;
    code.emit(Op.Close, Number(opaque));
    // With a size, what follows the delimiter is padding.
    if (delimiter && size) code.emit(Op.Close, 1);
    return skimmable && (!delimiter || !!size || code.skip(delimiter.length));
  }

  private leaf({ shape }: Resolved, { little, target }: Context): Leaf {
    return { shape, little, slot: target?.slot ?? -1, givesLength: target?.givesLength === true };
  }

  private isOpaque(node: Resolved, context: Context): boolean {
    const { read } = node.shape;
    return (read === "readFully" || read === "skipBytes") && isUnseen(this.leaf(node, context));
  }

  /** The slot of an expression that is a plain name. */
  private slotOf({ expression, variables }: Bound): number | undefined {
    return variables.get(expression)?.slot;
  }

  /** Works the expression out and hands its value to `use`. A skim does not count rounds, so index() gives up. */
  private evaluating(bound: Bound, use: (value: Value, m: Machine, pos: number) => number): Probe | undefined {
    if (calls(bound.expression, (name) => name === "index")) return undefined;
    for (const { slot } of bound.variables.values()) this.code.reads(slot as number);
    const evaluate = evaluatorOf(bound);
    const { bounded } = this;
    const asksPlace = calls(bound.expression, (name) => name !== "last");
    return (m, pos, stop) => {
      const { end } = m;
      m.pos = pos;
      if (asksPlace && bounded) m.end = m.base + stop;
      try {
        return use(evaluate(m), m, pos);
      } catch (error) {
        if (error instanceof Unevaluable) return -1;
        throw error;
      } finally {
        m.end = end;
      }
    };
  }

  private evaluate(op: Op, bound: Bound, use: (value: Value, m: Machine, pos: number) => number): boolean {
    const probe = this.evaluating(bound, use);
    if (probe) this.code.probe(op, probe);
    return probe !== undefined;
  }

  private amount(bound: Bound): boolean {
    const { code } = this;
    const { expression } = bound;
    const slot = this.slotOf(bound);
    if (slot !== undefined && slot !== code.loaded) code.emit(Op.Load, code.reads(slot));
    code.loaded = slot ?? -1;
    if (expression.kind === "literal") code.emit(Op.Constant, asAmount(expression.value));
    return slot !== undefined || expression.kind === "literal" || this.evaluate(Op.Measure, bound, asAmount);
  }

  private skipAmount(bound: Bound): boolean {
    const { expression } = bound;
    if (expression.kind === "literal") return this.code.skip(asAmount(expression.value));
    if (!this.amount(bound)) return false;
    this.code.emit(Op.SkipAmount, 1);
    return true;
  }

  /** A field that cannot be skimmed makes only the frames slow in which it is present. */
  private shape(node: Resolved, outer: Context): boolean {
    const context = withEndian(node, outer);
    const read = (): boolean => (isRepeated(node.shape) ? this.repeated(node, context) : this.element(node, context));
    if (!node.condition) return read();
    const targets = { present: 0, absent: 0 };
    if (!this.evaluate(Op.Branch, node.condition, (value) => (asBoolean(value) ? targets.present : targets.absent)))
      return false;
    const start = this.code.label();
    targets.present = read() ? start : -1;
    targets.absent = this.code.label();
    return true;
  }

  private repeated(node: Resolved, outer: Context): boolean {
    const { code } = this;
    const { count, repeatUntil } = node;
    const toEnd = node.shape.repeat === true;
    if (node.countsAs || outer.target || (toEnd && !this.bounded) || (count && !this.amount(count))) return false;
    if (!count) code.emit(Op.Constant, LARGEST_AMOUNT);
    const leastBytes = count && !repeatUntil ? Math.min(LARGEST_AMOUNT, outer.compiler.leastBytes(node)) : 0;
    const loop = code.emit(Op.Loop, 0, Math.floor(leastBytes));
    const round = code.label();
    for (const slot of staleSlots(node.element)) code.emit(Op.Clear, slot);
    if (!this.element(node, elementContext(node, outer))) return false;
    if (count && !repeatUntil && code.collapseLoop(loop)) return true;
    if (repeatUntil && !this.evaluate(Op.Last, repeatUntil, (value) => Number(asBoolean(value)))) return false;
    code.land(loop);
    code.emit(Op.Again, round, Number(toEnd));
    return true;
  }

  private content(node: Resolved, context: Context): boolean {
    const { shape, fields, selector, value } = node;
    if (shape.read) return planReader(this.code, this.leaf(node, context), this.bounded);
    if (hasRules(shape)) return false;
    if (value) return this.computed(value, this.leaf(node, context).slot);
    if (context.target) return false;
    if (fields) return this.group(fields, context);
    return !!selector && this.choice(node, selector, context);
  }

  private group(fields: Resolved[], context: Context): boolean {
    const lastBits = fields.findLastIndex(isBits);
    for (let from = 0, to = 0; from < fields.length; from = to) {
      while (to < fields.length && isBits(fields[to]) === isBits(fields[from])) to++;
      const run = fields.slice(from, to);
      if (!(isBits(run[0]) ? this.bits(run, to > lastBits, context) : this.fields(run, context))) return false;
    }
    return true;
  }

  /** Spare bits outlast a field that reads nothing, so only a group's last run may leave any. */
  private bits(run: Resolved[], isLast: boolean, context: Context): boolean {
    const whole = run.reduce((total, { shape }) => total + (shape.bits ?? 1), 0) % 8 === 0;
    if (!(whole || isLast) || !run.every((field) => isBare(field) && !field.shape.checksum)) return false;
    const leaves = run.map((field) => this.leaf(field, fieldContext(field, context)));
    return planBits(this.code, leaves);
  }

  /** Steps would want to know the bytes that the value came from. Large values count as idle steps. */
  private computed(bound: Bound, slot: number): boolean {
    if (slot >= 0 && this.code.sharesSlots) return false;
    return this.evaluate(Op.Advance, bound, (value, m, pos) => {
      if (typeof value === "string" || (typeof value === "object" && !(value instanceof Real))) return -1;
      if (slot >= 0) m.slots[m.slotBase + slot] = value;
      return pos;
    });
  }

  /** A case that cannot be skimmed makes only its own frames slow. */
  private choice(node: Resolved, selector: Bound, context: Context): boolean {
    const { code } = this;
    const find = caseFinder(node);
    const targets: number[] = [];
    const targetOf = (value: Value): number => targets[find(value) ?? targets.length - 1];
    const table = new Int32Array(TABLE_SIZE);
    const slot = this.slotOf(selector);
    if (slot !== undefined) code.pick(slot, table);
    if (!this.evaluate(Op.Branch, selector, targetOf)) return false;
    const jumps = [...(node.cases ?? []).map(([, chosen]) => chosen), node.fallback].map((chosen) => {
      const start = code.label();
      targets.push(chosen && this.shape(chosen, context) ? start : -1);
      return code.emit(Op.Jump);
    });
    for (const jump of jumps) code.land(jump);
    if (slot !== undefined) for (let value = 0; value < TABLE_SIZE; value++) table[value] = targetOf(value);
    return targets.some((target) => target >= 0);
  }
}

export function planSkim(fields: Resolved[], context: Context): SkimPlan | undefined {
  const planner = new Planner(true);
  return planner.fields(fields, context) ? planner.code.finish() : undefined;
}

export function planElementSkim(node: Resolved, context: Context): SkimPlan | undefined {
  const planner = new Planner(false);
  return planner.element(node, context) ? planner.code.finish() : undefined;
}
