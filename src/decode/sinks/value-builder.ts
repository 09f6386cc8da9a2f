import { LIMITS } from "../../data/limits.ts";
import { shortestFloat } from "../../data/numbers.ts";
import { Real, type Value } from "../../layout/value.ts";
import type { ObjectStream } from "../../serialization/object-stream.ts";
import type { Inner } from "../cursor.ts";
import type { Problem } from "../problem.ts";
import { Sink } from "../sink.ts";
import type { Site } from "../site.ts";

/** A float counts as the decimal that people see, so that `price == 0.1` holds. */
export function asExpressionValue({ kind }: Site, value: Value): Value {
  if (kind === "float") return new Real(shortestFloat(value as number));
  return kind === "double" ? new Real(value as number) : value;
}

/** Builds the value that expressions see, and passes all that it hears on to `next`. */
export class ValueBuilder extends Sink {
  result?: Value;
  overflowed = false;
  private count = 0;
  private name = "";
  private readonly open: (Value[] | Map<string, Value>)[] = [];
  private readonly next: Sink | null;

  constructor(next: Sink | null = null) {
    super();
    this.next = next;
  }

  private add(value: Value): void {
    const parent = this.open.at(-1);
    if (!parent) {
      this.result = value;
      this.count = 0;
    } else if (++this.count > LIMITS.capturedValues) this.overflowed = true;
    else if (Array.isArray(parent)) parent.push(value);
    else parent.set(this.name, value);
  }

  private begin(container: Value[] | Map<string, Value>): void {
    this.add(container);
    this.open.push(container);
  }

  override field(site: Site, start: number): void {
    this.name = site.name;
    this.next?.field(site, start);
  }
  override element(site: Site, index: number, start: number): void {
    this.next?.element(site, index, start);
  }
  override leave(end: number): void {
    this.next?.leave(end);
  }
  override group(site: Site): void {
    this.begin(new Map());
    this.next?.group(site);
  }
  override array(site: Site): undefined {
    this.begin([]);
    this.next?.array(site);
  }
  override close(count: number): void {
    this.open.pop();
    this.next?.close(count);
  }
  override value(site: Site, value: Value): void {
    this.add(asExpressionValue(site, value));
    this.next?.value(site, value);
  }
  override object(site: Site, stream: ObjectStream): void {
    this.add(stream.root.summary);
    this.next?.object(site, stream);
  }
  override skipped(site: Site): void {
    this.next?.skipped(site);
  }
  override enterInner(inner: Inner): void {
    this.next?.enterInner(inner);
  }
  override leaveInner(): void {
    this.next?.leaveInner();
  }
  override problem(problem: Problem): void {
    this.next?.problem(problem);
  }
}
