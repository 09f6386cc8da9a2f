import { useSyncExternalStore } from "react";

function onHashChange(changed: () => void): () => void {
  addEventListener("hashchange", changed);
  return () => removeEventListener("hashchange", changed);
}

/** The address's fragment, with its `#`. */
export function useHash(): string {
  return useSyncExternalStore(onHashChange, () => location.hash);
}
