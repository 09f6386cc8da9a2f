import type { ByteSource } from "../../data/byte-source.ts";

/** Reading this much in vain costs about as much as one more read of a file in the browser. */
const MAX_SKIPPED_BYTES = 256 * 1024;
const MAX_READ_BYTES = 4 * 2 ** 20;
/** Below this, a loop copies faster than a view can be made. */
const SHORT_BYTES = 48;

/** Copies ranges of a source one behind the other, with one read for ranges that lie near each other. */
export class RangeCopier {
  private scratch = new Uint8Array();
  private target: Uint8Array = this.scratch;
  private filled = 0;
  /** The position and length of each range that waits, and the bounds of them all. */
  private readonly waiting: number[] = [];
  private low = 0;
  private high = 0;

  constructor(private readonly source: ByteSource) {}

  begin(target: Uint8Array): void {
    this.target = target;
    this.filled = this.waiting.length = 0;
  }

  add(position: number, length: number): void {
    const end = position + length;
    const near = position - this.high <= MAX_SKIPPED_BYTES && this.low - end <= MAX_SKIPPED_BYTES;
    if (!near || Math.max(this.high, end) - Math.min(this.low, position) > MAX_READ_BYTES) this.flush();
    const first = this.waiting.length === 0;
    this.low = first ? position : Math.min(this.low, position);
    this.high = first ? end : Math.max(this.high, end);
    this.waiting.push(position, length);
  }

  flush(): void {
    const { waiting, target, low } = this;
    if (waiting.length === 0) return;
    const size = this.high - low;
    if (this.scratch.length < size) this.scratch = new Uint8Array(Math.min(2 * size, MAX_READ_BYTES));
    const bytes = this.source.read(low, size, this.scratch);
    for (let i = 0; i < waiting.length; i += 2) {
      const from = waiting[i] - low;
      const length = waiting[i + 1];
      const to = this.filled;
      if (length < SHORT_BYTES) for (let k = 0; k < length; k++) target[to + k] = bytes[from + k];
      else target.set(bytes.subarray(from, from + length), to);
      this.filled += length;
    }
    waiting.length = 0;
  }
}
