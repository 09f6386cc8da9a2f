import { useRef, useState, type DOMAttributes, type KeyboardEvent, type PointerEvent } from "react";
import { moveCut, toggleCut, type Cuts } from "../../../lessons/simulator/cuts.ts";

interface Drag {
  /** The cuts when it began, so that a cut dragged past another leaves that one standing. */
  readonly cuts: Cuts;
  readonly from: number;
  at: number;
  moved: boolean;
}

/** The gap between two bytes that is nearest to the pointer. */
function gapAt({ currentTarget, clientX, clientY }: PointerEvent, columns: number): number {
  const rows = [...currentTarget.querySelectorAll(".lane-row")];
  const row = rows.find((one) => clientY <= one.getBoundingClientRect().bottom) ?? rows[rows.length - 1];
  const cells = row.lastElementChild as HTMLElement;
  const { left, width } = cells.getBoundingClientRect();
  return Number(cells.dataset.start) + Math.round(columns * Math.max(0, Math.min(1, (clientX - left) / width)));
}

/** Pointer and keyboard on the network lane. The caret is the gap that the keys act on. */
export function useCutting(
  cuts: Cuts,
  total: number,
  columns: number,
  onCuts: (cuts: Cuts) => void,
): { caret: number; handlers: DOMAttributes<HTMLElement> } {
  const [wanted, setCaret] = useState(1);
  const drag = useRef<Drag>(undefined);
  const inside = (gap: number): number => Math.max(1, Math.min(total - 1, gap));
  const caret = inside(wanted);

  function onKeyDown(event: KeyboardEvent): void {
    const moves: Record<string, number | undefined> = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -columns,
      ArrowDown: columns,
      Home: -total,
      End: total,
    };
    const move = moves[event.key];
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (move !== undefined) {
      setCaret(inside(caret + move));
      if (event.shiftKey && cuts.includes(caret)) onCuts(moveCut(cuts, caret, inside(caret + move)));
    } else if (event.key === " " || event.key === "Enter") onCuts(toggleCut(cuts, caret));
    else return;
    event.preventDefault();
  }

  function onPointerDown(event: PointerEvent): void {
    if (event.button !== 0 || !(event.target as Element).matches(".lane-wire, .lane-cut")) return;
    const from = inside(gapAt(event, columns));
    drag.current = { cuts, from, at: from, moved: false };
    event.currentTarget.setPointerCapture(event.pointerId);
    setCaret(from);
  }

  function onPointerMove(event: PointerEvent): void {
    const { current } = drag;
    if (!current) return;
    const at = inside(gapAt(event, columns));
    if (at === current.at) return;
    Object.assign(current, { at, moved: true });
    setCaret(at);
    onCuts(moveCut(current.cuts, current.from, at));
  }

  function onPointerUp(): void {
    if (drag.current && !drag.current.moved) onCuts(toggleCut(cuts, drag.current.from));
    drag.current = undefined;
  }

  const onPointerCancel = (): void => (drag.current = undefined);
  return { caret, handlers: { onKeyDown, onPointerDown, onPointerMove, onPointerUp, onPointerCancel } };
}
