import { temporal } from "zundo";
import { create, useStore } from "zustand";
import { EMPTY_LAYOUT, type Layout } from "../../layout/layout.ts";

/** All that undo and redo cover. The layout is always a valid one. */
export interface Work {
  readonly layout: Layout;
}

const UNDO_STEPS = 500;

export const useWork = create<Work>()(temporal(() => ({ layout: EMPTY_LAYOUT }), { limit: UNDO_STEPS }));

export function setLayout(layout: Layout): void {
  if (JSON.stringify(layout) !== JSON.stringify(useWork.getState().layout)) useWork.setState({ layout });
}

export const undo = (): void => useWork.temporal.getState().undo();
export const redo = (): void => useWork.temporal.getState().redo();

export function useHistory(): { canUndo: boolean; canRedo: boolean } {
  const canUndo = useStore(useWork.temporal, (history) => history.pastStates.length > 0);
  const canRedo = useStore(useWork.temporal, (history) => history.futureStates.length > 0);
  return { canUndo, canRedo };
}
