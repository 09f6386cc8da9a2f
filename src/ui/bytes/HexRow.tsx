import type { ReactNode } from "react";
import { Mark, type Painted } from "../../decode/detail/marks.ts";
import type { Selection } from "../state/selection.ts";
import { printable } from "./printable.ts";

interface Props {
  readonly start: number;
  readonly width: number;
  readonly digits: number;
  readonly painted: Painted;
  readonly selection: Pick<Selection, "range" | "caret" | "field">;
}

const MARK_CLASSES = Object.entries(Mark).map(
  ([name, bit]) => [bit, name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)] as const,
);
const holds = (range: Selection["range"], offset: number): boolean =>
  range !== undefined && offset >= range.start && offset < range.end;

export const cellId = (offset: number): string => `byte-${offset}`;

export function HexRow({ start, width, digits, painted, selection }: Props): ReactNode {
  const hex: ReactNode[] = [];
  const text: ReactNode[] = [];
  for (let column = 0; column < width; column++) {
    const offset = start + column;
    const at = offset - painted.from;
    const byte = painted.bytes[at];
    if (byte === undefined) break;
    const selected = holds(selection.range, offset);
    let classes = `byte colour-${painted.colours[at]}`;
    for (const [bit, name] of MARK_CLASSES) if (painted.marks[at] & bit) classes += ` is-${name}`;
    if (selected) classes += " is-selected";
    else if (holds(selection.field, offset)) classes += " is-in-field";
    if (offset === selection.caret) classes += " is-caret";
    hex.push(
      <span
        key={column}
        id={cellId(offset)}
        role="gridcell"
        aria-selected={selected}
        className={classes}
        data-offset={offset}
      >
        {byte.toString(16).toUpperCase().padStart(2, "0")}
      </span>,
    );
    text.push(
      <span key={column} className={classes} data-offset={offset}>
        {printable(byte)}
      </span>,
    );
  }
  return (
    <div className="hex-row" role="row" aria-rowindex={start / width + 1}>
      <span className="hex-offset" role="rowheader">
        {start.toString(16).toUpperCase().padStart(digits, "0")}
      </span>
      <span className="hex-bytes" role="none">
        {hex}
      </span>
      <span className="hex-text" aria-hidden>
        {text}
      </span>
    </div>
  );
}
