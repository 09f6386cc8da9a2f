import type { Layout } from "../../layout/layout.ts";

const MOST_NAMES = 8;

interface Named {
  readonly name?: unknown;
  readonly fields?: unknown;
}

function namesIn({ name, fields }: Named): unknown[] {
  return Array.isArray(fields) ? fields.flatMap((field: Named | null) => namesIn(field ?? {})) : [name];
}

/** "length, sent, user, text", by which people know a layout that has no name. What is stored may be of any shape. */
export function describeLayout(layout: Layout | undefined): string {
  const names = namesIn({ fields: layout?.fields ?? [] });
  return names.slice(0, MOST_NAMES).join(", ") + (names.length > MOST_NAMES ? ", …" : "");
}
