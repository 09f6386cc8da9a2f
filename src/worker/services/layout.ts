import { formatLayout } from "../../layout/format-layout.ts";
import type { Layout } from "../../layout/layout.ts";
import { parseLayout } from "../../layout/parse-layout.ts";
import type { Session } from "../session.ts";

/** Here, so that the first screen need not load the schema. */
export function parse(_session: Session, text: string): Layout {
  return parseLayout(text);
}

export function format(_session: Session, layout: Layout): string {
  return formatLayout(layout);
}
