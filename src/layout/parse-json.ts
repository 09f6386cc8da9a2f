import { parse, printParseErrorCode, type ParseError } from "jsonc-parser";
import { LayoutError, type LayoutIssue } from "./layout-error.ts";

const SYNTAX_MESSAGES: Readonly<Record<string, string>> = {
  InvalidSymbol: "this is not JSON; keys and text go in double quotes",
  PropertyNameExpected: "expected a key in double quotes; is there a comma too many?",
  ValueExpected: "expected a value; is there a comma too many?",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma before this",
  CloseBraceExpected: "expected }; the text may be cut off",
  CloseBracketExpected: "expected ]; the text may be cut off",
  EndOfFileExpected: "there is more text behind the end of the JSON",
  InvalidCommentToken: "JSON has no comments; put the note in `doc`",
  UnexpectedEndOfString: "the text has no closing quote",
};

export function placeIn(text: string, from: number, length: number): LayoutIssue["place"] {
  const lines = text.slice(0, from).split(/\r\n?|\n/);
  return { from, to: from + length, line: lines.length, column: lines[lines.length - 1].length + 1 };
}

function syntaxIssue(text: string): LayoutIssue {
  const errors: ParseError[] = [];
  try {
    parse(text, errors, { disallowComments: true });
  } catch {
    return { path: [], message: "broken JSON: it is nested too deeply" };
  }
  const [{ error, offset, length } = { error: 1, offset: 0, length: 0 }] = errors;
  const message = text.trim() === "" ? "it is empty" : SYNTAX_MESSAGES[printParseErrorCode(error)];
  return {
    path: [],
    message: `broken JSON: ${message ?? "a bad number or escape"}`,
    place: placeIn(text, offset, length),
  };
}

/** `JSON.parse`, whose error names the line and column in every browser. */
export function parseJson(marked: string): unknown {
  // Pasted text may still have its byte-order mark. A space in its place keeps the offsets.
  const text = marked.replace(/^\ufeff/, " ");
  try {
    return JSON.parse(text);
  } catch {
    throw new LayoutError([syntaxIssue(text)]);
  }
}
