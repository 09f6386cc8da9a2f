import { useEffect, useEffectEvent, type RefObject } from "react";
import { useSize } from "../common/use-size.ts";

/**
 * Keeps the column at `cursor` in view, scrolling by whole columns: half a cut-off number reads as another number.
 * The first `pinned` pixels do not scroll. Gives the width of a row, with the room that the last stop needs.
 */
export function useSideways(
  grid: RefObject<HTMLElement | null>,
  widths: readonly number[],
  pinned: number,
  cursor: number,
): number {
  const room = useSize(grid).width;
  let total = 0;
  const ends = widths.map((width) => (total += width));
  const stops = ends.map((end, at) => Math.max(0, end - widths[at] - pinned));
  const firstStopShowing = (column: number): number =>
    Math.min(stops[column], stops.find((stop) => stop + room >= ends[column]) ?? Infinity);

  const reveal = useEffectEvent(() => {
    const element = grid.current;
    if (!element || room === 0 || cursor < 0) return;
    element.scrollLeft = Math.min(stops[cursor], Math.max(element.scrollLeft, firstStopShowing(cursor)));
  });
  const cursorEnd = ends[cursor];
  useEffect(() => reveal(), [cursor, cursorEnd, room]);
  return total <= room ? total : Math.max(total, firstStopShowing(widths.length - 1) + room);
}
