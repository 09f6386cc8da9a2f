import { useEffect, useRef, type ReactNode } from "react";

const TOKENS =
  /(\/\/.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|\b(?:byte|class|continue|else|final|for|if|implements|int|long|new|null|return|static|throw|true|var|while)\b)/;

function coloured(line: string): ReactNode {
  const kindOf = (token: string): string =>
    token[0] === "/" ? "muted" : /^\w/.test(token) ? "java-keyword" : "success";
  return line.split(TOKENS).map((token, i) =>
    i % 2 === 0 ? (
      token
    ) : (
      <span key={i} className={kindOf(token)}>
        {token}
      </span>
    ),
  );
}

/** `lit` counts from 1. A listing that can be lit scrolls when it is long. */
export function Java({ code, lit, label }: { code: string; lit?: number; label: string }): ReactNode {
  const box = useRef<HTMLPreElement>(null);
  useEffect(() => {
    const line = box.current?.querySelector<HTMLElement>("[aria-current]");
    if (line) box.current?.scrollTo({ top: line.offsetTop - box.current.clientHeight / 2 });
  }, [lit]);
  const scrolls = lit !== undefined;
  return (
    <pre ref={box} className="java" role="group" aria-label={label} tabIndex={scrolls ? 0 : undefined}>
      {code.split("\n").map((line, i) => (
        <code key={i} aria-current={i + 1 === lit ? "step" : undefined}>
          {coloured(line)}
        </code>
      ))}
    </pre>
  );
}
