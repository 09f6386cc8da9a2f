import type { MenuEntry } from "../common/Menu.tsx";
import { useHasCapture } from "../state/capture.ts";
import { useHasLayout } from "../state/work.ts";
import { composeMessage, saveStream } from "./actions.ts";

/** For the Export menu. */
export function useExportEntries(): MenuEntry[] {
  const hasCapture = useHasCapture();
  const hasLayout = useHasLayout();
  return [
    { label: "Save the bytes as a new file", separated: true, run: saveStream, disabled: !hasCapture },
    { label: "Compose a message", run: composeMessage, disabled: !hasLayout },
  ];
}
