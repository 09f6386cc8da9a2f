import type { ByteStream, Gap } from "../data/byte-source.ts";
import { isStackOverflow } from "../data/input-error.ts";
import { LIMITS } from "../data/limits.ts";
import { formatCount, formatOffset, sayMissing } from "../data/wording.ts";
import type { Shape } from "../layout/layout.ts";
import type { Value } from "../layout/value.ts";
import { Cursor, type Inner } from "./cursor.ts";
import { severityOf, type Problem, type ProblemCode } from "./problem.ts";
import type { Sink } from "./sink.ts";
import type { Site } from "./site.ts";

/** One part of a compiled layout. False means "stop": the nearest extent whose end is known takes over. */
export type Step = (m: Machine) => boolean;

/** Called only for problems that are kept, since wording a million of them would be slow. */
export type Describe = () => [message: string, java?: string];

/** A byte range in the stream itself, never in inner bytes. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export const EOF = "java.io.EOFException";
/** In the units of `Machine.work`: for what is read step by step, and not skimmed. */
export const WORK_PER_STEP = 32;
const TOO_IDLE = `The layout takes more than ${formatCount(LIMITS.idleSteps)} steps that read no bytes, so reading ends here.`;

export function gapProblem({ offset, missing, reason }: Gap, path: string): Problem {
  return {
    code: "gap",
    severity: "error",
    offset,
    length: 0,
    path,
    message: `${sayMissing(missing)} here: ${reason}.`,
  };
}

/** All that changes while a layout is read. Without a sink it only checks. */
export class Machine extends Cursor {
  readonly stream: ByteStream;
  sink: Sink | null = null;

  /** Values that expressions name; each use of a type has its own run, from `slotBase`. */
  readonly slots: (Value | undefined)[] = [];
  /** For each slot, the start and end of the bytes that gave it. */
  readonly origins: number[] = [];
  slotBase = 0;
  /** The index in each open repeat, and the site of each open use of a type. */
  readonly indices: number[] = [];
  readonly calls: Site[] = [];
  /** Open extents whose end is known. */
  extents = 0;
  readonly inners: Inner[] = [];
  /** The gap at which the outermost extent ends. */
  gap?: Gap;
  idleSteps = 0;
  /** Where the last idle step was taken, and how many there had been on arriving there. */
  idleAt = 0;
  idleBefore = 0;
  /** Bytes that were looked at one by one, and elements read: what a recovery has to ration. */
  work = 0;
  /** Bytes decompressed or unescaped inside the outermost such field. */
  unpackedBytes = 0;
  excessUnpackedBytes = 0;
  /** Where frames read cleanly again, which bounds what is shown of an overlong frame. */
  resumeOffset = (): number => this.end;

  readonly problems: Problem[] = [];
  problemLimit = 0;
  problemCount = 0;
  errorCount = 0;
  /** Where reading stood at the last error. */
  errorPosition = 0;
  /** True once reading has gone on behind a field that a fault left absent, in this unit or in the header. */
  fieldFailed = false;
  /** The shape whose `expect`, `min` or `max` last stopped the reading. */
  brokenRule?: Shape;
  /** Above zero while the remains of a failed field are shown. */
  muted = 0;
  /** How far the last fault wanted to read, when it was that the stream ended; else -1. */
  wantedEnd = -1;
  gapReported = false;
  /** Set when nothing behind this frame should be read. */
  fatal = false;

  constructor(stream: ByteStream, windowBytes: number) {
    super(stream, windowBytes);
    this.stream = stream;
  }

  /** The stream offset for an offset in the bytes being read. */
  wire(offset: number): number {
    for (let i = this.inners.length - 1; i >= 0; i--) offset = this.inners[i].locate(offset);
    return offset;
  }

  span(start: number, end: number): Span {
    return { start: this.wire(start), end: this.wire(end) };
  }

  store(slot: number, value: Value, start: number, end: number): void {
    const at = this.slotBase + slot;
    this.slots[at] = value;
    this.origins[2 * at] = this.wire(start);
    this.origins[2 * at + 1] = this.wire(end);
  }

