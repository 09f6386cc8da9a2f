import { RANGE_SIZE, type TreeRow, type TreeState } from "../../decode/detail/tree-row.ts";

export const NOTHING_TOGGLED: TreeState = { toggles: new Map(), ranges: new Map() };

/** One range of an array is open at a time; closing it leaves the range around it open. */
export function toggled(state: TreeState, { id, open, range }: TreeRow): TreeState {
  if (!range) return { ...state, toggles: new Map(state.toggles).set(id, !open) };
  const size = open ? range.size * RANGE_SIZE : range.size;
  return { ...state, ranges: new Map(state.ranges).set(range.of, { first: range.first - (range.first % size), size }) };
}

/** Opens all that encloses the row with this id. */
export function revealed(state: TreeState, id: string): TreeState {
  const toggles = new Map(state.toggles);
  const ranges = new Map(state.ranges);
  for (const { index: at, 1: element } of id.matchAll(/[./]|\[(\d+)\]/g)) {
    toggles.set(id.slice(0, at), true);
    if (element)
      ranges.set(id.slice(0, at), { first: Number(element) - (Number(element) % RANGE_SIZE), size: RANGE_SIZE });
  }
  return { toggles, ranges };
}
