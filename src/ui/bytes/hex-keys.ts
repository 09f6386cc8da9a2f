import type { KeyboardEvent } from "react";
import { handleEditKey } from "../edit/byte-edits.ts";
import { selectBytes, useSelection } from "../state/selection.ts";
import { copySelection } from "./copy-forms.ts";

export interface HexGeometry {
  readonly length: number;
  readonly width: number;
  readonly visibleRows: number;
}

/** Moves the caret. With `extend`, the selection reaches from its other end to there. */
export function moveCaret(to: number, extend: boolean): void {
  const { range, caret, inside } = useSelection.getState();
  const anchor = extend && range ? (caret === range.start ? Math.max(range.start, range.end - 1) : range.start) : to;
  void selectBytes(Math.min(anchor, to), Math.max(anchor, to) + 1, to, inside);
}

export function selectWholeField(): void {
  const { field, inside } = useSelection.getState();
  if (field) void selectBytes(field.start, field.end, field.start, inside);
}

function destination(
  key: string,
  caret: number,
  far: boolean,
  { length, width, visibleRows }: HexGeometry,
): number | undefined {
  const rowStart = caret - (caret % width);
  const moves: Partial<Record<string, number>> = {
    ArrowLeft: caret - 1,
    ArrowRight: caret + 1,
    ArrowUp: caret < width ? caret : caret - width,
    ArrowDown: caret + width,
    PageUp: caret - width * visibleRows,
    PageDown: caret + width * visibleRows,
    Home: far ? 0 : rowStart,
    End: far ? length : rowStart + width - 1,
  };
  return moves[key];
}

export function handleHexKey(event: KeyboardEvent, geometry: HexGeometry): void {
  const { caret, inside } = useSelection.getState();
  const command = event.ctrlKey || event.metaKey;
  const to = destination(event.key, caret ?? 0, command, geometry);
  if (geometry.length === 0 || event.altKey) return;
  if (to !== undefined)
    moveCaret(caret === undefined && !command ? 0 : Math.max(0, Math.min(geometry.length - 1, to)), event.shiftKey);
  else if (command && event.key === "a") void selectBytes(0, geometry.length, 0, inside);
  else if (command && event.key === "c") void copySelection("hex");
  else if (event.key === "Enter") selectWholeField();
  else if (command || !handleEditKey(event.key, geometry.length)) return;
  event.preventDefault();
}
