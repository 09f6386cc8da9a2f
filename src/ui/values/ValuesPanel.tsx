import { CornerDownRight, Download, Pencil } from "lucide-react";
import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from "react";
import { formatCount, formatOffset, plural } from "../../data/wording.ts";
import type { TreeRow } from "../../decode/detail/tree-row.ts";
import { framesIndex } from "../../layout/layout.ts";
import { saveBytes } from "../bytes/copy-forms.ts";
import { IconButton } from "../common/IconButton.tsx";
import { Region } from "../common/Region.tsx";
import { editService } from "../edit/actions.ts";
import { ValueEditor, type Editing } from "../edit/ValueEditor.tsx";
import { useStatus } from "../engine/client.ts";
import { until, useQuery } from "../engine/use-query.ts";
import { useHasCapture } from "../state/capture.ts";
import { notifyError } from "../state/notices.ts";
import { selectBytes, selectValue, useSelection, viewService } from "../state/selection.ts";
import { useWork } from "../state/work.ts";
import { NOTHING_TOGGLED, revealed, toggled } from "./tree-state.ts";
import { ValueRow, type RowActions } from "./ValueRow.tsx";
import "./values.css";

const rowId = (index: number): string => `value-${index}`;

function save({ payload, field, inner, within, path }: TreeRow): void {
  const range = payload ?? (inner ? { start: 0, end: inner.length } : field);
  void saveBytes(
    { range, inside: payload ? payload.inside : (inner ?? within), path },
    payload?.picture?.replace("jpeg", "jpg"),
  );
}

/** What a key does to the row at `index`. False for a key that means nothing here. */
function handleTreeKey(key: string, rows: TreeRow[], index: number, actions: RowActions): boolean {
  const row = rows[Math.max(0, index)];
  const parent = rows.findLastIndex(({ depth }, at) => at < index && depth < row.depth);
  const moves: Partial<Record<string, number>> = {
    ArrowDown: index + 1,
    ArrowUp: index - 1,
    ArrowRight: index + 1,
    ArrowLeft: parent < 0 ? index : parent,
    PageDown: index + 10,
    PageUp: index - 10,
    Home: 0,
    End: rows.length,
  };
  const to = moves[key];
  const leads = row.target !== undefined || row.inner !== undefined;
  if (key === (row.open ? "ArrowLeft" : "ArrowRight") && row.open !== undefined && index >= 0) actions.toggle(row);
  else if (to !== undefined) actions.choose(rows[Math.max(0, Math.min(rows.length - 1, to))]);
  else if (key === "Enter" && leads) actions.follow(row);
  else if (key === "F2" || (key === "Enter" && row.open === undefined)) actions.edit(row);
  else if (key === "Enter" || key === " ") actions.toggle(row);
  else return false;
  return true;
}

export function ValuesPanel(): ReactNode {
  const list = useRef<HTMLDivElement>(null);
  const { frame: selectedFrame, path, caret, inside, serial, by } = useSelection();
  const layout = useWork((work) => work.layout);
  const hasCapture = useHasCapture();
  const hasAFrame = useStatus(({ frames }) => frames > 0);
  const framesAt = framesIndex(layout);
  // With nothing selected, the first frame says more than a header of nothing.
  const frame = selectedFrame ?? (path === undefined && framesAt === 0 && hasAFrame ? 0 : undefined);
  const offset = frame === undefined ? (inside?.offset ?? caret ?? 0) : 0;

  const [state, setState] = useState(NOTHING_TOGGLED);
  const [revealedFor, setRevealedFor] = useState("");
  const [rangeFocus, setRangeFocus] = useState<{ id: string; serial: number }>();
  const [editing, setEditing] = useState<Editing>();
  const selectedId = path?.replace(selectedFrame === undefined ? "" : /^[^[]*\[\d+\]/, "");
  if (revealedFor !== `${serial} ${path}`) {
    setRevealedFor(`${serial} ${path}`);
    if (selectedId && by !== "values") setState(revealed(state, selectedId));
    if (editing && editing.id !== selectedId) setEditing(undefined);
  }

  const shown = hasCapture && layout.fields.length > 0;
  const tree = useQuery(
    viewService.tree,
    shown ? [frame, offset, state] : undefined,
    until(({ frames }) => frames > (frame ?? Infinity) + 1),
  );
  const rows = tree?.rows ?? [];
  const activeId = rangeFocus?.serial === serial ? rangeFocus.id : selectedId;
  const active = rows.findIndex(({ id }) => id === activeId);
  const row: TreeRow | undefined = rows[active];
  useEffect(() => {
    document.getElementById(rowId(active))?.scrollIntoView({ block: "nearest" });
  }, [active, serial]);

  const actions: RowActions = {
    toggle: (one) => setState(toggled(state, one)),
    choose(one) {
      if (!one.range) return void selectValue(one, tree?.frame);
      setRangeFocus({ id: one.id, serial });
    },
    follow({ target, inner, within }) {
      void (target === undefined ? selectBytes(0, 1, 0, inner) : selectBytes(target, target + 1, target, within));
    },
    edit({ id, name, keys }) {
      if (!keys || !tree) return;
      const address = { frame: tree.frame, offset: tree.start, keys };
      editService.textOf(address).then((text) => setEditing({ id, name, address, text }), notifyError);
    },
  };
  function handleKey(event: KeyboardEvent): void {
    if (!event.altKey && !event.ctrlKey && !event.metaKey && handleTreeKey(event.key, rows, active, actions))
      event.preventDefault();
  }
  function stopEditing(): void {
    setEditing(undefined);
    list.current?.focus();
  }

  const title =
    tree?.frame !== undefined
      ? `Frame ${formatCount(tree.frame)}`
      : framesAt <= 0
        ? "Values"
        : tree?.start
          ? "Trailer"
          : "Header";
  const tools = tree && (
    <>
      <span className="values-extent muted ellipsis">
        {formatOffset(tree.start)} · {plural(tree.end - tree.start, "byte")}
      </span>
      {(row?.target !== undefined || row?.inner) && (
        <IconButton
          icon={CornerDownRight}
          label={row.inner ? `Open the ${row.inner.label} bytes` : "Follow the reference"}
          onClick={() => actions.follow(row)}
        />
      )}
      <IconButton icon={Pencil} label="Edit the value" disabled={!row?.keys} onClick={() => row && actions.edit(row)} />
      <IconButton
        icon={Download}
        label="Save the value's bytes"
        disabled={!row?.field}
        onClick={() => row && save(row)}
      />
    </>
  );
  return (
    <Region name="Values" title={title} actions={tools}>
      {rows.length === 0 && (
        <p className="empty">{shown ? "Nothing has been read here." : "What the readers read appears here."}</p>
      )}
      {rows.length > 0 && (
        <div
          ref={list}
          className="values"
          role="tree"
          aria-label={title}
          tabIndex={0}
          aria-activedescendant={row && rowId(active)}
          onKeyDown={handleKey}
        >
          {rows.map((one, index) => (
            <ValueRow key={one.id} row={one} elementId={rowId(index)} selected={index === active} actions={actions}>
              {editing?.id === one.id && editing.address.frame === tree?.frame && (
                <ValueEditor editing={editing} done={stopEditing} />
              )}
            </ValueRow>
          ))}
        </div>
      )}
      {tree?.cut && <p className="empty">More rows follow. Close some to see them.</p>}
    </Region>
  );
}
