import { promisifyRequest } from "idb-keyval";
import type { Layout } from "../../layout/layout.ts";
import { SNAPSHOT_VERSION } from "../../layout/sharing/snapshot.ts";
import { keyOf, readAll, transact, write } from "./database.ts";

export interface SavedLayout {
  readonly version: number;
  readonly name: string;
  readonly savedAt: number;
  readonly layout: Layout;
}

export const MOST_NAME_CHARACTERS = 80;

export const savedLayouts = (): Promise<SavedLayout[]> => readAll("layout");
export const deleteLayout = ({ name }: SavedLayout): Promise<void> => write("layout", name, undefined);

/**
 * Overwrites only the very `replacing` that the user saw. Whatever else has the name, perhaps from another tab, stays,
 * and the new one gets a number. Gives the name that it got.
 */
export function putLayout(saved: SavedLayout, replacing?: SavedLayout): Promise<string> {
  return transact("readwrite", async (store) => {
    for (let number = 1; ; number++) {
      const name = number === 1 ? saved.name : `${saved.name} (${number})`;
      const there = await promisifyRequest<SavedLayout | undefined>(store.get(keyOf("layout", name)));
      if (there && !(name === replacing?.name && there.savedAt === replacing.savedAt)) continue;
      store.put({ ...saved, name }, keyOf("layout", name));
      return name;
    }
  });
}

export function saveLayout(name: string, layout: Layout, replacing?: SavedLayout): Promise<string> {
  const saved = { version: SNAPSHOT_VERSION, name: name.slice(0, MOST_NAME_CHARACTERS), savedAt: Date.now(), layout };
  return putLayout(saved, replacing);
}

/** Saves it unless it is empty or saved already, and then gives its name. */
export async function keepLayout(layout: Layout, otherwise: string): Promise<string | undefined> {
  const json = JSON.stringify(layout);
  if (layout.fields.length === 0 || (await savedLayouts()).some((saved) => JSON.stringify(saved.layout) === json))
    return undefined;
  return saveLayout(layout.name?.trim() || otherwise, layout);
}
