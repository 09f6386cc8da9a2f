import { findUtfFlaw, plainAsciiEnd } from "../../data/modified-utf8.ts";
import { Unevaluable } from "../../layout/value.ts";
import type { Machine } from "../machine.ts";

/**
 * Skimming is the fast way to check common fields: one loop over a flat list of operations. It only ever accepts.
 * On anything unusual (a problem, the edge of the window) it gives up and the steps read the same bytes, so what a
 * problem is stays defined in one place.
 *
 * Each operation is four integers: its code and operands a, b and c.
 */
export const enum Op {
  /** Pass over a bytes. */
  Skip,
  /** Pass over a bytes, then a readUTF; b is 1 for little-endian. */
  Utf,
  /** Read the integer `integers[a]` into the amount, and keep it in slot b unless that is -1. */
  Integer,
  /** The amount is slot a. */
  Load,
  /** The amount is `amounts[a]` worked out. */
  Compute,
  /** Pass over amount × a bytes. */
  SkipAmount,
  /** Open an extent of amount bytes. */
  Open,
  /** Pass over a bytes, or all of the extent if a is -1; the extent must end there. */
  Close,
  /** Go on at the operation that `branches[a]` gives; give up on -1. */
  Branch,
  Jump,
  /** Empty slot a. */
  Clear,
  Done,
}

export interface SkimInteger {
  /** 1, 2 or 4. */
  readonly width: number;
  readonly signed: boolean;
  readonly little: boolean;
  readonly min: number;
  readonly max: number;
}

export interface SkimPlan {
  readonly code: Int32Array;
  readonly integers: readonly SkimInteger[];
  readonly amounts: readonly ((m: Machine) => unknown)[];
  readonly branches: readonly ((m: Machine) => number)[];
  /** The size of each round where all rounds are alike and cannot fail; else 0. */
  readonly stride: number;
}

/** The ends of the enclosing extents. Skims never nest, and a layout nests at most 64 deep. */
const outerStops = new Int32Array(128);

function readInteger(view: DataView, at: number, { width, signed, little }: SkimInteger): number {
  if (width === 4) return signed ? view.getInt32(at, little) : view.getUint32(at, little);
  if (width === 2) return signed ? view.getInt16(at, little) : view.getUint16(at, little);
  return signed ? view.getInt8(at) : view.getUint8(at);
}

/** Sizes beyond the window all make the skim give up, so they need not be told apart. */
const asAmount = (value: unknown): number =>
  typeof value === "number" && value >= 0 && value < 2 ** 30 ? value | 0 : -1;

/** Gives the position behind one round that starts at `pos`, or -1. */
function skimOnce(plan: SkimPlan, m: Machine, pos: number, stop: number): number {
  const { code } = plan;
  const { view, slots, slotBase } = m;
  let amount = 0;
  let depth = 0;
  for (let pc = 0; ; pc += 4) {
    const a = code[pc + 1];
    switch (code[pc] as Op) {
      case Op.Skip:
        if ((pos += a) > stop) return -1;
        break;
      case Op.Utf: {
        const text = pos + a + 2;
        if (text > stop) return -1;
        pos = text + (code[pc + 2] === 1 ? view.getUint16(text - 2, true) : view.getUint16(text - 2));
        if (pos > stop) return -1;
        const plainEnd = plainAsciiEnd(view, text, pos);
        if (plainEnd < pos && findUtfFlaw(m.bytes, plainEnd, pos)) return -1;
        break;
      }
      case Op.Integer: {
        const integer = plan.integers[a];
        if (pos + integer.width > stop) return -1;
        const value = readInteger(view, pos, integer);
        if (value < integer.min || value > integer.max) return -1;
        if (code[pc + 2] >= 0) m.store(code[pc + 2], value, m.base + pos, m.base + pos + integer.width);
        amount = asAmount(value);
        pos += integer.width;
        break;
      }
      case Op.Load:
        amount = asAmount(slots[slotBase + a]);
        break;
      case Op.Compute:
        amount = asAmount(plan.amounts[a](m));
        break;
      case Op.SkipAmount:
        if (amount < 0 || amount * a > stop - pos) return -1;
        pos += (amount * a) | 0;
        break;
      case Op.Open:
        if (amount < 0 || amount > stop - pos) return -1;
        outerStops[depth++] = stop;
        stop = pos + amount;
        break;
      case Op.Close:
        if (a >= 0 && pos + a !== stop) return -1;
        pos = stop;
        stop = outerStops[--depth];
        break;
      case Op.Branch:
        if ((pc = plan.branches[a](m) - 4) < -4) return -1;
        break;
      case Op.Jump:
        pc = a - 4;
        break;
      case Op.Clear:
        slots[slotBase + a] = undefined;
        break;
      case Op.Done:
        return pos;
    }
  }
}

/** Checks up to `most` rounds of the plan that end no later than `limit`, moves behind them, and gives their number. */
export function skim(plan: SkimPlan, m: Machine, most: number, limit = Infinity): number {
  if (plan.stride > 0) {
    const rounds = Math.min(most, Math.floor((Math.min(m.end, limit) - m.position) / plan.stride));
    m.seek(m.position + rounds * plan.stride);
    return rounds;
  }
  const stop = Math.min(m.stop, limit - m.base) | 0;
  let { pos } = m;
  let rounds = 0;
  try {
    for (; rounds < most; rounds++) {
      const next = skimOnce(plan, m, pos, stop);
      // A round that consumes nothing is left to the steps, which count it.
      if (next <= pos) break;
      pos = next;
    }
  } catch (error) {
    if (!(error instanceof Unevaluable)) throw error;
  }
  m.pos = pos;
  return rounds;
}
