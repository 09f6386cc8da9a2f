import { json } from "@codemirror/lang-json";
import type { Diagnostic } from "@codemirror/lint";
import { useMemo, useRef, type ReactNode } from "react";
import { inert, plural } from "../../../data/wording.ts";
import { formatLayout } from "../../../layout/format-layout.ts";
import { formatPath } from "../../../layout/layout.ts";
import { Prose } from "../../common/Prose.tsx";
import { useWork } from "../../state/work.ts";
import { CodeEditor, type EditorHandle } from "./CodeEditor.tsx";
import { discardDraft, typeJson, useDraft } from "./json-draft.ts";

const JSON_LANGUAGE = json();
const MOST_ISSUES_LISTED = 20;

export function JsonTab(): ReactNode {
  const editor = useRef<EditorHandle>(null);
  const layout = useWork((state) => state.layout);
  // Text with errors stays whatever happens to the layout; sound text only while it says the same.
  const draft = useDraft((state) =>
    state.draft?.issues.length || state.draft?.layout === layout ? state.draft : undefined,
  );
  const text = useMemo(() => draft?.text ?? formatLayout(layout), [draft, layout]);
  const issues = useMemo(() => draft?.issues ?? [], [draft]);
  const marks = useMemo(
    () =>
      issues.flatMap(({ place, message }): Diagnostic[] =>
        place ? [{ from: place.from, to: place.to, severity: "error", message: inert(message) }] : [],
      ),
    [issues],
  );
  return (
    <>
      <CodeEditor
        ref={editor}
        label="Layout as JSON"
        language={JSON_LANGUAGE}
        text={text}
        marks={marks}
        onChange={typeJson}
      />
      <div className="code-report column" role="status">
        {issues.length === 0 ? (
          <p className="muted">Changes apply as you type.</p>
        ) : (
          <>
            <div className="code-verdict">
              <p>
                <strong className="error">{plural(issues.length, "error")}.</strong>{" "}
                {draft?.layout === layout
                  ? "The last sound layout stays in use."
                  : "The layout has changed since this was typed; mending it replaces that."}
              </p>
              <button className="button small" onClick={discardDraft}>
                Discard text
              </button>
            </div>
            <ul className="code-notes" aria-label="Errors">
              {issues.slice(0, MOST_ISSUES_LISTED).map(({ path, message, place }, at) => (
                <li key={at}>
                  {place && (
                    <button className="code-line" onClick={() => editor.current?.reveal(place.from, place.to)}>
                      Line {place.line}, column {place.column}
                    </button>
                  )}{" "}
                  <code className="muted">{inert(formatPath(path))}</code>
                  <p>
                    <Prose text={message} />
                  </p>
                </li>
              ))}
            </ul>
          </>
        )}
      </div>
    </>
  );
}
