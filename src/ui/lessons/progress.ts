import { create } from "zustand";
import { formatProgress, parseProgress } from "../../lessons/progress.ts";

const KEY = "readfully.course";

function load(): string[] {
  try {
    return parseProgress(localStorage.getItem(KEY));
  } catch {
    return [];
  }
}

/** `unsaved` is set where the browser refuses storage; progress then lasts as long as the page. */
export const useProgress = create<{ solved: readonly string[]; unsaved?: boolean }>(() => ({ solved: load() }));

function save(solved: readonly string[]): void {
  try {
    localStorage.setItem(KEY, formatProgress(solved));
    useProgress.setState({ solved, unsaved: false });
  } catch {
    useProgress.setState({ solved, unsaved: true });
  }
}

export const markSolved = (id: string): void => save([...new Set([...useProgress.getState().solved, id])]);
export const forgetProgress = (): void => save([]);

// Another tab has solved something.
addEventListener("storage", ({ key }) => key === KEY && useProgress.setState({ solved: load() }));
