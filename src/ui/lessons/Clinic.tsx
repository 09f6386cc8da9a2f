import { useMemo, useState, type ReactNode } from "react";
import { examine, PATIENTS, SUSPECTS, type Patient } from "../../lessons/course/clinic.ts";
import { describeProblem, type Verdict } from "../../lessons/exercise.ts";
import { lessonFor } from "../../lessons/lesson-links.ts";
import { Prose } from "../common/Prose.tsx";
import { ByteGrid } from "./Bytes.tsx";
import { Java } from "./Java.tsx";
import { Task, useDraft } from "./Task.tsx";

/** A bad length's range runs on over all that was skipped, and only its opening tells anything. */
const MOST_MARKED = 4;

function BrokenCapture({ patient, number }: { readonly patient: Patient; readonly number: number }): ReactNode {
  const { id, title, complaint, hint, java, bytes } = patient;
  const { problem, cause } = useMemo(() => examine(patient), [patient]);
  const [suspect, setSuspect] = useDraft(id, "");
  const [revealed, setRevealed] = useState(false);
  const lesson = lessonFor(cause.id);
  const mend = cause.java.writer ?? cause.java.reader;

  function check(): Verdict {
    if (suspect === cause.id) return { passed: true, says: cause.message };
    return { passed: false, says: suspect ? "The bytes point to another cause." : "Choose a cause first." };
  }

  const reveal = (
    <button type="button" className="button" aria-expanded={revealed} onClick={() => setRevealed(!revealed)}>
      Show the cause
    </button>
  );
  const explanation = revealed && (
    <div className="exercise-note column">
      <p>
        <strong>{cause.title}.</strong> <Prose text={cause.message} /> See <a href={lesson.address}>{lesson.title}</a>.
      </p>
      {mend && <Java code={mend} label="The Java that mends it" />}
    </div>
  );

  return (
    <section className="column" aria-labelledby={`${id}-title`}>
      <h2 id={`${id}-title`}>
        {number}. {title}
      </h2>
      <Task
        {...{ id, hint, check }}
        task={complaint}
        answer={suspect}
        attempt={() => patient}
        moreButtons={reveal}
        after={explanation}
      >
        <Java code={java} label="The reader" />
        <ByteGrid bytes={bytes} marked={{ offset: problem.offset, length: Math.min(MOST_MARKED, problem.length) }} />
        <p className="error">
          <Prose text={describeProblem(problem)} />
        </p>
        <label className="course-field">
          <span className="eyebrow">Your diagnosis</span>
          <select className="input" value={suspect} onChange={({ target }) => setSuspect(target.value)}>
            <option value="">Choose a cause…</option>
            {Object.entries(SUSPECTS).map(([causeId, label]) => (
              <option key={causeId} value={causeId}>
                {label}
              </option>
            ))}
          </select>
        </label>
      </Task>
    </section>
  );
}

export function Clinic(): ReactNode {
  return (
    <>
      <p className="course-prose">
        Five bug reports, each with its reader and the bytes that it choked on. The place where a reader fails is
        marked, but the mistake may lie before it. Name the cause. The inspector would name it for you, so open that
        last.
      </p>
      {PATIENTS.map((patient, i) => (
        <BrokenCapture key={patient.id} patient={patient} number={i + 1} />
      ))}
    </>
  );
}
