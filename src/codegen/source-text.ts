import { inert } from "../data/wording.ts";

export interface GeneratedCode {
  readonly fileName: string;
  readonly code: string;
}

export const indent = (lines: string[], by = "    "): string[] => lines.map((line) => line && by + line);

/** The blocks, with empty lines between them. */
export function separated(blocks: string[][], gap = 1): string[] {
  return blocks.filter((block) => block.length > 0).flatMap((block, i) => [...Array(i && gap).fill(""), ...block]);
}

/** A double-quoted literal of printable ASCII, as Java, JSON, YAML and Kaitai's expressions read it. */
export function asciiString(text: string): string {
  return JSON.stringify(text).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

const COMMENT_WIDTH = 100;

/** Untrusted text as short lines without controls. The caller escapes what ends a comment in its language. */
export function commentLines(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/).filter(Boolean).map(inert)) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < COMMENT_WIDTH) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

const STRING_LITERAL = /"(?:[^"\\]|\\.)*"/g;

/** The code as an operand: in parentheses unless it is one name, literal or call. */
export function group(code: string): string {
  let depth = 0;
  for (const character of code.replace(STRING_LITERAL, "s")) {
    if ("([{".includes(character)) depth++;
    else if (")]}".includes(character)) depth--;
    else if (depth === 0 && " -!#".includes(character)) return `(${code})`;
  }
  return code;
}

/** A file of helpers for generated code. Two empty lines part them. */
export class Helpers {
  private readonly blocks: Map<string, string>;

  /** `declaration` captures the name that a helper declares; `comment` matches a line that is only a comment. */
  constructor(
    source: string,
    declaration: RegExp,
    private readonly comment: RegExp,
  ) {
    const blocks = source.trim().split(/(?:\r?\n){3}/);
    this.blocks = new Map(blocks.map((block) => [declaration.exec(block)?.[1] ?? "", block]));
  }

  get names(): string[] {
    return [...this.blocks.keys()];
  }

  /** The words of the code, without those in its comments and strings. */
  wordsIn(lines: string[]): Set<string> {
    const code = lines.filter((line) => !this.comment.test(line)).map((line) => line.replace(STRING_LITERAL, ""));
    return new Set(code.join("\n").match(/(?<![.\w])\w+/g));
  }

  /** The helpers that the code calls and those that they call, in the file's order. */
  neededBy(lines: string[]): string[][] {
    const linesOf = (name: string): string[] => this.blocks.get(name)?.split(/\r?\n/) ?? [];
    const words = this.wordsIn(lines);
    for (const word of words) for (const more of this.wordsIn(linesOf(word))) words.add(more);
    return this.names.filter((name) => words.has(name)).map(linesOf);
  }
}
