import { chunksOf, type ByteSource } from "./byte-source.ts";
import { lastAtOrBefore, viewOf } from "./bytes.ts";
import { InputError } from "./input-error.ts";
import { encodeModifiedUtf8, MAX_UTF_BYTES } from "./modified-utf8.ts";
import type { FixedCodec, Scalar } from "./readers.ts";

/** A stretch of the output: a range of another source or, without one, of the bytes that were written. */
export interface Stretch {
  readonly source?: ByteSource;
  readonly start: number;
  length: number;
  /** Where it lies in the output. */
  readonly offset: number;
}

/** `java.io.DataOutput`, which can also take in ranges of a source without copying them. */
export class DataOutput {
  length = 0;
  readonly stretches: Stretch[] = [];
  private buffer = new Uint8Array(64);
  private view = viewOf(this.buffer);
  private used = 0;
  /** Low bits of the last byte that `writeBits` has not filled. */
  private freeBits = 0;

  write(bytes: Uint8Array): void {
    const at = this.reserve(bytes.length);
    this.buffer.set(bytes, at);
  }

  /** `writeInt`, `writeDouble` and the like, by the codec of their row in the table of readers. */
  writeFixed(codec: FixedCodec, value: Scalar, little: boolean): void {
    const at = this.reserve(codec.width);
    codec.set(this.view, at, value, little);
  }

  /** Drops the high byte of each UTF-16 unit. */
  writeBytes(text: string): void {
    const at = this.reserve(text.length);
    for (let i = 0; i < text.length; i++) this.buffer[at + i] = text.charCodeAt(i);
  }

  /** Refuses more than 65,535 bytes in the words of OpenJDK 17, and then writes nothing. */
  writeUTF(text: string, little = false): void {
    const bytes = encodeModifiedUtf8(text);
    if (bytes.length > MAX_UTF_BYTES) {
      const ends = `${text.slice(0, 8)}...${text.slice(-8)}`;
      throw new InputError(`java.io.UTFDataFormatException: encoded string (${ends}) too long: ${bytes.length} bytes`);
    }
    const at = this.reserve(2);
    this.view.setUint16(at, bytes.length, little);
    this.write(bytes);
  }

  /** High bit first. What stays free of the last byte is taken from `filler`. */
  writeBits(value: number, bits: number, filler = 0): void {
    for (let bit = bits - 1; bit >= 0; bit--) {
      if (this.freeBits === 0) {
        this.write(Uint8Array.of(filler));
        this.freeBits = 8;
      }
      const mask = 1 << --this.freeBits;
      const last = this.buffer[this.used - 1];
      this.buffer[this.used - 1] = (value >>> bit) & 1 ? last | mask : last & ~mask;
    }
  }

  /** Makes the next bits start a byte of their own. */
  align(): void {
    this.freeBits = 0;
  }

  refer(source: ByteSource, start: number, length: number): void {
    this.extend(source, start, length);
  }

  /** The stretches, cut down to this range of the output. */
  *stretchesIn(from: number, to: number): Generator<Stretch> {
    const { stretches } = this;
    for (let i = lastAtOrBefore(stretches.length, (k) => stretches[k].offset, from); from < to; i++) {
      const { source, start, length, offset } = stretches[i];
      const end = Math.min(to, offset + length);
      yield { source, start: start + from - offset, length: end - from, offset: from };
      from = end;
    }
  }

  /** Each chunk is valid only until the next is asked for. */
  *chunks(from = 0, to = this.length): Generator<Uint8Array> {
    for (const { source, start, length } of this.stretchesIn(from, to)) {
      if (source) yield* chunksOf(source, start, start + length);
      else yield this.buffer.subarray(start, start + length);
    }
  }

  toBytes(from = 0, to = this.length): Uint8Array {
    const bytes = new Uint8Array(to - from);
    let at = 0;
    for (const chunk of this.chunks(from, to)) {
      bytes.set(chunk, at);
      at += chunk.length;
    }
    return bytes;
  }

  /** Returns where the new bytes go. It may replace the buffer and its view. */
  private reserve(length: number): number {
    if (this.used + length > this.buffer.length) {
      const larger = new Uint8Array(Math.max(this.used + length, 2 * this.buffer.length));
      larger.set(this.buffer);
      this.buffer = larger;
      this.view = viewOf(larger);
    }
    this.extend(undefined, this.used, length);
    this.used += length;
    return this.used - length;
  }

  private extend(source: ByteSource | undefined, start: number, length: number): void {
    this.align();
    if (length === 0) return;
    const last = this.stretches.at(-1);
    if (last && last.source === source && last.start + last.length === start) last.length += length;
    else this.stretches.push({ source, start, length, offset: this.length });
    this.length += length;
  }
}
