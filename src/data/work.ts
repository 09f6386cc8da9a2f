/**
 * Long work that its caller advances. It yields its progress, 0 to 1, every few milliseconds, so that the caller can
 * report it, do something else, or drop the work.
 */
export type Work<Result> = Generator<number, Result, void>;

export function complete<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
