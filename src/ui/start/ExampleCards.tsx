import type { ReactNode } from "react";
import { EXAMPLES } from "../../library/examples.ts";
import { openBytes } from "../state/capture.ts";
import { closeDialog } from "../state/panels.ts";

export function ExampleCards(): ReactNode {
  return (
    <div className="cards">
      {EXAMPLES.map(({ title, summary, fileName, bytes, layout, broken }) => (
        <button
          key={title}
          className="card"
          onClick={() => {
            closeDialog();
            void openBytes(fileName, bytes(), layout);
          }}
        >
          <strong>
            {title} {broken && <span className="badge">broken</span>}
          </strong>
          <span className="muted">{summary}</span>
        </button>
      ))}
    </div>
  );
}
