import type { Value } from "../../layout/value.ts";
import type { ObjectStream } from "../../serialization/object-stream.ts";
import type { Inner } from "../cursor.ts";
import type { Problem } from "../problem.ts";
import { Sink } from "../sink.ts";
import { asExpressionValue } from "../sinks/value-builder.ts";
import type { Site } from "../site.ts";

/** A field or element that is being read. */
export interface Visit {
  readonly parent?: Visit;
  /** Such as `messages[3].body.user`. */
  readonly path: string;
  /** The field. */
  readonly site: Site;
  /** For an element. */
  readonly index?: number;
  readonly start: number;
  end: number;
  /** The visit whose inner bytes `start` and `end` count in; absent for the stream itself. */
  readonly within?: Visit;
  /** The case or type that gave the content, or else the field again. */
  contentSite: Site;
  content?: "group" | "array" | "value" | "object" | "skipped";
  value?: Value;
  object?: ObjectStream;
  inner?: Inner;
  count: number;
  problem?: Problem;
}

/** Keeps track of where in the values reading is, and tells `left` of each field and element once it is read. */
export abstract class PathSink extends Sink {
  protected current?: Visit;
  private readonly owners: Visit[] = [];

  protected abstract left(visit: Visit): void;

  /** The visit whose inner bytes are being read. */
  protected get within(): Visit | undefined {
    return this.owners.at(-1);
  }

  protected enter(site: Site, path: string, start: number, index?: number): void {
    this.current = {
      parent: this.current,
      path,
      site,
      index,
      start,
      end: start,
      within: this.within,
      contentSite: site,
      count: 0,
    };
  }

  protected fill(site: Site, content: Visit["content"], more?: Partial<Visit>): void {
    if (this.current) Object.assign(this.current, { contentSite: site, content }, more);
  }

  override field(site: Site, start: number): void {
    this.enter(site, this.current ? `${this.current.path}.${site.name}` : site.name, start);
  }

  override element(site: Site, index: number, start: number): void {
    this.enter(site, `${this.current?.path ?? site.name}[${index}]`, start, index);
  }

  override leave(end: number): void {
    const visit = this.current;
    if (!visit) return;
    visit.end = Math.max(visit.start, end);
    this.current = visit.parent;
    this.left(visit);
  }

  override group(site: Site): void {
    this.fill(site, "group");
  }

  override close(count: number): void {
    if (this.current) this.current.count = count;
  }

  override value(site: Site, value: Value): void {
    this.fill(site, "value", { value: asExpressionValue(site, value) });
  }

  override object(site: Site, object: ObjectStream): void {
    this.fill(site, "object", { object });
  }

  override skipped(site: Site): void {
    this.fill(site, "skipped");
  }

  override enterInner(inner: Inner): void {
    if (!this.current) return;
    const before = this.within === this.current ? this.current.inner : undefined;
    // Unescaped and then decompressed: only the last bytes are shown, so they are located through both.
    this.current.inner = before ? { ...inner, locate: (offset) => before.locate(inner.locate(offset)) } : inner;
    this.owners.push(this.current);
  }

  override leaveInner(): void {
    this.owners.pop();
  }

  override problem(problem: Problem): void {
    if (this.current) this.current.problem ??= problem;
  }
}
