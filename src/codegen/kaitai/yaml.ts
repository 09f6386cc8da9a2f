import { asciiString, indent } from "../source-text.ts";

export type Yaml = string | number | boolean | Yaml[] | YamlMap;
export interface YamlMap {
  [key: string]: Yaml | undefined;
}

const PLAIN = /^(?:[a-z_][a-z\d_-]*|[1-9]\d{0,8})$/;
/** What YAML 1.1 would read as a boolean or null. */
const SPECIAL = /^(y|n|yes|no|on|off|true|false|null)$/;

function scalar(value: string | number | boolean): string {
  if (typeof value !== "string" || (PLAIN.test(value) && !SPECIAL.test(value))) return String(value);
  return /^[ -&(-~]*$/.test(value) ? `'${value}'` : asciiString(value);
}

/** Block style, with every text that is not a plain word in quotes. */
export function yamlLines(value: Yaml): string[] {
  if (typeof value !== "object") return [scalar(value)];
  if (Array.isArray(value)) {
    return value.flatMap((item) => yamlLines(item).map((line, i) => (i === 0 ? "- " : "  ") + line));
  }
  return Object.entries(value).flatMap(([name, item]) => {
    if (item === undefined) return [];
    const key = /^-?\d+$/.test(name) ? name : name === "-orig-id" ? name : scalar(name);
    const lines = yamlLines(item);
    if (typeof item !== "object") return [`${key}: ${lines[0]}`];
    return lines.length > 0 ? [`${key}:`, ...indent(lines, "  ")] : [`${key}: ${Array.isArray(item) ? "[]" : "{}"}`];
  });
}
