import type { ReactNode } from "react";
import { BUILT_INS, type BuiltIn } from "../../library/library.ts";
import { Dialog } from "../common/Dialog.tsx";
import { Prose } from "../common/Prose.tsx";
import { openBytes, useHasCapture } from "../state/capture.ts";
import { adoptLayout } from "../state/intake.ts";
import { closeDialog } from "../state/panels.ts";
import { ExampleCards } from "./ExampleCards.tsx";

function BuiltInCard({ name, title, summary, layout, sample }: BuiltIn): ReactNode {
  const hasCapture = useHasCapture();
  const choose = (run: () => unknown) => (): void => {
    closeDialog();
    run();
  };
  return (
    <div className="card built-in" role="group" aria-label={title}>
      <strong>{title}</strong>
      <span className="muted built-in-summary" title={summary}>
        <Prose text={summary} />
      </span>
      <span className="row">
        {hasCapture && (
          <button className="button small" onClick={choose(() => adoptLayout(layout, title))}>
            Use on my capture
          </button>
        )}
        <button className="button small" onClick={choose(() => openBytes(`${name}-sample.bin`, sample(), layout))}>
          Open the sample
        </button>
      </span>
    </div>
  );
}

export function GalleryDialog(): ReactNode {
  return (
    <Dialog title="Examples and built-in layouts" wide>
      <h3 className="eyebrow">Examples</h3>
      <ExampleCards />
      <h3 className="eyebrow">Built-in layouts</h3>
      <div className="cards gallery">
        {BUILT_INS.map((builtIn) => (
          <BuiltInCard key={builtIn.name} {...builtIn} />
        ))}
      </div>
    </Dialog>
  );
}
