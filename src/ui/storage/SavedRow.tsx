import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { inert } from "../../data/wording.ts";
import { SNAPSHOT_VERSION } from "../../layout/sharing/snapshot.ts";
import { IconButton } from "../common/IconButton.tsx";
import "./storage.css";

interface Props {
  readonly title: string;
  readonly detail: string;
  readonly saved: { readonly version: number; readonly savedAt: number };
  readonly onOpen: () => unknown;
  /** Absent where it may not be deleted. */
  readonly onDelete?: () => unknown;
}

function when(time: number): string {
  const date = new Date(time);
  return date.toDateString() === new Date().toDateString()
    ? date.toLocaleTimeString(undefined, { timeStyle: "short" })
    : date.toLocaleDateString(undefined, { dateStyle: "medium" });
}

export function SavedRow({ title, detail, saved, onOpen, onDelete }: Props): ReactNode {
  return (
    <li className="saved-row">
      <button className="saved-open" onClick={onOpen}>
        <strong className="ellipsis">{inert(title)}</strong>
        <span className="muted ellipsis">
          {saved.version > SNAPSHOT_VERSION ? "saved by a newer readFully" : inert(detail)}
        </span>
        <span className="muted saved-time">{when(saved.savedAt)}</span>
      </button>
      <IconButton icon={Trash2} label={`Delete ${inert(title)}`} disabled={!onDelete} onClick={onDelete} />
    </li>
  );
}
