import { InputError } from "../data/input-error.ts";
import { formatCount, inert, quote } from "../data/wording.ts";
import type { Layout } from "../layout/layout.ts";
import { didYouMean } from "../layout/suggest.ts";
import { validateLayout } from "../layout/validate-layout.ts";
import { buildLayout } from "./build/render.ts";
import { firstDisagreement, type Disagreement, type Side } from "./compare.ts";
import { Classes } from "./syntax/classes.ts";
import { parseJava } from "./syntax/parse-java.ts";
import { BARE_STATEMENTS, type Method } from "./syntax/syntax.ts";
import { Machine } from "./trace/machine.ts";
import { readsOf, type Direction, type Note, type Step } from "./trace/steps.ts";
import { traceMethod } from "./trace/trace-method.ts";

export interface JavaImport {
  layout: Layout;
  method: string;
  direction: Direction;
  /** Every method that reads or writes a stream. Each name can be given to `importJava`. */
  methods: { name: string; direction: Direction; line: number }[];
  notes: Note[];
  comparison?: { reader: string; writer: string; disagreement?: Disagreement };
}

interface Candidate {
  method: Method;
  machine: Machine;
  steps: Step[];
  size: number;
}

const MAX_SOURCE_LENGTH = 500_000;
/** In statements and expressions run. */
const WORK = { method: 200_000, source: 1_500_000 };
const WRITER_NAME = /^(?:write|save|send|store|encode|serialize|put|to[A-Z]|dump|emit)/;
const OPPOSITE_VERBS =
  /^(?:read|write|load|save|store|send|receive|recv|decode|encode|parse|(?:de)?serialize|from|to|get|put|(?:un)?pack|(?:un)?marshal)|(?:From|To|Fields)$/g;

/** Turns a stack overflow on deeply nested source into a message. */
function withinStack<Result>(run: () => Result): Result {
  try {
    return run();
  } catch (error) {
    const isOverflow = error instanceof Error && /call stack|too much recursion/.test(error.message);
    throw isOverflow ? new InputError("the source is nested too deeply to follow") : error;
  }
}

/** Traces every method, the wanted ones first. Those that are too large come back as notes. */
function findCandidates(
  classes: Classes,
  isWanted: (method: Method) => boolean,
): { candidates: Candidate[]; skipped: Note[] } {
  const methods = classes.all.flatMap((type) => type.methods).filter(({ body }) => body);
  const candidates: Candidate[] = [];
  const skipped: Note[] = [];
  let workLeft = WORK.source;
  for (const method of [...methods.filter(isWanted), ...methods.filter((other) => !isWanted(other))]) {
    for (const direction of WRITER_NAME.test(method.name)
      ? (["writes", "reads"] as const)
      : (["reads", "writes"] as const)) {
      const work = Math.min(WORK.method, workLeft);
      const machine = new Machine(classes, direction, work);
      try {
        const steps = withinStack(() => traceMethod(machine, method));
        if (steps.length === 0) continue;
        candidates.push({ method, machine, steps, size: readsOf(steps).length });
      } catch (error) {
        if (!(error instanceof InputError) || isWanted(method)) throw error;
        skipped.push({
          line: method.line,
          severity: "unfollowed",
          message: `${method.name} is too large or too deeply nested to follow.`,
        });
      } finally {
        workLeft -= work - machine.workLeft;
      }
      break;
    }
    if (workLeft <= 0) break;
  }
  return { candidates: candidates.sort((a, b) => a.method.line - b.method.line), skipped };
}

/** From the shortest to the one that tells overloads apart. */
function namesOf({ name, owner, line }: Method): string[] {
  const qualified = owner.name ? `${owner.name}.${name}` : name;
  return [name, qualified, `${qualified}:${line}`];
}

/** The likeliest to be the whole format: not `main`, not a helper of another, a reader, the largest. */
function likeliest(
  choices: Candidate[],
  all: Candidate[],
  affinity: (choice: Candidate) => number = () => 0,
): Candidate | undefined {
  const helpers = new Set(
    all.flatMap(({ method, machine }) =>
      method.name === "main" ? [] : [...machine.called].filter((called) => called !== method),
    ),
  );
  const merits = (choice: Candidate): number[] =>
    [
      choice.method.name !== "main",
      affinity(choice),
      !helpers.has(choice.method),
      choice.machine.direction === "reads",
      choice.size,
    ].map(Number);
  const lead = (a: Candidate, b: Candidate): number =>
    merits(b)
      .map((merit, i) => merit - merits(a)[i])
      .find(Boolean) ?? 0;
  return choices.toSorted(lead)[0];
}

