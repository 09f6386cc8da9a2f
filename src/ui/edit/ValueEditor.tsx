import { useState, type KeyboardEvent, type ReactNode } from "react";
import { messageOf } from "../../data/input-error.ts";
import type { ValueAddress } from "../../worker/services/edit.ts";
import { Prose } from "../common/Prose.tsx";
import { addEdit } from "../state/work.ts";
import { editService } from "./actions.ts";

export interface Editing {
  readonly id: string;
  readonly name: string;
  readonly address: ValueAddress;
  readonly text: string;
}

interface Props {
  readonly editing: Editing;
  readonly done: () => void;
}

/** Enter writes the value, and Escape leaves it. A value that is refused stays in the box beside the reason. */
export function ValueEditor({ editing: { name, address, text }, done }: Props): ReactNode {
  const [typed, setTyped] = useState(text);
  const [refusal, setRefusal] = useState<string>();

  async function write(): Promise<void> {
    try {
      if (typed !== text) addEdit(await editService.setValue(address, typed));
      done();
    } catch (error) {
      setRefusal(messageOf(error));
    }
  }
  function handleKey(event: KeyboardEvent): void {
    event.stopPropagation();
    if (event.key === "Escape") done();
    if (event.key === "Enter") void write();
  }

  return (
    <div
      className="value-editor"
      onClick={(event) => event.stopPropagation()}
      onDoubleClick={(event) => event.stopPropagation()}
    >
      <input
        className="input mono"
        aria-label={`New value of ${name}`}
        aria-invalid={refusal !== undefined}
        autoFocus
        spellCheck={false}
        value={typed}
        onFocus={(event) => event.target.select()}
        onChange={(event) => setTyped(event.target.value)}
        onKeyDown={handleKey}
      />
      <button className="button primary" onClick={() => void write()} onKeyDown={(event) => event.stopPropagation()}>
        Write
      </button>
      {refusal && (
        <p className="error" role="alert">
          <Prose text={refusal} />
        </p>
      )}
    </div>
  );
}
