// Each piece of saved work has one writer: the tab that holds the lock of its id.

const KEY = "readfully.work";
const LOCK = "readfully-work-";

let release: (() => void) | undefined;

/** The work that this tab showed before it was reloaded. A duplicated tab has that of its original. */
export function rememberedId(): string | undefined {
  try {
    return sessionStorage.getItem(KEY) ?? undefined;
  } catch {
    return undefined;
  }
}

function remember(id: string): void {
  try {
    sessionStorage.setItem(KEY, id);
  } catch {
    // A reload then leads to the start screen, which lists the work.
  }
}

/** False when another tab has it, or when the browser has no locks to tell by. */
export function claim(id: string): Promise<boolean> {
  release?.();
  const released = new Promise<void>((resolve) => (release = resolve));
  remember(id);
  return new Promise((resolve) => {
    const asked = navigator.locks?.request(LOCK + id, { ifAvailable: true }, (lock) => {
      resolve(lock !== null);
      return lock && released;
    });
    if (asked) asked.catch(() => resolve(false));
    else resolve(false);
  });
}

export function claimNewId(): string {
  const id = `${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}`;
  void claim(id);
  return id;
}

export async function idsInUse(): Promise<Set<string>> {
  const { held = [] } = (await navigator.locks?.query()) ?? {};
  return new Set(held.flatMap(({ name }) => (name?.startsWith(LOCK) ? name.slice(LOCK.length) : [])));
}
