import { unescapeText } from "../../../data/wording.ts";
import { READERS } from "../../../data/readers.ts";
import type { Shape } from "../../../layout/layout.ts";

/** A plain number is saved as a number, as a person would write the JSON. Nothing typed takes the option away. */
export function numberOrText(typed: string): number | string | undefined {
  const text = typed.trim();
  return /^(0|-?[1-9]\d{0,14})$/.test(text) ? Number(text) : text || undefined;
}

export function expectedFrom(typed: string, { read }: Shape): Shape["expect"] {
  const kind = read && READERS[read].kind;
  const text = typed.trim();
  if (typed === "") return undefined;
  if (kind === "text") return unescapeText(typed);
  if (kind === "bytes") return text;
  if (text === "true" || text === "false") return text === "true";
  const isReal = (kind === "float" || kind === "double") && Number.isFinite(Number(text)) && text !== "-0.0";
  return isReal ? Number(text) : numberOrText(text);
}
