import { useDeferredValue, useMemo, useState, type ReactNode } from "react";
import { formatCount, plural, unescapeText } from "../../../data/wording.ts";
import { writeString } from "../../../lessons/labs/strings.ts";
import { showText } from "../../../lessons/notation.ts";
import { Bytes, tintOf } from "../Bytes.tsx";
import { LabTable, ReadBack } from "./LabTable.tsx";

const ADDITIONS = { NUL: "\\0", é: "é", "€": "€", Emoji: "🚀" };
const MOST_TYPED = 24;
const BYTES_SHOWN = 32;
/** Enough to pass the limit of `writeUTF` with any text, and few enough to encode at each key. */
const MOST_CHARS = 100_000;

export function StringLab(): ReactNode {
  const [typed, setTyped] = useState("5 €");
  const [copies, setCopies] = useState("1");
  const once = unescapeText(typed);
  const made = Math.min(Number(copies), Math.floor(MOST_CHARS / once.length));
  const text = useDeferredValue(once.repeat(made));
  const rows = useMemo(
    () =>
      writeString(text).map((row) =>
        "thrown" in row
          ? [<code>{row.call}</code>, <ReadBack same={false} text={row.thrown} />, "0", ""]
          : [
              <code>{row.call}</code>,
              <>
                <Bytes bytes={row.prefix} tint={tintOf(1)} />{" "}
                <Bytes bytes={row.body} tint={tintOf(0)} most={BYTES_SHOWN} />
              </>,
              formatCount(row.prefix.length + row.body.length),
              <ReadBack same={row.readBack === text} text={showText(row.readBack, 16)} />,
            ],
      ),
    [text],
  );
  return (
    <div className="course-panel">
      <div className="row">
        <label className="row mono">
          s =
          <input
            className="input"
            maxLength={MOST_TYPED}
            spellCheck={false}
            value={typed}
            onChange={({ target }) => setTyped(target.value)}
          />
        </label>
        {Object.entries(ADDITIONS).map(([label, addition]) => (
          <button
            key={label}
            className="button"
            disabled={typed.length + addition.length > MOST_TYPED}
            onClick={() => setTyped(typed + addition)}
          >
            + {label}
          </button>
        ))}
        <label className="row muted">
          Copies
          <input
            className="input lab-copies"
            inputMode="numeric"
            maxLength={5}
            value={copies}
            onChange={({ target }) => setCopies(target.value.replace(/\D/g, ""))}
          />
        </label>
        <span className="muted">
          {plural(text.length, "char")}
          {made < Number(copies) && `: the lab stops at ${formatCount(made)} copies`}
        </span>
      </div>
      <LabTable headings={["Call", "Bytes", "Count", "Read back"]} rows={rows} />
    </div>
  );
}
