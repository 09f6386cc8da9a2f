import type { Layout } from "../layout/layout.ts";
import examples from "./examples.json" with { type: "json" };

export interface Example {
  readonly title: string;
  readonly summary: string;
  readonly fileName: string;
  readonly broken: boolean;
  readonly layout: Layout;
  bytes(): Uint8Array;
}

/** The three captures of the start screen. */
export const EXAMPLES: readonly Example[] = examples.map(({ base64, layout, ...example }) => ({
  ...example,
  layout: layout as Layout,
  bytes: () => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)),
}));
