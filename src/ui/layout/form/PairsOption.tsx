import { Plus, X } from "lucide-react";
import { useId, useRef, useState, type ReactNode } from "react";
import { IconButton } from "../../common/IconButton.tsx";
import { Refusal, TextOption, type Commit } from "./controls.tsx";

type Pair = [key: string, value: string];

interface Props {
  readonly label: string;
  /** What the two columns hold, in lower case. */
  readonly columns: Pair;
  readonly pairs: Readonly<Record<string, string>> | undefined;
  readonly commit: Commit<Record<string, string> | undefined>;
}

/** A map from text to text, with an empty row for the next entry. */
export function PairsOption({ label, columns, pairs = {}, commit }: Props): ReactNode {
  const id = useId();
  const newRow = useRef<HTMLDivElement>(null);
  const [added, setAdded] = useState<Pair>(["", ""]);
  const [refusal, setRefusal] = useState<string>();
  const entries = Object.entries(pairs);

  function save(changed: Pair[]): string | undefined {
    const keys = changed.map(([key]) => key.trim());
    if (keys.includes("")) return `Give the ${columns[0]}.`;
    const twice = keys.find((key, at) => keys.indexOf(key) !== at);
    if (twice) return `\`${twice}\` is there already.`;
    return commit(
      changed.length > 0 ? Object.fromEntries(changed.map(([, value], at) => [keys[at], value])) : undefined,
    );
  }

  function add(): boolean {
    const refused = save([...entries, added]);
    setRefusal(refused);
    if (!refused) setAdded(["", ""]);
    return !refused;
  }

  function enter(side: number): void {
    const inputs = newRow.current?.querySelectorAll("input");
    if (added[1 - side] === "") inputs?.[1 - side].focus();
    else if (add()) inputs?.[0].focus();
  }

  return (
    <>
      <span id={id} className="form-label">
        {label}
      </span>
      <div className="form-pairs" role="group" aria-labelledby={id}>
        {entries.map(([key, value], at) => (
          <div key={at} className="form-pair">
            <TextOption
              bare
              label={`${columns[0]} ${at + 1}`}
              value={key}
              commit={(text) => save(entries.with(at, [text, value]))}
            />
            <TextOption
              bare
              label={`${columns[1]} ${at + 1}`}
              value={value}
              commit={(text) => save(entries.with(at, [key, text]))}
            />
            <IconButton icon={X} label={`Remove ${key}`} onClick={() => setRefusal(save(entries.toSpliced(at, 1)))} />
          </div>
        ))}
        <div
          ref={newRow}
          className="form-pair"
          onBlur={(event) => !event.currentTarget.contains(event.relatedTarget) && added.every(Boolean) && add()}
        >
          {columns.map((column, side) => (
            <input
              key={column}

              className="input mono"
              aria-label={`New ${column}`}
              placeholder={column}
              spellCheck={false}
              value={added[side]}
              onChange={(event) => setAdded(added.with(side, event.target.value) as Pair)}
              onKeyDown={({ key }) => key === "Enter" && enter(side)}
            />
          ))}
          <IconButton icon={Plus} label="Add" onClick={add} />
        </div>
        <Refusal message={refusal} />
      </div>
    </>
  );
}
