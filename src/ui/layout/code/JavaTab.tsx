import { LanguageSupport, LRLanguage } from "@codemirror/language";
import type { Diagnostic } from "@codemirror/lint";
import { parser } from "@lezer/java";
import { Check } from "lucide-react";
import { useEffect, useMemo, useRef, type ReactNode } from "react";
import { inert, plural } from "../../../data/wording.ts";
import type { JavaImport } from "../../../java-source/import-java.ts";
import { allShapes } from "../../../layout/layout.ts";
import { Prose } from "../../common/Prose.tsx";
import { adoptLayout } from "../../state/intake.ts";
import { usePanels } from "../../state/panels.ts";
import { useWork } from "../../state/work.ts";
import { CodeEditor, type EditorHandle } from "./CodeEditor.tsx";
import { readJava, useJavaReading } from "./java-reading.ts";

const JAVA_LANGUAGE = new LanguageSupport(LRLanguage.define({ parser }));
const PAUSE_MS = 250;
const HINT = "Paste or drop the Java that\nreads or writes the stream:\na class, a method or a few\nstatements.";

/** Where the code on a line stands, without its indent. */
function rangeOfLine(source: string, line: number): { from: number; to: number } {
  const lines = source.split("\n", line);
  const last = lines[lines.length - 1];
  const to = lines.join("\n").length;
  return { from: to - last.trimStart().length, to };
}

function marksOf(source: string, { notes, comparison }: JavaImport): Diagnostic[] {
  const marks = notes.map(({ line, message }): Diagnostic => ({
    ...rangeOfLine(source, line),
    severity: "warning",
    message,
  }));
  if (!comparison?.disagreement) return marks;
  const { readerLine, writerLine, message } = comparison.disagreement;
  return [
    ...marks,
    ...[readerLine, writerLine].map((line): Diagnostic => ({
      ...rangeOfLine(source, line),
      severity: "error",
      message,
    })),
  ];
}

interface ReportProps {
  readonly found: JavaImport;
  readonly source: string;
  readonly reveal: (line: number) => void;
}

function Report({ found: { layout, method, methods, notes, comparison }, source, reveal }: ReportProps): ReactNode {
  const shown = useWork((state) => state.layout);
  const inUse = JSON.stringify(shown) === JSON.stringify(layout);
  const disagreement = comparison?.disagreement;
  const link = (line: number, label = "Line"): ReactNode => (
    <button className="code-line" onClick={() => reveal(line)}>
      {label} {line}
    </button>
  );
  return (
    <>
      {methods.length > 1 && (
        <label className="code-verdict">
          <span className="muted">Method</span>
          <select
            className="input code-method"
            value={method}
            onChange={(event) => void readJava(source, event.target.value)}
          >
            {methods.map(({ name, direction, line }) => (
              <option key={name} value={name}>
                {inert(name)} ({direction}, line {line})
              </option>
            ))}
          </select>
        </label>
      )}
      <div className="code-verdict">
        <p role="status">
          {inUse && <Check className="success" aria-hidden />}{" "}
          {plural(allShapes(layout).filter(([, shape]) => shape.read).length, "field")}
          {inUse ? ", in use" : " found"}
        </p>
        <button
          className={inUse ? "button" : "button primary"}
          onClick={() =>
            inUse ? usePanels.setState({ layoutTab: "stack" }) : adoptLayout(layout, "the one from the Java source")
          }
        >
          {inUse ? "Show the stack" : "Use this layout"}
        </button>
      </div>
      {comparison && !disagreement && (
        <p className="muted">
          The writer <code>{inert(comparison.writer)}</code> and the reader <code>{inert(comparison.reader)}</code>{" "}
          agree.
        </p>
      )}
      {(disagreement || notes.length > 0) && (
        <ul className="code-notes" aria-label="Notes">
          {disagreement && (
            <li>
              <strong className="error">The writer and the reader disagree</strong>
              <p>
                <Prose text={disagreement.message} />
              </p>
              {link(disagreement.writerLine, "Writer, line")} · {link(disagreement.readerLine, "Reader, line")}
            </li>
          )}
          {notes.map(({ line, severity, message }, at) => (
            <li key={at}>
              <strong className="warning">{severity === "warning" ? "Warning" : "Not followed"}</strong> {link(line)}
              <p>
                <Prose text={message} />
              </p>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

export function JavaTab(): ReactNode {
  const editor = useRef<EditorHandle>(null);
  const text = usePanels(({ javaSource }) => javaSource).replace(/\r\n?/g, "\n");
  const { source, found, failure } = useJavaReading();
  const marks = useMemo(() => (found && source === text ? marksOf(source, found) : []), [found, source, text]);

  useEffect(() => {
    if (text === source) return;
    const timer = setTimeout(() => void readJava(text), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text, source]);

  function reveal(line: number): void {
    const { from, to } = rangeOfLine(text, line);
    editor.current?.reveal(from, to);
  }

  return (
    <>
      <CodeEditor
        ref={editor}
        label="Java source"
        language={JAVA_LANGUAGE}
        placeholder={HINT}
        text={text}
        marks={marks}
        onChange={(javaSource) => usePanels.setState({ javaSource })}
      />
      <div className="code-report column">
        {found && <Report found={found} source={source} reveal={reveal} />}
        {failure && (
          <p className="error" role="alert">
            No layout: <Prose text={failure} />
          </p>
        )}
        {!found && !failure && <p className="muted">The source is only read, never run, and stays in this browser.</p>}
      </div>
    </>
  );
}
