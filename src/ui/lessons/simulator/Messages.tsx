import { useEffect, useRef, type ReactNode } from "react";
import { formatCount } from "../../../data/wording.ts";
import { showMessage } from "../../../lessons/notation.ts";
import type { Run } from "../../../lessons/simulator/simulate.ts";
import { tintOf } from "../Bytes.tsx";
import { ReadBack } from "../labs/LabTable.tsx";

interface Props {
  readonly run: Run;
  /** How many have been delivered so far. */
  readonly delivered: number;
  readonly ended: boolean;
}

/** The messages received, beside those sent. */
export function Messages({ run, delivered, ended }: Props): ReactNode {
  const { sent, deliveries, intact } = run;
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const row = box.current?.querySelectorAll("tr")[ended ? 0 : delivered];
    if (row) box.current?.scrollTo({ top: row.offsetTop - box.current.clientHeight / 2 });
  }, [delivered, ended]);

  function received(i: number): ReactNode {
    if (i >= delivered)
      return ended && <span className="error">{run.stuck ? "never: the reader is stuck" : "never"}</span>;
    return <ReadBack same={intact[i]} text={showMessage(deliveries[i].message)} />;
  }

  return (
    <div ref={box} className="simulator-messages" role="group" aria-label="Messages" tabIndex={0}>
      <table>
        <thead>
          <tr className="eyebrow">
            <th>Sent: {formatCount(sent.length)}</th>
            <th>Received: {formatCount(delivered)}</th>
          </tr>
        </thead>
        <tbody>
          {Array.from({ length: Math.max(sent.length, delivered) }, (_, i) => (
            <tr key={i}>
              <td>
                {sent[i] && (
                  <span>
                    <span className={`swatch ${tintOf(i)}`} />
                    <code>{showMessage(sent[i])}</code>
                  </span>
                )}
              </td>
              <td>{received(i)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