/** The method that goes the other way: one of a matching name, or else the only one that could. */
function partnerOf({ method, machine }: Candidate, all: Candidate[]): Candidate | undefined {
  const stem = ({ name, isConstructor }: Method): string => (isConstructor ? "" : name.replace(OPPOSITE_VERBS, ""));
  const isHelper = (other: Method): boolean =>
    all.some((caller) => caller.method.name !== "main" && caller.method !== other && caller.machine.called.has(other));
  const isAbout = (other: Method): boolean => other.owner === method.owner || isHelper(other) === isHelper(method);
  const others = all.filter((other) => other.machine.direction !== machine.direction && other.method.name !== "main");
  const named = others.filter((other) => stem(other.method) === stem(method) && isAbout(other.method));
  const outermost = others.filter((other) => !isHelper(other.method));
  const choices = named.length > 0 ? named : outermost.length === 1 && !isHelper(method) ? outermost : [];
  const affinity = (other: Candidate): number =>
    Number(isHelper(other.method) === isHelper(method)) * 2 + Number(other.method.owner === method.owner);
  return method.name === "main" ? undefined : likeliest(choices, all, affinity);
}

function sideOf({ method, machine, steps }: Candidate): Side {
  machine.workLeft = WORK.source;
  const name = method.name === BARE_STATEMENTS ? "From Java" : namesOf(method)[1];
  return { ...withinStack(() => buildLayout(machine, steps, name)), line: method.line };
}

function inOrder(notes: Note[]): Note[] {
  const distinct = new Map(
    notes.map((note) => [`${note.line} ${note.message}`, { ...note, message: inert(note.message) }]),
  );
  return [...distinct.values()].sort((a, b) => a.line - b.line);
}

/** The layout that a Java method reads or writes. Without a name, the method that looks like the whole format. */
export function importJava(source: string, method?: string): JavaImport {
  if (source.length > MAX_SOURCE_LENGTH) {
    throw new InputError(
      `the source is longer than ${formatCount(MAX_SOURCE_LENGTH)} characters; give only the classes that read or write`,
    );
  }
  const program = withinStack(() => parseJava(source));
  const classes = new Classes(program);
  const isWanted = (candidate: Method): boolean => method !== undefined && namesOf(candidate).includes(method);
  const { candidates, skipped } = findCandidates(classes, isWanted);
  const uses = new Map<string, number>();
  for (const name of candidates.flatMap((candidate) => [...new Set(namesOf(candidate.method))]))
    uses.set(name, (uses.get(name) ?? 0) + 1);
  const nameOf = (candidate: Candidate): string =>
    namesOf(candidate.method).find((name, i) => i === 2 || uses.get(name) === 1) ?? "";

  const chosen = likeliest(
    method === undefined ? candidates : candidates.filter((candidate) => isWanted(candidate.method)),
    candidates,
  );
  if (!chosen) {
    const names = candidates.map(nameOf);
    const [broken] = program.brokenLines;
    const reason = skipped[0]
      ? `; line ${skipped[0].line}: ${inert(skipped[0].message)}`
      : broken
        ? `; line ${broken} is not Java that can be parsed`
        : "";
    if (method === undefined || names.length === 0)
      throw new InputError(`the source has no call that reads or writes a stream, such as in.readInt()${reason}`);
    const listed = inert(names.slice(0, 12).join(", ")) + (names.length > 12 ? ", …" : "");
    throw new InputError(
      `no method ${quote(method)} that reads or writes a stream; the source has ${listed}${inert(didYouMean(method, names))}`,
    );
  }

  const side = sideOf(chosen);
  const { direction } = chosen.machine;
  const partner = partnerOf(chosen, candidates);
  const broken = program.brokenLines.slice(0, 20).map((line): Note => ({
    line,
    severity: "unfollowed",
    message: "This line could not be parsed as Java; calls in it may be missing.",
  }));
  const result: JavaImport = {
    layout: validateLayout(side.layout),
    method: nameOf(chosen),
    direction,
    methods: candidates.map((candidate) => ({
      name: nameOf(candidate),
      direction: candidate.machine.direction,
      line: candidate.method.line,
    })),
    notes: inOrder([...broken, ...(method === undefined ? skipped : []), ...chosen.machine.notes]),
  };
  if (!partner) return result;
  const [reader, writer] = direction === "reads" ? [chosen, partner] : [partner, chosen];
  const other = sideOf(partner);
  const disagreement = direction === "reads" ? firstDisagreement(side, other) : firstDisagreement(other, side);
  return {
    ...result,
    comparison: { reader: nameOf(reader), writer: nameOf(writer), ...(disagreement && { disagreement }) },
  };
}
