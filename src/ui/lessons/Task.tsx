import { Check, X } from "lucide-react";
import { useState, type FormEvent, type KeyboardEvent, type ReactNode } from "react";
import { messageOf } from "../../data/input-error.ts";
import type { Attempt, Verdict } from "../../lessons/exercise.ts";
import { Prose } from "../common/Prose.tsx";
import { openBytes, useCapture } from "../state/capture.ts";
import { notify } from "../state/notices.ts";
import { markSolved, useProgress } from "./progress.ts";

interface Props {
  readonly id: string;
  readonly task: string;
  readonly hint: string;
  /** A verdict is shown only while this is the answer that it was given for. */
  readonly answer: unknown;
  check(): Verdict;
  /** May throw an InputError. */
  attempt(): Attempt;
  readonly children: ReactNode;
  readonly moreButtons?: ReactNode;
  readonly after?: ReactNode;
}

const drafts = new Map<string, unknown>();

/** State that outlasts a visit to the inspector or to another lesson. */
export function useDraft<Answer>(id: string, initial: Answer): [Answer, (answer: Answer) => void] {
  const [answer, setAnswer] = useState(drafts.has(id) ? (drafts.get(id) as Answer) : initial);
  function keep(next: Answer): void {
    drafts.set(id, next);
    setAnswer(next);
  }
  return [answer, keep];
}

async function inspect(name: string, { bytes, layout }: Attempt): Promise<void> {
  const address = location.hash;
  await openBytes(name, bytes, layout);
  if (useCapture.getState().capture?.file.name !== name) return;
  notify("This is the exercise. Your answer is kept.", {
    label: "Back to the lesson",
    run: () => location.assign(address),
  });
}

/** The frame of every exercise: the task, the answer's controls, the hint and the verdict. */
export function Task({ id, task, hint, answer, check, attempt, children, moreButtons, after }: Props): ReactNode {
  const solved = useProgress((progress) => progress.solved.includes(id));
  const [judged, setJudged] = useState<Verdict & { answer: unknown }>();
  const [hinting, setHinting] = useState(false);
  const verdict = judged?.answer === answer ? judged : undefined;

  function submit(event: FormEvent): void {
    event.preventDefault();
    const outcome = check();
    setJudged({ ...outcome, answer });
    if (outcome.passed) markSolved(id);
  }

  function open(): void {
    try {
      void inspect(`exercise-${id}.bin`, attempt());
    } catch (error) {
      setJudged({ passed: false, says: messageOf(error), answer });
    }
  }

  function submitOnCtrlEnter(event: KeyboardEvent): void {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) submit(event);
  }

  return (
    <form className="course-panel exercise" onSubmit={submit} onKeyDown={submitOnCtrlEnter}>
      <p className="exercise-task">
        <Prose text={task} />
      </p>
      {children}
      <div className="row">
        <button className="button primary">Check</button>
        <button type="button" className="button" aria-expanded={hinting} onClick={() => setHinting(!hinting)}>
          Hint
        </button>
        {moreButtons}
        <button type="button" className="button" onClick={open}>
          Open in the inspector
        </button>
        {solved && (
          <span className="exercise-solved success">
            <Check aria-hidden /> Solved
          </span>
        )}
      </div>
      {hinting && (
        <p className="exercise-note">
          <Prose text={hint} />
        </p>
      )}
      <div role="status" className="exercise-status">
        {verdict && (
          <p className="exercise-note" data-passed={verdict.passed}>
            <strong className={verdict.passed ? "success" : "error"}>
              {verdict.passed ? <Check aria-hidden /> : <X aria-hidden />} {verdict.passed ? "Right." : "Not yet."}
            </strong>{" "}
            <Prose text={verdict.says} />
          </p>
        )}
      </div>
      {after}
    </form>
  );
}
