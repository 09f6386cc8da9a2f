import { stringOfUnits } from "../data/charsets.ts";
import { decodeModifiedUtf8 } from "../data/modified-utf8.ts";
import type { ObjectStream } from "../serialization/object-stream.ts";
import type { Value } from "../layout/value.ts";
import type { Inner } from "./cursor.ts";
import type { Problem } from "./problem.ts";
import type { Site } from "./site.ts";

/** The elements of an array that a sink cares for: `from` up to `to`, as indices or as byte offsets. */
export interface Wanted {
  readonly by: "index" | "offset";
  readonly from: number;
  readonly to: number;
}

/**
 * Hears what is read, in order. Each `field` or `element` is followed by at most one content (a value, or a `group` or
 * `array` up to its `close`) and then by `leave`. No content means that the field is absent.
 */
export class Sink {
  field(_site: Site, _start: number): void {}
  element(_site: Site, _index: number, _start: number): void {}
  leave(_end: number): void {}

  group(_site: Site): void {}
  /** Elements that are not wanted may be checked without being told. */
  array(_site: Site): Wanted | undefined {
    return undefined;
  }
  /** `count` is the number of elements of an array. */
  close(_count: number): void {}

  /** Floats and doubles come as plain numbers when `site.kind` says so. */
  value(_site: Site, _value: Value): void {}
  /** Well-formed modified UTF-8, not yet built. The bytes are valid only during the call. */
  text(site: Site, bytes: Uint8Array, start: number, end: number): void {
    let at = start;
    while (at < end && bytes[at] < 0x80) at++;
    if (at === end) this.ascii(site, bytes, start, end);
    else this.value(site, decodeModifiedUtf8(bytes, start, end));
  }
  /** Text without a byte above 0x7F. The bytes are valid only during the call. */
  ascii(site: Site, bytes: Uint8Array, start: number, end: number): void {
    this.value(site, stringOfUnits(bytes.subarray(start, end)));
  }
  object(_site: Site, _stream: ObjectStream): void {}
  skipped(_site: Site): void {}

  /** Until `leaveInner`, offsets count in these bytes. */
  enterInner(_inner: Inner): void {}
  leaveInner(): void {}

  problem(_problem: Problem): void {}
  /** Reading ends for good, and the `close` and `leave` calls still owed will not come. */
  unwind(): void {}
  /** Told now and then while unwanted elements are passed over. */
  passing(_offset: number): void {}
}
