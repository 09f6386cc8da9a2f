import type { Gap } from "../../data/byte-source.ts";
import { quote } from "../../data/wording.ts";
import type { Work } from "../../data/work.ts";
import { type Chunk, type Dump, NO_SIDE } from "./dump.ts";
import { sideOf } from "./headings.ts";
import { isPrompt, type Line, linesOf } from "./lines.ts";

interface Literal {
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
const NUMERIC_ESCAPE = /\\(?:x[\da-fA-F]{2}|[0-7]|u00[01])/;
const FULL_ESCAPES = /\\(?:x[\da-fA-F]{2}|[0-3][0-7]{2})/g;
/** PostgreSQL's hex form, which the reader of lists takes. */
const ONE_ESCAPE_OF_HEX = /^[^\\]*\\{1,2}x[\da-fA-F]{4,}(?![\w\\])[^\\]*$/;
const SYSTEM_CALL =
  /^(?:\[pid +(\d+)\] |(\d+) +)?.{0,60}?(?:\b(p?read|p?write|recv|send)(?:v|64|from|to|msg)?\((\d+)[,<]|<\.\.\. (p?read|recv)\w* resumed>)/;

function unescape(content: string): number[] {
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
function undouble(content: string): string {
  const isDoubled = NUMERIC_ESCAPE.test(content) && !NUMERIC_ESCAPE.test(content.replace(/\\\\/g, "_"));
  return isDoubled ? content.replace(/\\([\\"])/g, "$1") : content;
}

function literalsIn(text: string): Literal[] {
  const literals: Literal[] = [];
  const opening = /(?<!\w)([bBE]?)(['"])/g;
  for (let match; (match = opening.exec(text));) {
    const [, prefix, mark] = match;
    const isSql = mark === "'" && (prefix === "E" || (prefix === "" && text.includes("'::bytea")));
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

function cutOff(offset: number, missing: number, line: number): Gap[] {
  return [{ offset, missing, reason: `the string is cut off at line ${line}` }];
}

/** One line of strace. Its result says how many bytes really moved. `pending` holds each thread's unfinished call. */
function readSystemCall({ number, text }: Line, pending: Map<string, string>): Chunk | "empty" | undefined {
  const call = SYSTEM_CALL.exec(text);
  if (!call) return undefined;
  const thread = call[1] ?? call[2] ?? "";
  const descriptor = call[4] ?? pending.get(thread) ?? "?";
  pending.set(thread, descriptor);
  const all = literalsIn(text);
  const vectors = all.filter(({ start }) => text.endsWith("iov_base=", start) || text.endsWith("{", start));
  const literals = vectors.length > 0 ? vectors : all.slice(0, 1).filter(({ start }) => text[start - 1] !== "(");
  const stated = /\) += (-?\d+)[^"]*$/.exec(text.slice(-200))?.[1];
  const moved = stated === undefined ? Infinity : Number(stated);
  if (literals.length === 0 || moved <= 0) return "empty";

  const cutAt = literals.findIndex(({ end, isClosed }) => !isClosed || text.startsWith("...", end));
  const shown = cutAt < 0 ? literals : literals.slice(0, cutAt + 1);
  const bytes = Uint8Array.from(shown.flatMap(({ content }) => unescape(content))).subarray(0, moved);
  const missing = stated === undefined ? 0 : moved - bytes.length;
  const isCut = missing > 0 || (stated === undefined && cutAt >= 0);
  const reason = `strace cut the string at line ${number}; give it a larger -s`;
  return {
    line: number,
    side: { from: /read|recv/.test(call[3] ?? call[5]) ? "READ" : "WRITE", connection: `fd ${descriptor}` },
    bytes,
    gaps: isCut ? [{ offset: bytes.length, missing, reason }] : [],
  };
}

/** Escapes with no quotes around them, as psql prints them. The whole line is data, after a label if it has one. */
function bareLiteral(text: string, above: string): Literal | undefined {
  const first = text.search(FULL_ESCAPES);
  const isCell = /^-{3,}$/.test(above) && text.startsWith(" ");
  const isPath = /\\[^\\0-7xabtnvfre'"]/.test(text.replace(/\\\\/g, ""));
  if (first < 0 || isPath) return undefined;
  const label = /^.*(?:[a-z)\]](?:: |=| [=|-] ))/i.exec(text.slice(0, Math.min(first, 300)));
  const start = isCell ? 1 : (label?.[0].length ?? 0);
  return { start, end: text.length, content: text.slice(start), isBytes: false, isClosed: true };
}

/** The strings of a line that hold bytes. `continues`: the line above ended in such a string. */
function byteLiterals(text: string, above: string, continues: boolean): Literal[] {
  const literals = literalsIn(text);
  const inQuotes = (index: number): boolean =>
    literals.some(
      ({ start, end, isClosed, isBytes, content }) =>
        index > start && index < end && (isClosed || isBytes || text[start] === '"' || content.startsWith("\\")),
    );
  const escapes = [text.search(FULL_ESCAPES), text.lastIndexOf("\\")];
  if (escapes[0] >= 0 && !escapes.every(inQuotes)) {
    const bare = bareLiteral(text, above);
    return bare ? [bare] : [];
  }
  const holdsBytes = ({ isBytes, content }: Literal): boolean => isBytes || NUMERIC_ESCAPE.test(content);
  const isJoined = (from: number, to?: number): boolean => /^[\s+]*$/.test(text.slice(from, to));
  const chosen: Literal[] = [];
  for (const [i, literal] of literals.entries()) {
    const follows =
      i === 0
        ? continues && isJoined(0, literal.start)
        : chosen.at(-1) === literals[i - 1] && isJoined(literals[i - 1].end, literal.start);
    if (!holdsBytes(literal) && !follows) continue;
    // A JSON log holds Python's b'' inside a string of its own.
    const inner = !literal.isBytes && /\bb'/.test(literal.content) ? literalsIn(undouble(literal.content)) : [];
    const nested = inner.find(({ isBytes, isClosed }) => isBytes && isClosed);
    chosen.push(
      nested && undouble(literal.content) !== literal.content ? { ...literal, content: nested.content } : literal,
    );
  }
  return chosen;
}

/** Reads strings with backslash escapes: Python, C, Java, PostgreSQL and strace. */
export function* readEscapes(text: string): Work<Dump | undefined> {
  const chunks: Chunk[] = [];
  const calls: Chunk[] = [];
  const notices: string[] = [];
  const pending = new Map<string, string>();
  let covered = 0;
  let escapes = 0;
  let read = 0;
  let above = "";
  let continues = false;
  for (const line of linesOf(text)) {
    read += line.text.length;
    if (line.number % 1024 === 0) yield read / text.length;
    const call = /\) += |<unfinished/.test(line.text) ? readSystemCall(line, pending) : undefined;
    if (typeof call === "object") calls.push(call);
    const isSkipped = call || (ONE_ESCAPE_OF_HEX.test(line.text) && !/\bb['"]/.test(line.text));
    const literals: Literal[] = isSkipped ? [] : byteLiterals(line.text, above, continues);
    // A command counts only while no output has been seen, and its output replaces it.
    if (isPrompt(above) && literals.length > 0 && chunks.at(-1)?.line === line.number - 1) chunks.pop();
    for (const { start, end, content, isBytes, isClosed } of literals) {
      const isCut = !isClosed || /^(?:\.{3}|…)/.test(line.text.slice(end, end + 3));
      const whole = isClosed ? content : content.replace(/(?:\\x?[\da-f]?)?(?:\.{3}|…)?$/, "");
      const bytes = Uint8Array.from(unescape(whole));
      const lead = line.text.slice(Math.max(0, start - 300), start);
      const side = continues && !/\w/.test(lead) ? (chunks.at(-1)?.side ?? NO_SIDE) : sideOf(lead);
      chunks.push({ line: line.number, side, bytes, gaps: isCut ? cutOff(bytes.length, 0, line.number) : [] });
      covered += end - start;
      escapes += (isBytes ? 2 : 0) + (content.match(/\\(?:x[\da-fA-F]{2}|[0-7])/g)?.length ?? 0);
      if (end === line.text.length && start > 1 && content === line.text.slice(start) && notices.length === 0) {
        notices.push(
          `No quotes mark the string at line ${line.number}. It was taken to start at ${quote(content, 12)}.`,
        );
      }
    }
    continues = literals.length > 0 && /^[\s+\\]*$/.test(line.text.slice(literals[literals.length - 1].end));
    above = line.text;
  }
  if (calls.length > 0) {
    const reading = { form: "escapes", label: "strace log" };
    return { reading, chunks: calls, notices: [], alternatives: [], covered: text.length, evidence: "strong" };
  }
  if (chunks.length === 0) return undefined;
  const reading = { form: "escapes", label: "escaped string" };
  return { reading, chunks, notices, alternatives: [], covered, evidence: escapes >= 2 ? "strong" : "weak" };
}
