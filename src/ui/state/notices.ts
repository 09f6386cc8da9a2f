import { create } from "zustand";
import { messageOf } from "../../data/input-error.ts";

export interface Notice {
  readonly id: number;
  readonly text: string;
  readonly isError: boolean;
  readonly action?: { readonly label: string; readonly run: () => unknown };
}

const MOST_NOTICES = 3;
const [SHOWN_MS, SHOWN_WITH_ACTION_MS] = [4000, 10_000];
let lastId = 0;

export const useNotices = create<{ notices: readonly Notice[] }>(() => ({ notices: [] }));

export function dismiss(id: number): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}

function add(notice: Omit<Notice, "id">): number {
  const id = ++lastId;
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter(({ text }) => text !== notice.text), { ...notice, id }].slice(-MOST_NOTICES),
  }));
  return id;
}

/** Goes away by itself. */
export function notify(text: string, action?: Notice["action"]): void {
  const id = add({ text, isError: false, action });
  setTimeout(() => dismiss(id), action ? SHOWN_WITH_ACTION_MS : SHOWN_MS);
}

/** Stays until it is dismissed. */
export function notifyError(error: unknown, action?: Notice["action"]): void {
  add({ text: messageOf(error), isError: true, action });
}
