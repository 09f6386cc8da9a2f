export interface Literal {
  readonly start: number;
  readonly end: number;
  readonly content: string;
  /** Marked as bytes, as Python's b'' is. */
  readonly isBytes: boolean;
  readonly isClosed: boolean;
}

const SINGLE_ESCAPES = new Map(
  Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, "\\": 92, "'": 39, '"': 34, "?": 63 }),
);
const ESCAPE = /\\(?:x([\da-fA-F]{2})|u00([\da-fA-F]{2})|([0-3][0-7]{0,2}|[4-7][0-7]?)|(.))/gs;
export const NUMERIC_ESCAPE = /\\(?:x[\da-fA-F]{2}|[0-7]|u00[01])/;

export function unescape(content: string): number[] {
  const bytes: number[] = [];
  const addText = (text: string): void => {
    if (text) for (const byte of new TextEncoder().encode(text)) bytes.push(byte);
  };
  let end = 0;
  for (const { 0: whole, 1: hex, 2: unit, 3: octal, 4: single, index } of content.matchAll(ESCAPE)) {
    addText(content.slice(end, index));
    end = index + whole.length;
    const byte = single ? SINGLE_ESCAPES.get(single) : octal ? parseInt(octal, 8) : parseInt(hex ?? unit, 16);
    if (byte === undefined) addText(whole);
    else bytes.push(byte);
  }
  addText(content.slice(end));
  return bytes;
}

/** SQL's E'' and JSON logs double every backslash. */
export function undouble(content: string): string {
  const isDoubled = NUMERIC_ESCAPE.test(content) && !NUMERIC_ESCAPE.test(content.replace(/\\\\/g, "_"));
  return isDoubled ? content.replace(/\\([\\"])/g, "$1") : content;
}

export function literalsIn(text: string): Literal[] {
  const literals: Literal[] = [];
  const hasCast = text.includes("'::bytea");
  const opening = /(?<!\w)([bBE]?)(['"])/g;
  for (let match; (match = opening.exec(text));) {
    const [, prefix, mark] = match;
    const isSql = mark === "'" && (prefix === "E" || (prefix === "" && hasCast));
    let at = opening.lastIndex;
    for (; at < text.length; at++) {
      if (text[at] === "\\" || (isSql && text.startsWith("''", at))) at++;
      else if (text[at] === mark) break;
    }
    const raw = text.slice(opening.lastIndex, at);
    const isBytes = /b/i.test(prefix);
    const content = isSql ? undouble(raw.replace(/''/g, "'")) : raw;
    literals.push({ start: match.index, end: at + 1, content, isBytes, isClosed: at < text.length });
    opening.lastIndex = at + 1;
  }
  return literals;
}
