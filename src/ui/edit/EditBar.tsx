import { Undo2, X } from "lucide-react";
import { useState, type ReactNode } from "react";
import { fromHex } from "../../data/bytes.ts";
import { plural } from "../../data/wording.ts";
import { closeBytesTool } from "../bytes/close-tool.ts";
import { IconButton } from "../common/IconButton.tsx";
import { useStatus } from "../engine/client.ts";
import { useSelection } from "../state/selection.ts";
import { undo, useWork } from "../state/work.ts";
import { saveStream } from "./actions.ts";
import { spliceBytes } from "./byte-edits.ts";

export function EditedNote(): ReactNode {
  const edits = useWork((work) => work.edits.length);
  return (
    <div className="bytes-note" role="note">
      <p>
        {edits > 0
          ? `${plural(edits, "edit")}; your file is untouched.`
          : "Click a byte and type hex digits over it. Your file stays untouched."}
      </p>
      <IconButton icon={Undo2} label="Undo the last change" disabled={edits === 0} onClick={undo} />
      <button className="button small" disabled={edits === 0} onClick={() => void saveStream()}>
        Save as a new file
      </button>
    </div>
  );
}

export function EditBar(): ReactNode {
  const [typed, setTyped] = useState("00");
  const length = useStatus((status) => status.bytes);
  const range = useSelection((selection) => selection.range);
  const valid = /^(\s*[\da-f]{2})+\s*$/i.test(typed);
  const start = Math.min(length, range?.start ?? length);
  const selected = Math.min(length, range?.end ?? length) - start;
  const button = (label: string, enabled: boolean, offset: number, remove: number, hex: string): ReactNode => (
    <button className="button" disabled={!enabled} onClick={() => spliceBytes(offset, remove, fromHex(hex), length)}>
      {label}
    </button>
  );
  return (
    <>
      <div className="bytes-tool is-wrapping" role="group" aria-label="Edit the bytes">
        <input
          className="input mono"
          aria-label="Bytes to write, in hex"
          aria-invalid={!valid}
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        {button("Replace", valid && selected > 0, start, selected, typed)}
        {button("Insert", valid && selected > 0, start, 0, typed)}
        {button("Append", valid, length, 0, typed)}
        {button("Delete", selected > 0, start, selected, "")}
        <span className="error bytes-tool-message" role="alert">
          {!valid && "Type pairs of hex digits."}
        </span>
        <IconButton icon={X} label="Close" onClick={closeBytesTool} />
      </div>
      <EditedNote />
    </>
  );
}
