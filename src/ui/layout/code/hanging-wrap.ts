import type { Extension } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

const DEEPEST_INDENT = 14;

const indents = EditorView.decorations.compute(["doc"], ({ doc }) =>
  Decoration.set(
    Array.from({ length: doc.lines }, (_, index) => {
      const { from, text } = doc.line(index + 1);
      const indent = Math.min(DEEPEST_INDENT, text.length - text.trimStart().length + 2);
      const style = `padding-left: calc(${indent}ch + 6px); text-indent: -${indent}ch`;
      return Decoration.line({ attributes: { style } }).range(from);
    }),
  ),
);

/** Wraps long lines under their own indent, so that nesting shows in a narrow panel. */
export const hangingWrap: Extension = [EditorView.lineWrapping, indents];
