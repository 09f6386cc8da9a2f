import { lazy, Suspense, useState, type ReactNode } from "react";
import { Region } from "../common/Region.tsx";
import { FrameActions } from "../edit/FrameActions.tsx";
import { useStatus } from "../engine/client.ts";
import { useCapture } from "../state/capture.ts";
import { FilterBar } from "./FilterBar.tsx";
import { FrameGrid } from "./FrameGrid.tsx";
import { useFrames } from "./frames-state.ts";
import { JumpBar } from "./JumpBar.tsx";
import { TableActions } from "./TableActions.tsx";
import { NoRows, Tally, Unfinished } from "./TableNotes.tsx";
import { useFrameTable } from "./use-frame-table.ts";
import { usePage, useTableQuery } from "./use-page.ts";
import "./frames.css";

const Plot = lazy(async () => ({ default: (await import("./Plot.tsx")).Plot }));

function Frames(): ReactNode {
  const { filterOpen, jumpOpen, plotOpen } = useFrames();
  const [view, setView] = useState({ top: 0, count: 12 });
  const query = useTableQuery();
  const page = usePage(query, view.top, view.count);
  const table = useFrameTable(page);
  const actions = page && (
    <>
      <Tally page={page} />
      <TableActions table={table} query={query} />
      <FrameActions />
    </>
  );
  return (
    <Region name="Frames" className="frames" actions={actions}>
      {page && (
        <>
          {filterOpen && <FilterBar page={page} />}
          {jumpOpen && <JumpBar query={query} />}
          <Unfinished page={page} />
          {plotOpen ? (
            <Suspense>
              <Plot headings={page.headings} />
            </Suspense>
          ) : (
            <FrameGrid table={table} page={page} onView={setView}>
              <NoRows page={page} />
            </FrameGrid>
          )}
        </>
      )}
    </Region>
  );
}

export function FramesPanel(): ReactNode {
  const hasFrames = useStatus((status) => status.hasFrames);
  const shown = useCapture(({ capture }) => capture && `${capture.file.name} ${capture.stream.id}`);
  if (hasFrames && shown) return <Frames key={shown} />;
  return (
    <Region name="Frames">
      <p className="empty">
        {hasFrames
          ? "Open a capture, and each of its frames is a row here."
          : "Nothing repeats yet. Add a framing to the layout, or let a top-level field repeat, and each frame is a row here."}
      </p>
    </Region>
  );
}
