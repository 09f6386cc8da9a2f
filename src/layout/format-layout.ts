import type { Layout } from "./layout.ts";

const LINE_WIDTH = 110;
const NESTING_KEYS = ["types", "fields", "cases", "default", "blockData"];

type Entry = [key: string, value: unknown];

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;
const entriesOf = (value: object): Entry[] => Object.entries(value).filter(([, child]) => child !== undefined);
const member = (key: string, text: string): string => `${JSON.stringify(key)}: ${text}`;

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = entriesOf(value).map(([key, child]) => member(key, inline(child)));
  return members.length > 0 ? `{ ${members.join(", ")} }` : "{}";
}

function block(open: string, lines: string[], close: string, indent: string): string {
  return lines.length === 0
    ? open + close
    : `${open}\n${lines.map((line) => `${indent}  ${line}`).join(",\n")}\n${indent}${close}`;
}

function formatEntry([key, value]: Entry, indent: string): string {
  const inner = `${indent}  `;
  if (!isObject(value)) return member(key, inline(value));
  if (key === "fields")
    return member(
      key,
      block(
        "[",
        (value as object[]).map((field) => formatShape(field, inner)),
        "]",
        indent,
      ),
    );
  if (key === "default" || key === "blockData") return member(key, formatShape(value, indent));
  const holdsShapes = key === "types" || key === "cases";
  if (Array.isArray(value) || (!holdsShapes && inline(value).length < LINE_WIDTH / 2))
    return member(key, inline(value));
  const lines = entriesOf(value).map(([name, child]) =>
    member(name, holdsShapes ? formatShape(child as object, inner) : inline(child)),
  );
  return member(key, block("{", lines, "}", indent));
}

/** What nests comes last, so that a field's own options share its first line. */
function ordered(value: object): Entry[] {
  const rank = ([key]: Entry): number => (key === "readfully" ? -3 : key === "name" ? -2 : NESTING_KEYS.indexOf(key));
  return entriesOf(value).sort((a, b) => rank(a) - rank(b));
}

function formatShape(shape: object, indent: string): string {
  return `{ ${ordered(shape)
    .map((entry) => formatEntry(entry, indent))
    .join(", ")} }`;
}

/** JSON with one field a line, as a person would write it. */
export function formatLayout(layout: Layout): string {
  return `${block(
    "{",
    ordered(layout).map((entry) => formatEntry(entry, "  ")),
    "}",
    "",
  )}\n`;
}
