import type { ReactNode } from "react";
import type { Splice } from "../../encode/splices.ts";
import { Menu } from "../common/Menu.tsx";
import { useStatus } from "../engine/client.ts";
import { useHasCapture } from "../state/capture.ts";
import { notifyError } from "../state/notices.ts";
import { clearSelection, selectFrame, useSelection } from "../state/selection.ts";
import { addEdit } from "../state/work.ts";
import { editService } from "./actions.ts";

async function change(splices: Promise<Splice[]>, thenSelect: number): Promise<void> {
  try {
    addEdit(await splices);
    // The edit reaches the worker at the end of this turn, and the frame exists only then.
    await Promise.resolve();
    if (thenSelect >= 0) await selectFrame(thenSelect);
    else clearSelection();
  } catch (error) {
    notifyError(error);
  }
}

export function FrameActions(): ReactNode {
  const selected = useSelection((selection) => selection.frame);
  const frames = useStatus((status) => status.frames);
  const hasFrames = useStatus((status) => status.hasFrames);
  const hasCapture = useHasCapture();
  if (!hasFrames || !hasCapture) return null;
  const frame = selected ?? frames - 1;
  const disabled = selected === undefined;
  const entries = [
    { label: "Add a frame", run: () => change(editService.addFrame(frame < 0 ? undefined : frame), frame + 1) },
    { label: "Copy the frame", disabled, run: () => change(editService.duplicateFrame(frame), frame + 1) },
    {
      label: "Delete the frame",
      disabled,
      run: () => change(editService.removeFrame(frame), Math.min(frame, frames - 2)),
    },
  ];
  return <Menu label="Edit" className="button quiet small" entries={entries} />;
}
