import { useState, type ReactNode } from "react";
import { OBJECT_CALLS, readBack, writeObjects, type ObjectCall } from "../../../lessons/labs/objects.ts";
import { Bytes, tintOf } from "../Bytes.tsx";
import { Java } from "../Java.tsx";
import { LabTable, ReadBack } from "./LabTable.tsx";

const MOST_CALLS = 12;
const SET_UP = `class Point implements Serializable { static final long serialVersionUID = 1; int x = 1; }
Point p = new Point(); // each call below is flushed`;

export function ObjectLab(): ReactNode {
  const [calls, setCalls] = useState<readonly ObjectCall[]>(["int", "object", "change", "object"]);
  const writes = writeObjects(calls);
  const received = readBack(writes);
  return (
    <div className="course-panel">
      <Java code={SET_UP} label="The sender's object" />
      <div className="row" role="group" aria-label="Add a call">
        {(Object.keys(OBJECT_CALLS) as ObjectCall[]).map((call) => (
          <button
            key={call}
            className="button"
            disabled={calls.length >= MOST_CALLS}
            onClick={() => setCalls([...calls, call])}
          >
            + <code>{OBJECT_CALLS[call].replace(/^out(\.| = )|;$/g, "")}</code>
          </button>
        ))}
        <button className="button quiet" onClick={() => setCalls(calls.slice(0, -1))}>
          Remove the last
        </button>
      </div>
      <LabTable
        headings={["Sender", "Bytes", "The reader gets"]}
        rows={writes.map(({ call, parts }, row) => [
          <code>{OBJECT_CALLS[call]}</code>,
          parts.length > 0 && (
            <div className="lab-parts">
              {parts.map(({ label, bytes }, i) => (
                <span key={label}>
                  <Bytes bytes={bytes} tint={tintOf(i)} most={6} />
                  <span className="muted">{label}</span>
                </span>
              ))}
            </div>
          ),
          received[row].fails ? <ReadBack same={false} text={received[row].text} /> : received[row].text,
        ])}
      />
    </div>
  );
}
