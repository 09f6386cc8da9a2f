import { guessLayout, type Guess } from "../../guess/guess-layout.ts";
import type { Layout } from "../../layout/layout.ts";
import { findBuiltIn, suggestBuiltIns } from "../../library/library.ts";
import type { Endpoints } from "../../library/suggest.ts";
import type { Session } from "../session.ts";

const HEAD_BYTES = 1024;

export function builtIns({ stream }: Session, endpoints: Endpoints): { title: string; layout: Layout }[] {
  const fitting = suggestBuiltIns(stream.read(0, HEAD_BYTES), endpoints).flatMap((name) => findBuiltIn(name) ?? []);
  return fitting.map(({ title, layout }) => ({ title, layout }));
}

/** Undefined when it is cancelled. */
export function guess({ tasks, stream }: Session): Promise<{ guess?: Guess } | undefined> {
  function* work(): Generator<number, { guess?: Guess }, void> {
    return { guess: yield* guessLayout(stream) };
  }
  return tasks.run("guess", "Guessing", work());
}
