import { formatPath, type LayoutPath } from "../../layout/layout.ts";
import { pathToOffset, type ObjectNode } from "../../serialization/object-stream.ts";
import { displayValue } from "../display.ts";
import type { Wanted } from "../sink.ts";
import type { Site } from "../site.ts";
import { ENOUGH, type Inspection } from "./inspection.ts";
import { PathSink, type Visit } from "./path-sink.ts";
import { SpanSink, type Inside } from "./span-sink.ts";

/** A value, as all panels know it. Each key is absent where there is no such thing at the place. */
export interface Place {
  readonly frame?: number;
  /** A value path; for a node of an object stream, followed by its child indices: `stream/1/0`. */
  readonly path?: string;
  readonly layoutPath?: LayoutPath;
  /** The bytes of the value. */
  readonly field?: { readonly start: number; readonly end: number };
  /** The value as people see it. */
  readonly text?: string;
}

const MOST_FRAMES_SEARCHED = 500;

function placeOf(visit: Visit, start: number, end: number): Place {
  const text = visit.value === undefined ? undefined : displayValue(visit.contentSite.shape, visit.value, 80);
  return { path: visit.path, layoutPath: visit.contentSite.layoutPath, field: { start, end }, text };
}

function objectPlace(visit: Visit, root: ObjectNode, offset: number): Place {
  const indices = pathToOffset(root, offset);
  const { start, end, summary } = indices.reduce((node, index) => node.children?.[index] ?? node, root);
  return { ...placeOf(visit, start, end), path: [visit.path, ...indices].join("/"), text: summary };
}

/** The innermost value that holds the byte. */
export function placeAt(inspection: Inspection, offset: number, inside?: Inside): Place {
  if (!inspection.seekOffset(inside?.offset ?? offset)) return {};
  let place: Place | undefined;
  const sink = new SpanSink(offset, offset + 1, inside, (visit, start, end) => {
    const inOwnBytes = visit.inner ? visit.path === inside?.path : visit.within?.path === inside?.path;
    place ??= visit.object && inOwnBytes ? objectPlace(visit, visit.object.root, offset) : placeOf(visit, start, end);
  });
  const { unit, frame } = inspection.read(sink);
  return { ...place, frame: unit === "frame" ? frame : undefined };
}

/** Finds the first value that `wanted` accepts, and gives the bytes of the outermost field that holds it in the stream. */
class VisitFinder extends PathSink {
  place?: Place;
  private found?: Visit;
  private readonly wanted: (visit: Visit) => boolean;
  private readonly elements: (path: string) => number;

  constructor(wanted: (visit: Visit) => boolean, elements: (path: string) => number) {
    super();
    this.wanted = wanted;
    this.elements = elements;
  }

  override array(site: Site): Wanted {
    this.fill(site, "array");
    const from = this.elements(this.current?.path ?? "");
    return { by: "index", from, to: from + 50 };
  }

  override passing(): void {
    if (this.place) throw ENOUGH;
  }

  protected left(visit: Visit): void {
    if (!this.found && (visit.content || visit.problem) && this.wanted(visit)) this.found = visit;
    const holdsFound = this.found && (visit === this.found || visit.inner);
    if (this.found && holdsFound && !visit.within) this.place ??= placeOf(this.found, visit.start, visit.end);
  }
}

/** The first value that a field of the layout reads: in the frame given, else in the header or the frames that follow. */
export function placeOfField(inspection: Inspection, layoutPath: LayoutPath, nearFrame: number): Place {
  const key = formatPath(layoutPath);
  const isField = (visit: Visit): boolean =>
    [visit.site, visit.contentSite].some((site) => formatPath(site.layoutPath) === key);
  function search(most: number): Place | undefined {
    for (let units = 0; units < most && inspection.next !== "end"; units++) {
      const finder = new VisitFinder(isField, () => 0);
      const { unit, frame } = inspection.read(finder);
      if (finder.place) return { ...finder.place, frame: unit === "frame" ? frame : undefined };
    }
    return undefined;
  }
  const near = inspection.seekFrame(nearFrame) ? search(MOST_FRAMES_SEARCHED) : undefined;
  if (!near) inspection.rewind();
  return { ...(near ?? search(MOST_FRAMES_SEARCHED)), layoutPath };
}

/** The value at a path in a frame, or in the header without one. */
export function placeOfPath(inspection: Inspection, path: string, frame: number | undefined): Place {
  if (frame === undefined) inspection.rewind();
  else if (!inspection.seekFrame(frame)) return {};
  const indexAfter = (array: string): number =>
    path.startsWith(`${array}[`) ? parseInt(path.slice(array.length + 1)) || 0 : 0;
  const finder = new VisitFinder((visit) => visit.path === path, indexAfter);
  inspection.read(finder);
  return { ...finder.place, frame };
}
