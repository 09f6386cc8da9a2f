import { notifyError } from "../state/notices.ts";
import { usePanels } from "../state/panels.ts";
import { clearSelection, selectBytes, useSelection } from "../state/selection.ts";
import { addEdit, useWork } from "../state/work.ts";

/** The first digit of a byte that is being typed, and the edit that it made. */
let halfTyped: { high: number; edit: unknown; serial: number } | undefined;

function isEditable(): boolean {
  const { inside } = useSelection.getState();
  if (inside) notifyError(`The ${inside.label} bytes cannot be typed over. Edit a value, or go back to the capture.`);
  return !inside;
}

/** Puts `insert` in the place of `remove` bytes, and selects it; after a deletion, the byte that moved up. */
export function spliceBytes(offset: number, remove: number, insert: Uint8Array, length: number): void {
  if (!isEditable()) return;
  addEdit([{ offset, remove, insert }]);
  const left = length - remove + insert.length;
  const start = Math.min(offset, left - 1);
  if (left > 0) void selectBytes(start, start + Math.max(1, insert.length));
  else clearSelection();
}

function typeDigit(digit: number, caret: number, length: number): void {
  if (!isEditable()) return;
  const first = halfTyped;
  const completes = first?.serial === useSelection.getState().serial && first.edit === useWork.getState().edits.at(-1);
  const byte = completes ? first.high + digit : 16 * digit;
  addEdit([{ offset: caret, remove: 1, insert: Uint8Array.of(byte) }], completes);
  const next = completes ? Math.min(caret + 1, length - 1) : caret;
  void selectBytes(next, next + 1);
  halfTyped = completes
    ? undefined
    : { high: byte, edit: useWork.getState().edits.at(-1), serial: useSelection.getState().serial };
}

/** True when the key edited the bytes, which keys do only while Edit is on. */
export function handleEditKey(key: string, length: number): boolean {
  const { range, caret } = useSelection.getState();
  if (usePanels.getState().bytesTool !== "edit" || !range || caret === undefined || range.end > length) return false;
  const single = range.end - range.start <= 1;
  if (/^[\da-f]$/i.test(key)) typeDigit(parseInt(key, 16), caret, length);
  else if (key === "Insert") spliceBytes(caret, 0, new Uint8Array(1), length);
  else if (key === "Backspace" && single && caret > 0) spliceBytes(caret - 1, 1, new Uint8Array(0), length);
  else if (key === "Delete" || key === "Backspace")
    spliceBytes(range.start, range.end - range.start, new Uint8Array(0), length);
  else return false;
  return true;
}
