import { Check, X } from "lucide-react";
import type { ReactNode } from "react";

interface Props {
  readonly headings: readonly string[];
  readonly rows: readonly (readonly ReactNode[])[];
}

/** On a phone each row becomes a block, and each cell carries its heading. */
export function LabTable({ headings, rows }: Props): ReactNode {
  return (
    <table className="lab-table">
      <thead>
        <tr className="eyebrow">
          {headings.map((heading) => (
            <th key={heading}>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells, row) => (
          <tr key={row}>
            {cells.map((cell, i) => (
              <td key={i} data-heading={headings[i]}>
                {cell && <div>{cell}</div>}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** What the reader got, and whether that is what was written. */
export function ReadBack({ same, text }: { readonly same: boolean; readonly text: string }): ReactNode {
  return (
    <span className={`read-back ${same ? "success" : "error"}`}>
      {same ? <Check role="img" aria-label="Intact:" /> : <X role="img" aria-label="Wrong:" />}
      <code>{text}</code>
    </span>
  );
}
