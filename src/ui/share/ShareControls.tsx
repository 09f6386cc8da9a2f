import { Bookmark, House } from "lucide-react";
import { lazy, type ReactNode } from "react";
import { download, fileStem } from "../common/download.ts";
import { IconButton } from "../common/IconButton.tsx";
import { Menu, type MenuEntry } from "../common/Menu.tsx";
import { useExportEntries } from "../edit/export-entries.ts";
import { layoutService, openLayoutFile, pickFiles } from "../state/intake.ts";
import { notifyError } from "../state/notices.ts";
import { openDialog } from "../state/panels.ts";
import { useWork } from "../state/work.ts";
import { showMyLayouts } from "../storage/dialogs.ts";
import { closeWork } from "../storage/resume.ts";
import { CODE_TARGETS, TARGET_NAMES } from "./code-targets.ts";
import "./share.css";

const ShareDialog = lazy(async () => ({ default: (await import("./ShareDialog.tsx")).ShareDialog }));
const CodeDialog = lazy(async () => ({ default: (await import("./CodeDialog.tsx")).CodeDialog }));

async function exportLayout(): Promise<void> {
  const { layout } = useWork.getState();
  download(await layoutService.format(layout), `${fileStem(layout.name, "my")}.layout.json`);
}

/** The right end of the top bar while the inspector is open. */
export function ShareControls(): ReactNode {
  const disabled = useWork(({ layout }) => layout.fields.length === 0);
  const entries: MenuEntry[] = [
    { label: "Layout as JSON", disabled, run: () => exportLayout().catch(notifyError) },
    ...TARGET_NAMES.map((target) => ({
      label: `${CODE_TARGETS[target].label}…`,
      disabled,
      run: () => openDialog(() => <CodeDialog first={target} />),
    })),
    ...useExportEntries(),
    {
      label: "Import a layout…",
      separated: true,
      run: () => pickFiles(([file]) => openLayoutFile(file).catch(notifyError)),
    },
    { label: "My layouts…", run: showMyLayouts },
    { label: "Close this work", run: closeWork },
  ];
  return (
    <>
      <span className="wide-only share-icons">
        <IconButton icon={Bookmark} label="My layouts" onClick={showMyLayouts} />
        <IconButton icon={House} label="Start screen" onClick={() => void closeWork()} />
      </span>
      <Menu label="Export" entries={entries} />
      <button className="button primary" onClick={() => openDialog(ShareDialog)}>
        Share
      </button>
    </>
  );
}
