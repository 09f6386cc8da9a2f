import { create } from "zustand";
import { messageOf } from "../../../data/input-error.ts";
import { LayoutError, type LayoutIssue } from "../../../layout/layout-error.ts";
import type { Layout } from "../../../layout/layout.ts";
import { parseLayout } from "../../../layout/parse-layout.ts";
import { setLayout, useWork } from "../../state/work.ts";

/** What was typed in the JSON tab. It outlives the tab. */
export interface Draft {
  readonly text: string;
  readonly issues: readonly LayoutIssue[];
  /** The layout on screen after the last key. */
  readonly layout: Layout;
}

/** Keys that follow each other this closely are undone as one. */
const BURST_MS = 1500;

export const useDraft = create<{ draft?: Draft }>(() => ({}));

let lastChange: { layout: Layout; time: number } | undefined;

function take(layout: Layout): void {
  const before = useWork.getState().layout;
  const { pause, resume, futureStates } = useWork.temporal.getState();
  if (lastChange?.layout === before && Date.now() - lastChange.time < BURST_MS && futureStates.length === 0) pause();
  setLayout(layout);
  resume();
  if (useWork.getState().layout !== before) lastChange = { layout, time: Date.now() };
}

export function typeJson(text: string): void {
  let issues: readonly LayoutIssue[] = [];
  try {
    take(parseLayout(text));
  } catch (error) {
    issues = error instanceof LayoutError ? error.issues : [{ path: [], message: messageOf(error) }];
  }
  useDraft.setState({ draft: { text, issues, layout: useWork.getState().layout } });
}

export function discardDraft(): void {
  useDraft.setState({ draft: undefined });
}
