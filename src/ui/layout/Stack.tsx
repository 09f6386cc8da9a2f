import { ChevronDown, ChevronRight } from "lucide-react";
import {
  Fragment,
  useEffect,
  useMemo,
  useRef,
  useState,
  type CSSProperties,
  type DragEvent,
  type KeyboardEvent,
  type ReactNode,
} from "react";
import { endOf, lineage, parentOf, pathAt, samePath, slotOf, startsWith, type Slot } from "../../layout/edit/paths.ts";
import { moveField } from "../../layout/edit/structure.ts";
import type { Layout, LayoutPath } from "../../layout/layout.ts";
import { selectLayoutField } from "../state/selection.ts";
import { actionsFor } from "./actions.ts";
import { applyEdit } from "./apply.ts";
import { stackRows, type StackRow } from "./stack-rows.ts";
import "./stack.css";

interface Props {
  readonly layout: Layout;
  readonly selected?: LayoutPath;
  /** Where the palette's next field goes. */
  readonly next?: Slot;
  readonly onRename: () => void;
}

interface Drop {
  readonly key: string;
  readonly side: "before" | "after" | "inside";
  readonly slot: Slot;
}

const depthStyle = (level: number): CSSProperties => ({ "--depth": level - 1 }) as CSSProperties;

function dropOn(layout: Layout, { key, path, role, shape }: StackRow, event: DragEvent): Drop | undefined {
  const { top, height } = event.currentTarget.getBoundingClientRect();
  const down = (event.clientY - top) / height;
  if (shape.fields && (role !== "field" || down > 0.3)) return { key, side: "inside", slot: endOf(layout, path) };
  if (role !== "field") return undefined;
  const { group, index } = slotOf(path);
  return down < 0.5
    ? { key, side: "before", slot: { group, index } }
    : { key, side: "after", slot: { group, index: index + 1 } };
}

