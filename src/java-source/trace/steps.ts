import type { Shape } from "../../layout/layout.ts";
import type { JavaClass } from "../syntax/syntax.ts";
import type { Term } from "./terms.ts";

export type Direction = "reads" | "writes";

export interface Note {
  line: number;
  severity: "warning" | "unfollowed";
  message: string;
}

/** A run of bytes that calls consume or fill in order: the stream itself, or an array on the side. */
export interface Channel {
  id: number;
  /** The read whose bytes it covers. */
  host?: Read;
}

export interface Named {
  name?: string;
  /** How good the name is; see names.ts. */
  rank?: number;
}

/** One call on a stream, named by the reader that takes its bytes, also where the source writes them. */
export interface Read extends Named {
  kind: "read";
  id: number;
  line: number;
  channel: Channel;
  shape: Shape;
  size?: Term;
  written?: Term;
  /** For a value put together from other reads; it takes no bytes. */
  value?: Term;
  /** The channel over its bytes, and the steps on it. */
  opens?: Channel;
  inner?: Step[];
  /** The enum whose ordinal it is. */
  enumOf?: JavaClass;
  /** It gives -1 at the end of the input. */
  signalsEnd?: boolean;
  /** It may take fewer bytes than `size`. */
  isPartial?: boolean;
  /** For a call of a recursive method. */
  call?: { type: Recursion; args: Term[] };
}

export interface Recursion {
  name: string;
  params: string[];
  steps: Step[];
  channel?: Channel;
}

export interface Choice {
  kind: "choice";
  line: number;
  test: Term;
  then: Step[];
  otherwise: Step[];
}

export interface Loop extends Named {
  kind: "loop";
  id: number;
  line: number;
  steps: Step[];
  count?: Term;
  size?: Term;
  until?: Term;
  /** The end of the input ends it too. */
  stopsAtEnd?: boolean;
  /** Its rounds handle characters. */
  isOfText?: boolean;
}

export interface Group extends Named {
  kind: "group";
  line: number;
  steps: Step[];
}

/** What a method does to its streams, in order. `reject` is a `throw`. */
export type Step = Read | Choice | Loop | Group | { kind: "reject"; line: number; channel?: Channel };

function childrenOf(step: Step): Step[] {
  if (step.kind === "choice") return [...step.then, ...step.otherwise];
  return step.kind === "loop" || step.kind === "group" ? step.steps : [];
}

export function readsOf(steps: Step[], found: Read[] = []): Read[] {
  for (const step of steps) {
    if (step.kind === "read") found.push(step);
    else readsOf(childrenOf(step), found);
  }
  return found;
}

export function hasReads(steps: Step[]): boolean {
  return steps.some((step) => step.kind === "read" || hasReads(childrenOf(step)));
}

export function alwaysRejects(steps: Step[]): boolean {
  const last = steps.at(-1);
  if (last?.kind === "choice") return alwaysRejects(last.then) && alwaysRejects(last.otherwise);
  return last?.kind === "group" ? alwaysRejects(last.steps) : last?.kind === "reject";
}

/** The steps on one channel. The branches and loops around `host`, which holds its bytes, already apply. */
function project(steps: Step[], channel: Channel, host?: Read): Step[] {
  return steps.flatMap((step): Step[] => {
    if (step.kind === "read" || step.kind === "reject") return (step.channel ?? channel) === channel ? [step] : [];
    const holdsHost = (part: Step[]): boolean => host !== undefined && readsOf(part).includes(host);
    if (step.kind === "choice") {
      const side = [step.then, step.otherwise].find(holdsHost);
      if (side) return project(side, channel, host);
      const [then, otherwise] = [project(step.then, channel), project(step.otherwise, channel)];
      return then.length + otherwise.length > 0 ? [{ ...step, then, otherwise }] : [];
    }
    if (holdsHost(step.steps)) return project(step.steps, channel, host);
    const inside = project(step.steps, channel);
    return hasReads(inside) ? [{ ...step, steps: inside }] : step.kind === "group" ? inside : [];
  });
}

/** The steps on `main`, with those on other channels moved into the reads that hold their bytes. */
export function nestChannels(steps: Step[], main: Channel, reached: Set<Channel>): Step[] {
  function nest(channel: Channel, within: Channel[], host?: Read): Step[] {
    reached.add(channel);
    const own = project(steps, channel, host);
    for (const read of readsOf(own)) {
      if (!read.opens || read.inner || within.includes(read.opens)) continue;
      const inner = nest(read.opens, [...within, read.opens], read);
      if (hasReads(inner)) read.inner = inner;
    }
    return own;
  }
  return nest(main, [main]);
}
