import { useState, type ReactNode } from "react";
import { formatBytes, formatCount, formatSize, inert, plural } from "../../data/wording.ts";
import { REPLAY_ADDRESS } from "../../lessons/lesson-links.ts";
import { printable } from "../bytes/printable.ts";
import { Dialog } from "../common/Dialog.tsx";
import { Prose } from "../common/Prose.tsx";
import { ON_EDIT, useQuery } from "../engine/use-query.ts";
import { captureService, chooseStream, openCapture, useCapture } from "../state/capture.ts";
import { closeDialog } from "../state/panels.ts";

const STREAMS_LISTED = 50;
const SEARCHABLE_FROM = 8;

function StreamList({ count, shownId }: { readonly count: number; readonly shownId: number }): ReactNode {
  const [search, setSearch] = useState("");
  const { listed = [], total = 0 } = useQuery(captureService.streams, [search, STREAMS_LISTED], ON_EDIT) ?? {};
  return (
    <>
      <h3 className="eyebrow">{plural(count, "stream")}</h3>
      {count >= SEARCHABLE_FROM && (
        <input
          className="input"
          aria-label="Filter the streams"
          placeholder="Filter by address or port…"
          data-autofocus
          onChange={(event) => setSearch(event.target.value)}
        />
      )}
      {listed.map(({ head, ...stream }) => (
        <button
          key={stream.id}
          className="card"
          aria-current={stream.id === shownId}
          onClick={() => {
            chooseStream(stream);
            closeDialog();
          }}
        >
          <span className="row">
            <strong>{inert([stream.from, stream.to].filter(Boolean).join(" → ")) || `Stream ${stream.id}`}</strong>
            <span className="muted">
              {stream.protocol !== "bytes" && `${stream.protocol.toUpperCase()} · `}
              {formatSize(stream.bytes)}
            </span>
            {stream.missing > 0 && <span className="error">{formatCount(stream.missing)} missing</span>}
          </span>
          <span className="mono muted ellipsis">
            {formatBytes(head, 8)} {Array.from(head, printable).join("")}
          </span>
        </button>
      ))}
      {total > listed.length && (
        <p className="muted">… and {formatCount(total - listed.length)} more. Type an address or port to find one.</p>
      )}
      {total === 0 && search !== "" && <p className="muted">No stream has that address or port.</p>}
    </>
  );
}

/** How the capture was read, the other readings, and its streams. */
export function CaptureDialog(): ReactNode {
  const capture = useCapture((state) => state.capture);
  if (!capture) return null;
  const { file, info, stream } = capture;
  function readAs(form: string): void {
    closeDialog();
    void openCapture({ ...file, form });
  }
  return (
    <Dialog title={inert(file.name)}>
      <p>
        Read as <strong>{info.reading.label}</strong>
        {info.streamCount === 1 && `, ${plural(stream.bytes, "byte")}`}.
      </p>
      {info.notices.map((notice) => (
        <p key={notice} className="warning">
          <Prose text={notice} />
        </p>
      ))}
      {info.alternatives.length > 0 && (
        <div className="row">
          {info.alternatives.map(({ form, label }) => (
            <button key={form} className="button" onClick={() => readAs(form)}>
              Read as {label}
            </button>
          ))}
        </div>
      )}
      {(info.streamCount > 1 || stream.from !== "") && <StreamList count={info.streamCount} shownId={stream.id} />}
      <a href={REPLAY_ADDRESS} onClick={closeDialog}>
        Replay it in the stream simulator
      </a>
    </Dialog>
  );
}