export function Stack({ layout, selected, next, onRename }: Props): ReactNode {
  const tree = useRef<HTMLDivElement>(null);
  /** An edit may replace the focused row, which would drop the focus. */
  const keepsFocus = useRef(false);
  const [folded, setFolded] = useState<readonly LayoutPath[]>([]);
  const [dragged, setDragged] = useState<LayoutPath>();
  const [drop, setDrop] = useState<Drop>();
  const holdsSelection = (path: LayoutPath): boolean =>
    !!selected && selected.length > path.length && startsWith(selected, path);
  const shut = folded.filter((path) => !holdsSelection(path));
  const isShut = (row: StackRow): boolean => shut.some((path) => samePath(path, row.path));
  const rows = useMemo(() => stackRows(layout), [layout]).filter(
    (row) => !shut.some((path) => row.path.length > path.length && startsWith(row.path, path)),
  );
  const current = rows.find((row) => selected && samePath(row.path, selected));
  const beforeNext =
    next &&
    rows.findLast(
      (row) =>
        startsWith(row.path, next.index > 0 ? pathAt({ ...next, index: next.index - 1 }) : next.group) &&
        (next.index > 0 || samePath(row.path, next.group)),
    );

  useEffect(() => {
    const row = tree.current?.querySelector<HTMLElement>("[tabindex='0']");
    if (keepsFocus.current || tree.current?.contains(document.activeElement)) row?.focus({ preventScroll: true });
    keepsFocus.current = false;
    // Only the stack scrolls, not the tab around it, which on a phone would carry the palette away.
    const box = tree.current?.parentElement;
    if (!row || !box || row.ariaSelected !== "true") return;
    const [inner, outer] = [row.getBoundingClientRect(), box.getBoundingClientRect()];
    box.scrollTop += Math.min(inner.top - outer.top, Math.max(0, inner.bottom + 14 - outer.bottom));
  }, [current?.key, layout]);

  function fold(row: StackRow): void {
    const others = folded.filter((path) => !samePath(path, row.path));
    setFolded(isShut(row) ? others : [...others, row.path]);
  }

  function onKeyDown(event: KeyboardEvent, row: StackRow, at: number): void {
    const pressed = `${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.altKey ? "Alt+" : ""}${event.key}`;
    const goTo = (other?: StackRow): unknown => other && selectLayoutField(other.path);
    const rename = (): void => {
      goTo(row);
      onRename();
    };
    const moves: Record<string, () => unknown> = {
      ArrowUp: () => goTo(rows[at - 1] ?? row),
      ArrowDown: () => goTo(current ? rows[at + 1] : row),
      Home: () => goTo(rows[0]),
      End: () => goTo(rows.at(-1)),
      ArrowLeft: () =>
        row.hasChildren && !isShut(row) ? fold(row) : goTo(rows.find(({ path }) => samePath(path, parentOf(row.path)))),
      ArrowRight: () => (isShut(row) ? fold(row) : row.hasChildren && goTo(rows[at + 1])),
      " ": () => goTo(row),
      Enter: rename,
      F2: rename,
    };
    const action = actionsFor(layout, row.path).find(({ keys }) => keys.includes(pressed));
    if (!action && !moves[pressed]) return;
    event.preventDefault();
    moves[pressed]?.();
    if (!action?.edit) return;
    keepsFocus.current = true;
    setFolded([]);
    applyEdit(action.edit);
  }

  function onDragOver(event: DragEvent, row: StackRow): void {
    const found = dragged && !startsWith(row.path, dragged) ? dropOn(layout, row, event) : undefined;
    if (found) event.preventDefault();
    if (found?.key !== drop?.key || found?.side !== drop?.side) setDrop(found);
  }

  function endDrag(): void {
    setDragged(undefined);
    setDrop(undefined);
  }

  return (
    <div
      ref={tree}
      role="tree"
      aria-label="Fields"
      className="stack"
      onBlur={(event) => event.relatedTarget && (keepsFocus.current = false)}
    >
      {rows.map((row, at) => (
        <Fragment key={row.key}>
          <div
            role="treeitem"
            className="stack-row"
            style={depthStyle(row.level)}
            aria-level={row.level}
            aria-selected={row === current}
            aria-expanded={row.hasChildren ? !isShut(row) : undefined}
            tabIndex={row === (current ?? rows[0]) ? 0 : -1}
            title={row.shape.doc}
            data-role={row.role}
            data-drop={drop?.key === row.key ? drop.side : undefined}
            data-dragged={(dragged && startsWith(row.path, dragged)) || undefined}
            draggable={row.role === "field"}
            // The form that a first click opens may scroll another row under the second.
            onClick={({ detail }) => detail < 2 && void selectLayoutField(row.path)}
            onDoubleClick={onRename}
            onKeyDown={(event) => onKeyDown(event, row, at)}
            onDragStart={(event) => {
              event.dataTransfer.setData("application/x-readfully-field", row.key);
              event.dataTransfer.effectAllowed = "move";
              setDragged(row.path);
            }}
            onDragEnter={(event) => onDragOver(event, row)}
            onDragOver={(event) => onDragOver(event, row)}
            onDragEnd={endDrag}
            onDrop={(event) => {
              const slot = dropOn(layout, row, event)?.slot;
              if (!dragged || !slot) return;
              event.preventDefault();
              endDrag();
              setFolded([]);
              applyEdit((now) => moveField(now, dragged, slot));
            }}
          >
            <div className="stack-card">
              {row.hasChildren ? (
                <span
                  className="stack-fold"
                  aria-hidden
                  onClick={() => fold(row)}
                  onDoubleClick={(event) => event.stopPropagation()}
                >
                  {isShut(row) ? <ChevronRight /> : <ChevronDown />}
                </span>
              ) : (
                row.colour > 0 && <span className={`swatch colour-${row.colour}`} />
              )}
              <span
                className={
                  row.shape.read || row.shape.value !== undefined
                    ? "stack-name ellipsis"
                    : "stack-name stack-group ellipsis"
                }
              >
                {row.label}
              </span>{" "}
              <span className="stack-summary mono ellipsis" title={row.summary}>
                {row.summary}
              </span>
            </div>
          </div>
          {next && row === beforeNext && (
            <div
              className="stack-row stack-next"
              style={depthStyle(lineage(next.group).length)}
              title="The next field goes here"
              aria-hidden
            />
          )}
        </Fragment>
      ))}
    </div>
  );
}
