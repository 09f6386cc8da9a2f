import { useRef, type PointerEvent, type ReactNode } from "react";
import type { VirtualRows } from "./use-virtual-rows.ts";

interface Props {
  readonly rows: VirtualRows;
  /** `at` runs from 0 to 1. */
  readonly marks?: readonly { at: number; severity: string }[];
}

const LEAST_THUMB_PIXELS = 28;

/** Drawn by hand because browsers cap an element's height. The keyboard scrolls through the grid beside it. */
export function Scrollbar({ rows: { top, visible, total, height, scrollTo }, marks = [] }: Props): ReactNode {
  const grip = useRef(0);
  const lastTop = Math.max(0, total - visible);
  const thumb = Math.min(1, Math.max(visible / total, LEAST_THUMB_PIXELS / height));
  const thumbTop = lastTop > 0 ? (top / lastTop) * (1 - thumb) : 0;

  function fraction(event: PointerEvent): number {
    const track = event.currentTarget.getBoundingClientRect();
    return (event.clientY - track.top) / track.height;
  }
  function drag(event: PointerEvent): void {
    if (event.currentTarget.hasPointerCapture(event.pointerId))
      scrollTo(Math.round(((fraction(event) - grip.current) / (1 - thumb)) * lastTop));
  }
  function press(event: PointerEvent): void {
    if (lastTop === 0) return;
    const within = fraction(event) - thumbTop;
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
    grip.current = within >= 0 && within <= thumb ? within : thumb / 2;
    // A click beside the thumb centres that place, so that a click on a mark shows what it marks.
    if (grip.current !== within) scrollTo(Math.round(fraction(event) * total - visible / 2));
  }

  return (
    <div className="scrollbar" aria-hidden onPointerDown={press} onPointerMove={drag}>
      {lastTop > 0 && (
        <div className="scrollbar-thumb" style={{ top: `${100 * thumbTop}%`, height: `${100 * thumb}%` }} />
      )}
      {marks.map(({ at, severity }) => (
        <div
          key={at}
          className={`scrollbar-mark ${severity}`}
          style={{ top: `min(${100 * at * Math.min(1, total / visible)}%, 100% - 3px)` }}
        />
      ))}
    </div>
  );
}
