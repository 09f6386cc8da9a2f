import type { Capture } from "../capture/capture.ts";
import { memorySource, type ByteStream } from "../data/byte-source.ts";
import { messageOf } from "../data/input-error.ts";
import { Inspection } from "../decode/detail/inspection.ts";
import { EMPTY_LAYOUT, type Layout } from "../layout/layout.ts";
import { Tasks, type TaskStatus } from "./tasks.ts";

export interface Status {
  /** Rises whenever the bytes or the layout change. */
  readonly revision: number;
  readonly bytes: number;
  readonly hasFrames: boolean;
  /** The counts are those found so far, until the check is "done". */
  readonly check: "running" | "done" | "cancelled";
  readonly checkedBytes: number;
  readonly frames: number;
  readonly cleanFrames: number;
  readonly problemCount: number;
  /** False while all problems are warnings. */
  readonly hasErrors: boolean;
  /** How many problems can be listed. */
  readonly problemsKept: number;
  readonly tasks: readonly TaskStatus[];
  /** Why the check could not go on. */
  readonly failure?: string;
}

export const OPENING = "open";
const STATUS_INTERVAL_MS = 80;

/** What the worker holds between calls. Each function of a service gets it as its first argument. */
export class Session {
  capture?: Capture;
  inspection = new Inspection(EMPTY_LAYOUT, memorySource(new Uint8Array(0)));
  revision = 0;
  readonly tasks = new Tasks(() => this.reportSoon());
  /** Settles when the check of this revision ends, however it ends. */
  checked: Promise<void> = Promise.resolve();
  private check: Status["check"] = "done";
  private failure?: string;
  private timer?: ReturnType<typeof setTimeout>;
  private readonly listener: (status: Status) => void;

  constructor(listener: (status: Status) => void) {
    this.listener = listener;
  }

  get stream(): ByteStream {
    return this.inspection.stream;
  }

  get layout(): Layout {
    return this.inspection.program.layout;
  }

  /** Drops the work on the old bytes or layout, and starts to check the new. */
  inspect(layout: Layout, stream: ByteStream): void {
    this.inspection = new Inspection(layout, stream);
    const revision = ++this.revision;
    this.tasks.cancelAllBut(OPENING);
    this.check = "running";
    this.failure = undefined;
    const ended = (check: Status["check"], failure?: string): void => {
      if (revision !== this.revision) return;
      this.check = check;
      this.failure = failure;
      this.report();
    };
    this.checked = this.tasks.run("check", "Checking", this.inspection.checker.run()).then(
      (result) => ended(result ? "done" : "cancelled"),
      (error: unknown) => ended("cancelled", messageOf(error)),
    );
    if (this.tasks.statuses.some(({ name }) => name === "check")) this.report();
  }

  private reportSoon(): void {
    this.timer ??= setTimeout(() => this.report(), STATUS_INTERVAL_MS);
  }

  private report(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { revision, check, failure, inspection } = this;
    const { problems, ...counts } = inspection.checker.result;
    const checkedBytes = inspection.checker.walker.m.position;
    const hasFrames = inspection.program.frames !== undefined;
    this.listener({
      ...counts,
      revision,
      check,
      failure,
      hasFrames,
      checkedBytes,
      hasErrors: problems.some(({ severity }) => severity === "error"),
      problemsKept: problems.length,
      tasks: this.tasks.statuses,
    });
  }
}
