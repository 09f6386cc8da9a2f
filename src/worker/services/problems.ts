import { placeAt, placeOfPath, type Place } from "../../decode/detail/place.ts";
import type { Problem } from "../../decode/problem.ts";
import type { Session } from "../session.ts";

export interface ProblemMark {
  /** How far into the stream, 0 to 1. */
  readonly at: number;
  readonly severity: Problem["severity"];
}

const MARK_BANDS = 300;

const problemsOf = ({ inspection }: Session): Problem[] => inspection.checker.result.problems;

export function list(session: Session, from: number, count: number): { from: number; problems: Problem[] } {
  return { from, problems: problemsOf(session).slice(from, from + count) };
}

/** The index of the first problem that covers the byte, or else of the first in the frame. */
export function indexAt(session: Session, offset: number, frame: number | undefined): number | undefined {
  const problems = problemsOf(session);
  const covering = problems.findIndex(
    (problem) => problem.offset <= offset && offset < problem.offset + Math.max(1, problem.length),
  );
  const index =
    covering >= 0 || frame === undefined ? covering : problems.findIndex((problem) => problem.frame?.index === frame);
  return index < 0 ? undefined : index;
}

export function place(session: Session, index: number): { problem: Problem; place: Place } | undefined {
  const problem = problemsOf(session)[index];
  if (!problem) return undefined;
  const frame = problem.frame?.index;
  const atOffset = placeAt(session.inspection, problem.offset);
  const inFrame = atOffset.path !== undefined && atOffset.frame === frame;
  return { problem, place: inFrame ? atOffset : placeOfPath(session.inspection, problem.path, frame) };
}

/** At most one for each band of the scrollbar; an error hides a warning. */
export function marks(session: Session): ProblemMark[] {
  const bands = new Map<number, Problem["severity"]>();
  for (const { offset, severity } of problemsOf(session)) {
    const band = Math.floor((MARK_BANDS * offset) / Math.max(1, session.stream.length));
    if (bands.get(band) !== "error") bands.set(band, severity);
  }
  return Array.from(bands, ([band, severity]) => ({ at: band / MARK_BANDS, severity }));
}
