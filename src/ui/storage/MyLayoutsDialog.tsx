import { useRef, useState, type FormEvent, type ReactNode } from "react";
import { messageOf } from "../../data/input-error.ts";
import { quote } from "../../data/wording.ts";
import { Dialog } from "../common/Dialog.tsx";
import { Prose } from "../common/Prose.tsx";
import { closeDialog } from "../state/panels.ts";
import { useWork } from "../state/work.ts";
import { replaceWork } from "./autosave.ts";
import { storageFault } from "./database.ts";
import { describeLayout } from "./describe-layout.ts";
import { shareService, showParcel } from "./on-screen.ts";
import { deleteLayout, MOST_NAME_CHARACTERS, putLayout, savedLayouts, saveLayout } from "./saved-layouts.ts";
import type { SavedLayout } from "./saved-layouts.ts";
import { SavedRow } from "./SavedRow.tsx";
import { useStored } from "./use-stored.ts";

/** Said inside the dialog, since the page's notices lie behind it. */
interface Outcome {
  readonly text: string;
  readonly isError?: boolean;
  /** What was deleted or replaced. */
  readonly lost?: SavedLayout;
}

export function MyLayoutsDialog(): ReactNode {
  const layout = useWork((work) => work.layout);
  const { value: all, fault, refresh } = useStored(savedLayouts);
  const [typed, setTyped] = useState(layout.name ?? "");
  const [outcome, setOutcome] = useState<Outcome>();
  const nameInput = useRef<HTMLInputElement>(null);
  const name = typed.trim();
  const replacing = all?.find((saved) => saved.name === name);
  const lost = outcome?.lost;

  async function attempt(change: () => Promise<Outcome>): Promise<void> {
    const failed = (error: unknown): Outcome => ({
      text: `${storageFault(error)}, so nothing was changed. Export the layout to keep it.`,
      isError: true,
    });
    const result = await change().catch(failed);
    await refresh();
    setOutcome(result);
  }
  function save(event: FormEvent): void {
    event.preventDefault();
    void attempt(async () => {
      const got = await saveLayout(name, layout, replacing);
      setTyped("");
      nameInput.current?.focus();
      if (got !== name) return { text: `Another tab has just used that name, so this is ${quote(got)}.` };
      return { text: `${replacing ? "Replaced" : "Saved as"} ${quote(name)}.`, lost: replacing };
    });
  }
  const remove = (saved: SavedLayout): Promise<void> =>
    attempt(() => deleteLayout(saved).then(() => ({ text: `Deleted ${quote(saved.name)}.`, lost: saved })));
  const putBack = (saved: SavedLayout): Promise<void> =>
    attempt(async () => ({ text: `It is back as ${quote(await putLayout(saved))}.` }));
  async function open(saved: SavedLayout): Promise<void> {
    try {
      const snapshot = await shareService.checkStored(saved, quote(saved.name));
      closeDialog();
      await replaceWork(() => showParcel({ snapshot }));
    } catch (error) {
      setOutcome({ text: messageOf(error), isError: true });
    }
  }

  return (
    <Dialog title="My layouts">
      {layout.fields.length > 0 && (
        <form className="row save-layout" onSubmit={save}>
          <input
            ref={nameInput}
            className="input"
            aria-label="Name"
            placeholder="A name for the layout on screen"
            maxLength={MOST_NAME_CHARACTERS}
            data-autofocus
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
          />
          <button className="button primary" disabled={name === ""}>
            {replacing ? "Replace" : "Save"}
          </button>
        </form>
      )}
      {all?.length === 0 && <p className="saved-none muted">No layout is saved yet.</p>}
      {all && all.length > 0 && (
        <ul className="saved-list">
          {all.map((saved) => (
            <SavedRow
              key={saved.name}
              title={saved.name}
              detail={describeLayout(saved.layout)}
              saved={saved}
              onOpen={() => open(saved)}
              onDelete={() => remove(saved)}
            />
          ))}
        </ul>
      )}
      <div className="row saved-outcome">
        <p role="status" className={outcome?.isError || fault ? "error" : outcome ? undefined : "muted"}>
          <Prose
            text={
              outcome?.text ??
              (fault
                ? `${fault}, so no layout can be saved here.`
                : "They stay in this browser. Export one to take it elsewhere.")
            }
          />
        </p>
        {lost && (
          <button className="button small" onClick={() => void putBack(lost)}>
            Undo
          </button>
        )}
      </div>
    </Dialog>
  );
}
