import { useState, type ReactNode } from "react";
import { Dialog } from "../common/Dialog.tsx";
import { openText } from "../state/intake.ts";
import { closeDialog } from "../state/panels.ts";

/** Text that was refused is there again next time, to be mended. */
let refused = "";

export function PasteDialog(): ReactNode {
  const [text, setText] = useState(refused);
  function open(): void {
    closeDialog();
    void openText(text).then((isOpen) => (refused = isOpen ? "" : text));
  }
  return (
    <Dialog title="Paste" wide>
      <label className="muted" htmlFor="pasted">
        Hex, a dump from a log or a tool, Base64, an exception message, Java source or a layout
      </label>
      <textarea
        id="pasted"
        className="input mono"
        rows={14}
        wrap="off"
        spellCheck={false}
        data-autofocus
        placeholder="00 00 00 05 00 03 61 64 61"
        value={text}
        onChange={(event) => setText(event.target.value)}
        onKeyDown={(event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && open()}
      />
      <div className="row">
        <button className="button primary" disabled={text.trim() === ""} onClick={open}>
          Read it
        </button>
        <span className="muted">Tip: Ctrl+V works anywhere on the page.</span>
      </div>
    </Dialog>
  );
}
