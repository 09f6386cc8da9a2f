import { useMemo, type ReactNode } from "react";
import { formatLayout } from "../../layout/format-layout.ts";
import { attemptOf, checkCuts, checkTyped, transmissionOf } from "../../lessons/exercise.ts";
import type { BytesExercise, CutsExercise, LayoutExercise } from "../../lessons/exercise.ts";
import type { Cuts } from "../../lessons/simulator/cuts.ts";
import { RECEIVERS } from "../../lessons/simulator/readers.ts";
import { simulate } from "../../lessons/simulator/simulate.ts";
import { ByteGrid } from "./Bytes.tsx";
import { Java } from "./Java.tsx";
import { Lanes } from "./simulator/Lanes.tsx";
import { CuttingHelp } from "./simulator/Simulator.tsx";
import { Messages } from "./simulator/Messages.tsx";
import { Task, useDraft } from "./Task.tsx";

const MOST_TYPED = 4000;

export function TypedTask({ id, exercise }: { id: string; exercise: BytesExercise | LayoutExercise }): ReactNode {
  const isLayout = exercise.kind === "layout";
  const starter = isLayout ? formatLayout(exercise.starter).trimEnd() : exercise.starter;
  const given = isLayout ? exercise.bytes : exercise.given;
  const [typed, setTyped] = useDraft(id, starter);
  const reset = starter !== "" && typed !== starter && (
    <button type="button" className="button" onClick={() => setTyped(starter)}>
      Start again
    </button>
  );
  return (
    <Task
      {...{ id, task: exercise.task, hint: exercise.hint, answer: typed, moreButtons: reset }}
      check={() => checkTyped(exercise, typed)}
      attempt={() => attemptOf(exercise, typed)}
    >
      {!isLayout && <Java code={exercise.java} label="The exercise's Java" />}
      {given && <ByteGrid bytes={given} />}
      <label className="course-field">
        <span className="eyebrow">{isLayout ? "Your layout" : "Your bytes, in hex"}</span>
        <textarea
          className="input mono"
          rows={Math.max(2, starter.split("\n").length + 1)}
          maxLength={MOST_TYPED}
          spellCheck={false}
          autoCapitalize="off"
          autoCorrect="off"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
      </label>
    </Task>
  );
}

const NO_CUTS: Cuts = [];

export function CutsTask({ id, exercise }: { id: string; exercise: CutsExercise }): ReactNode {
  const [cuts, setCuts] = useDraft(id, NO_CUTS);
  const reader = RECEIVERS[exercise.reader];
  const sent = useMemo(() => transmissionOf(exercise), [exercise]);
  const run = useMemo(() => simulate(reader, sent, cuts, false), [reader, sent, cuts]);
  return (
    <Task
      {...{ id, task: exercise.task, hint: exercise.hint, answer: cuts }}
      check={() => checkCuts(exercise, cuts)}
      attempt={() => ({ bytes: sent.bytes, layout: reader.sender.layout })}
    >
      <Lanes sent={sent} cuts={cuts} onCuts={setCuts} reads={run.reads} arrived={sent.bytes.length} />
      <CuttingHelp />
      <div className="simulator-halves">
        <Java code={reader.java} label="The exercise's Java" />
        <Messages run={run} delivered={run.deliveries.length} ended />
      </div>
    </Task>
  );
}
