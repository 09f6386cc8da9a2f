import { nameOfValue } from "../trace/names.ts";
import { alwaysRejects, type Choice, type Loop, type Read, type Step } from "../trace/steps.ts";
import { binary, conditional, fieldTerm, NEVER, nextId, outcomesOf, unknown, type Term } from "../trace/terms.ts";

type Opening = { first: Read; written: Term; rest: Step[] };

const wireOf = ({ shape }: Read): string => `${shape.read?.replace("Unsigned", "") ?? shape.use}${shape.endian}`;

/** The plain value that these steps write first, on every path, and the steps without it. */
export function takeOpening([step, ...rest]: Step[]): Opening | undefined {
  if (step?.kind === "read")
    return step.written && !step.size && !step.inner ? { first: step, written: step.written, rest } : undefined;
  if (step?.kind === "group") {
    const inside = takeOpening(step.steps);
    return inside && { ...inside, rest: [{ ...step, steps: inside.rest }, ...rest] };
  }
  const merged = step?.kind === "choice" ? takeTag(step) : undefined;
  return merged && { ...merged, rest: [...merged.rest, ...rest] };
}

/** Where each branch of a writer starts with a tag, a reader reads one tag and then branches. */
function takeTag(choice: Choice): Opening | undefined {
  const sides = [choice.then, choice.otherwise];
  const [then, otherwise] = sides.map(takeOpening);
  const sample = then ?? otherwise;
  const isComplete = [then, otherwise].every((side, i) =>
    side && sample
      ? wireOf(side.first) === wireOf(sample.first)
      : alwaysRejects(sides[i]) || (i === 1 && sides[i].length === 0 && isChain(choice)),
  );
  if (!sample || !isComplete) return undefined;
  const written = conditional(choice.test, then?.written ?? NEVER, otherwise?.written ?? NEVER);
  const values = outcomesOf(written);
  const isTag = values.length > 1 && values.every(({ kind }) => kind === "constant");
  const name = isTag ? "type" : (nameOfValue(written) ?? sample.first.name);
  const first: Read = { ...sample.first, id: nextId(), shape: { ...sample.first.shape }, written, name };
  return {
    first,
    written,
    rest: [{ ...choice, then: then?.rest ?? choice.then, otherwise: otherwise?.rest ?? choice.otherwise }],
  };
}

/** The last `instanceof` or `case` of a chain needs no else: nothing is written for other kinds. */
function isChain({ test }: Choice): boolean {
  return /^\(== \S+ -?\d|^\(\|\| \(== | instanceof /.test(test.key);
}

/** `for (…) write(x); write(END);` is a loop that ends with its sentinel. */
export function withSentinel(loop: Loop, next: Step | undefined): Loop | undefined {
  const opening = takeOpening(loop.steps);
  if (!opening || next?.kind !== "read" || next.written?.kind !== "constant" || wireOf(next) !== wireOf(opening.first))
    return undefined;
  const { first, written, rest } = opening;
  const head =
    written.kind === "constant"
      ? { ...first, written: unknown(), name: typeof written.value === "boolean" ? "more" : "type" }
      : first;
  const test = binary("!=", fieldTerm(head), next.written);
  const steps: Step[] = [head, { kind: "choice", line: loop.line, test, then: rest, otherwise: [] }];
  return { ...loop, count: undefined, steps, until: binary("==", fieldTerm(head), next.written), stopsAtEnd: false };
}
