import type { ReactNode } from "react";
import { download, fileStem } from "../common/download.ts";
import { Menu } from "../common/Menu.tsx";
import { layoutService, openLayoutFile, pickFiles } from "../state/intake.ts";
import { useWork } from "../state/work.ts";

async function exportLayout(): Promise<void> {
  const { layout } = useWork.getState();
  download(await layoutService.format(layout), `${fileStem(layout.name, "my")}.layout.json`);
}

/** The right end of the top bar while the inspector is open. */
export function ShareControls(): ReactNode {
  const entries = [
    { label: "Layout as JSON", run: exportLayout },
    { label: "Import a layout…", run: () => pickFiles(([file]) => openLayoutFile(file)) },
  ];
  return <Menu label="Export" entries={entries} />;
}
