import { inert } from "../../../data/wording.ts";
import { READERS } from "../../../data/readers.ts";
import type { Shape } from "../../../layout/layout.ts";

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", "0": "\0" };

/** Text as it is typed in a one-line input, with Java's escapes for what cannot be seen. */
export const escaped = (text: string): string => inert(text.replaceAll("\\", "\\\\"));

export function unescaped(typed: string): string {
  return typed.replace(/\\(?:u([\da-fA-F]{4})|([nrt0\\]))/g, (_, unit?: string, letter = "") =>
    unit ? String.fromCharCode(parseInt(unit, 16)) : (ESCAPES[letter] ?? letter),
  );
}

/** A plain number is saved as a number, as a person would write the JSON. Nothing typed takes the option away. */
export function numberOrText(typed: string): number | string | undefined {
  const text = typed.trim();
  return /^(0|-?[1-9]\d{0,14})$/.test(text) ? Number(text) : text || undefined;
}

export function expectedFrom(typed: string, { read }: Shape): Shape["expect"] {
  const kind = read && READERS[read].kind;
  const text = typed.trim();
  if (typed === "") return undefined;
  if (kind === "text") return unescaped(typed);
  if (kind === "bytes") return text;
  if (text === "true" || text === "false") return text === "true";
  const isReal = (kind === "float" || kind === "double") && Number.isFinite(Number(text)) && text !== "-0.0";
  return isReal ? Number(text) : numberOrText(text);
}
