import { Bookmark } from "lucide-react";
import { useState, type ReactNode } from "react";
import { formatSize } from "../../data/wording.ts";
import { notify, notifyError } from "../state/notices.ts";
import { readOne, storageFault, write } from "./database.ts";
import { describeLayout } from "./describe-layout.ts";
import { showMyLayouts } from "./dialogs.ts";
import { resumeWork } from "./resume.ts";
import { savedLayouts } from "./saved-layouts.ts";
import { deleteWork, savedWork, type SavedWork } from "./saved-work.ts";
import { SavedRow } from "./SavedRow.tsx";
import { idsInUse } from "./tab.ts";
import { useStored } from "./use-stored.ts";

const SHOWN_AT_FIRST = 3;

async function readRecent(): Promise<{ recent: SavedWork[]; inUse: Set<string>; hasLayouts: boolean }> {
  const [recent, layouts] = await Promise.all([savedWork(), savedLayouts()]);
  return { recent, inUse: await idsInUse(), hasLayouts: layouts.length > 0 };
}

async function remove(work: SavedWork, refresh: () => Promise<void>): Promise<void> {
  const failed = (error: unknown): void => notifyError(`${storageFault(error)}, so that could not be done.`);
  try {
    const bytes = await readOne("capture", work.id);
    await deleteWork(work.id);
    const putBack = (): Promise<void> =>
      Promise.all([write("work", work.id, work), write("capture", work.id, bytes)]).then(refresh, failed);
    notify("Deleted from this browser.", { label: "Undo", run: putBack });
  } catch (error) {
    failed(error);
  }
  await refresh();
}

function detailOf({ capture, layout }: SavedWork, isInUse: boolean): string {
  const parts = [isInUse && "open in another tab", capture && formatSize(capture.size), describeLayout(layout)];
  return parts.filter(Boolean).join(" · ");
}

/** On the start screen. A first visit shows none of it. */
export function RecentWork(): ReactNode {
  const { value, refresh } = useStored(readRecent);
  const [showsAll, setShowsAll] = useState(false);
  if (!value || (value.recent.length === 0 && !value.hasLayouts)) return null;
  const { recent, inUse, hasLayouts } = value;
  return (
    <section className="recent" aria-label="Recent work">
      <div className="row">
        <h2 className="eyebrow">Recent work</h2>
        {recent.length > SHOWN_AT_FIRST && (
          <button className="button quiet small" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
            {showsAll ? "Show fewer" : `Show all ${recent.length}`}
          </button>
        )}
        {hasLayouts && (
          <button className="button quiet small" onClick={showMyLayouts}>
            <Bookmark aria-hidden /> My layouts
          </button>
        )}
      </div>
      {recent.length > 0 && (
        <ul className="saved-list">
          {recent.slice(0, showsAll ? undefined : SHOWN_AT_FIRST).map((work) => (
            <SavedRow
              key={work.id}
              title={String(work.capture?.name ?? work.layout?.name ?? (work.javaSource ? "Java source" : "Layout"))}
              detail={detailOf(work, inUse.has(work.id))}
              saved={work}
              onOpen={() => resumeWork(work.id)}
              onDelete={inUse.has(work.id) ? undefined : () => remove(work, refresh)}
            />
          ))}
        </ul>
      )}
    </section>
  );
}