  originOf(slot: number): Span {
    const at = 2 * (this.slotBase + slot);
    return { start: this.origins[at], end: this.origins[at + 1] };
  }

  /** Makes room up to `count`, so that the arrays never get holes. */
  reserveSlots(count: number): void {
    while (this.slots.length < count) {
      this.slots.push(undefined);
      this.origins.push(0.5, 0.5);
    }
  }

  /** Reads `inner` as the extent. */
  readInner(inner: Inner, step: Step): boolean {
    this.sink?.enterInner(inner);
    this.inners.push(inner);
    this.extents++;
    const going = this.within(inner.source, () => step(this));
    this.extents--;
    this.inners.pop();
    this.sink?.leaveInner();
    return going;
  }

  pathOf(site: Site): string {
    let repeat = 0;
    const template = [...this.calls, site].map((part) => part.template).join("");
    return template.replaceAll("[]", () => `[${this.indices[repeat++] ?? ""}]`).replace(/^\./, "");
  }

  /** Always false, so that a step that stops can return it. */
  report(site: Site, code: ProblemCode, at: Span, describe: Describe): false {
    return this.record(code, () => {
      const [message, java] = describe();
      const inner = this.inners.at(-1);
      const where = inner ? ` This is near ${formatOffset(this.position)} in the ${inner.label} bytes.` : "";
      const place = { offset: at.start, length: Math.max(0, at.end - at.start), path: this.pathOf(site) };
      return { code, severity: severityOf(code), ...place, message: message + where, ...(java && { java }) };
    });
  }

  /** For a fault that is only that the bytes ended before `wantedEnd`. If a gap ended them, the gap is the fault. */
  reportEnded(site: Site, code: ProblemCode, at: Span, wantedEnd: number, describe: Describe): false {
    const { gap } = this;
    const atStreamEnd = this.extents === 0 && this.muted === 0;
    if (atStreamEnd && gap && (gap.missing === 0 || wantedEnd <= this.stream.length + gap.missing + 2 ** 20)) {
      this.gapReported = true;
      return this.record("gap", () => gapProblem(gap, this.pathOf(site)));
    }
    this.report(site, code, at, describe);
    if (atStreamEnd) this.wantedEnd = wantedEnd;
    return false;
  }

  record(code: ProblemCode, make: () => Problem): false {
    if (this.muted > 0) return false;
    this.problemCount++;
    this.wantedEnd = -1;
    if (severityOf(code) === "error") {
      this.errorCount++;
      this.errorPosition = this.wire(this.position);
    }
    if (this.problems.length < this.problemLimit) {
      const problem = make();
      this.problems.push(problem);
      this.sink?.problem(problem);
    }
    return false;
  }

  /** Runs a top-level step. A layout can nest so deeply within the stated limits that the stack still overflows. */
  guarded(site: Site, step: Step): boolean {
    const { sink, end, muted } = this;
    const repeats = this.indices.length;
    try {
      return step(this);
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      Object.assign(this, { sink, muted, extents: 0, slotBase: 0, fatal: false });
      this.calls.length = this.inners.length = 0;
      this.indices.length = repeats;
      this.setEnd(end);
      sink?.unwind();
      return this.abandon(site, "The data is nested too deeply to read.");
    }
  }

  /** Ends all reading with a `limit` problem, which is told even among the remains of a failed field. */
  abandon(site: Site, message: string): false {
    if (this.fatal) return false;
    const { muted } = this;
    this.fatal = true;
    this.muted = 0;
    this.report(site, "limit", this.span(this.position, this.position), () => [message]);
    this.muted = muted;
    return false;
  }

  /** Counts steps that consumed nothing. False once there have been too many. */
  idle(site: Site, steps: number): boolean {
    const reached = this.position + this.wire(this.position);
    if (reached !== this.idleAt) {
      this.idleAt = reached;
      this.idleBefore = this.idleSteps;
    }
    this.idleSteps += steps;
    this.work += WORK_PER_STEP * steps;
    const excess = this.idleSteps - Math.min(this.idleBefore, LIMITS.idleStepsPerByte * reached);
    return excess <= LIMITS.idleSteps || this.abandon(site, TOO_IDLE);
  }
}
