import type { Wanted } from "../sink.ts";
import type { Site } from "../site.ts";
import { ENOUGH } from "./inspection.ts";
import { PathSink, type Visit } from "./path-sink.ts";

/** The decompressed or unescaped bytes of one field, shown in place of the stream. */
export interface Inside {
  readonly path: string;
  /** Where the field lies in the stream. */
  readonly offset: number;
  readonly label: string;
  readonly length: number;
}

/** A long array is given up this far behind the range, so that its first screen does not wait for its end. */
const OVERSHOOT_BYTES = 2 ** 18;
const NOTHING: Wanted = { by: "index", from: 0, to: 0 };

/** Hears of each field and element that touches a range of the stream, or of the bytes inside one field. */
export class SpanSink extends PathSink {
  /** The field whose inner bytes are shown, once it has been read. */
  owner?: Visit;
  private readonly from: number;
  private readonly to: number;
  private readonly inside?: Inside;
  private readonly found: (visit: Visit, start: number, end: number) => void;

  constructor(
    from: number,
    to: number,
    inside: Inside | undefined,
    found: (visit: Visit, start: number, end: number) => void,
  ) {
    super();
    this.from = from;
    this.to = to;
    this.inside = inside;
    this.found = found;
  }

  override array(site: Site): Wanted | undefined {
    this.fill(site, "array");
    const { within, inside } = this;
    if (within?.path === inside?.path) return { by: "offset", from: this.from, to: this.to };
    if (!within) return inside && { by: "offset", from: inside.offset, to: inside.offset + 1 };
    const leadsInside = inside?.path.startsWith(within.path);
    return leadsInside || within.inner?.label !== "decompressed" ? undefined : NOTHING;
  }

  override passing(offset: number): void {
    if (!this.inside && !this.within && offset > this.to + OVERSHOOT_BYTES) throw ENOUGH;
  }

  protected left(visit: Visit): void {
    let { start, end, within } = visit;
    if (visit.path === this.inside?.path && visit.inner) {
      this.owner = visit;
      if (visit.content === "value" || visit.content === "object") this.found(visit, 0, visit.inner.source.length);
      return;
    }
    // Unescaped bytes have a place in the bytes around them; decompressed ones have none.
    for (; within && within.path !== this.inside?.path; within = within.within) {
      if (!within.inner || within.inner.label === "decompressed") return;
      [start, end] = [within.inner.locate(start), within.inner.locate(end)];
    }
    if (within?.path === this.inside?.path && start < this.to && end > this.from) this.found(visit, start, end);
  }
}
