import { generateCode } from "../../codegen/targets.ts";
import { InputError } from "../../data/input-error.ts";
import { number } from "../pcap.ts";
import { seededRandom } from "../random-protocol.ts";
import { decoded } from "./run.ts";

const WIDTHS = { readByte: 1, readUnsignedByte: 1, readShort: 2, readInt: 4, readUnsignedInt: 4, readLong: 8 };
const OPERANDS = Object.keys(WIDTHS).map((read, i) => ({ name: "abcdef"[i], read }));
const NUMBERS = ["1", "3", "7", "-1", "-5", "0xFF", "1000", "0x7FFFFFFF", "0xFFFFFFFF"];
const ROWS = [-1, 2, -(2 ** 31), 2 ** 31 - 1, -77, 2 ** 40 + 201];

function expresses(target, layout) {
  try {
    return Boolean(generateCode(layout, target));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Random integer formulas on awkward operands: those that `target` expresses, and whose steps all fit in `bits`. */
export function randomFormulas(seed, count, bits, target) {
  const random = seededRandom(seed);
  const row = () => Object.values(WIDTHS).map((width) => number(width, random.pick(ROWS)));
  const edges = ROWS.flatMap((value) => Object.values(WIDTHS).map((width) => number(width, value)));
  const bytes = Buffer.concat([...edges, ...row(), ...row(), ...row()]);
  const layoutOf = (formulas) => ({
    readfully: 1,
    fields: [
      { name: "rows", repeat: true, fields: [...OPERANDS, ...formulas.map((value, i) => ({ name: `v${i}`, value }))] },
    ],
  });

  function formula(depth, steps) {
    if (depth === 0) return random.chance(0.7) ? random.pick(OPERANDS).name : random.pick(NUMBERS);
    const part = () => formula(random.int(0, depth - 1), steps);
    const text = random.pick([
      () => `${part()} ${random.pick([..."+-*/%&|^"])} ${part()}`,
      () => `${part()} ${random.pick([..."+-*/%&|^"])} ${part()}`,
      () => `${part()} ${random.pick(["<<", ">>", ">>>"])} ${random.pick([1, 4, 31, 33, "(b & 15)"])}`,
      () => `${random.pick([..."-~"])}(${part()})`,
      () => `${part()} ${random.pick(["<", "==", ">=", "!="])} ${part()} ? ${part()} : ${part()}`,
    ])();
    steps.push(text);
    return `(${text})`;
  }

  const kept = [];
  while (kept.length < count) {
    const steps = [];
    const text = formula(3, steps);
    const { values, problems } = decoded({ layout: layoutOf(steps), bytes });
    const isSmall = () => values.rows.flatMap(Object.values).every((value) => Math.abs(value) < 2 ** bits);
    if (problems.length === 0 && isSmall() && expresses(target, layoutOf([text]))) kept.push(text);
  }
  return { name: `random formulas (seed ${seed})`, layout: layoutOf(kept), bytes, refused: {} };
}
