import type { MenuEntry } from "../common/Menu.tsx";
import { useCapture } from "../state/capture.ts";
import { useWork } from "../state/work.ts";
import { composeMessage, saveStream } from "./actions.ts";

/** For the Export menu. */
export function useExportEntries(): MenuEntry[] {
  const hasCapture = useCapture(({ capture }) => capture !== undefined);
  const hasLayout = useWork(({ layout }) => layout.fields.length > 0);
  return [
    { label: "Save the bytes as a new file", separated: true, run: saveStream, disabled: !hasCapture },
    { label: "Compose a message", run: composeMessage, disabled: !hasLayout },
  ];
}
