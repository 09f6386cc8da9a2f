import { chunksOf } from "../../data/byte-source.ts";
import { concatBytes, viewOf } from "../../data/bytes.ts";
import type { Bytes } from "../../layout/value.ts";

const CAPACITY = 1 << 16;
const HEX_BYTES_AT_ONCE = 1 << 12;
const encoder = new TextEncoder();

/** Two characters, the first in the high byte. */
const pairOf = (text: string): number => (text.charCodeAt(0) << 8) | text.charCodeAt(1);
const HEX_PAIRS = Uint16Array.from({ length: 256 }, (_, byte) => pairOf(byte.toString(16).padStart(2, "0")));
const DECIMAL_PAIRS = Uint16Array.from({ length: 100 }, (_, pair) => pairOf(String(pair).padStart(2, "0")));

/** Text that is written often, kept so that it can be copied four bytes at a time. */
export class Words {
  readonly text: string;
  readonly length: number;
  readonly words: Int32Array;

  constructor(text: string) {
    const bytes = encoder.encode(text);
    const view = viewOf(concatBytes([bytes, new Uint8Array(3)]));
    this.text = text;
    this.length = bytes.length;
    this.words = Int32Array.from({ length: Math.ceil(bytes.length / 4) }, (_, index) => view.getInt32(4 * index, true));
  }
}

/** Gathers UTF-8 output and hands it on in pieces, each valid only during the call. */
export class OutputBuffer {
  readonly bytes = new Uint8Array(CAPACITY);
  used = 0;
  private readonly view = viewOf(this.bytes);
  private readonly write: (piece: Uint8Array) => void;

  constructor(write: (piece: Uint8Array) => void) {
    this.write = write;
  }

  flush(): void {
    if (this.used > 0) this.write(this.bytes.subarray(0, this.used));
    this.used = 0;
  }

  /** False when `count` bytes can never fit at once. */
  reserve(count: number): boolean {
    if (this.used + count > CAPACITY) this.flush();
    return count <= CAPACITY;
  }

  byte(byte: number): void {
    if (this.used === CAPACITY) this.flush();
    this.bytes[this.used++] = byte;
  }

  words({ text, length, words }: Words): void {
    if (!this.reserve(length + 3)) return this.text(text);
    const { view, used } = this;
    for (let i = 0; 4 * i < length; i++) view.setInt32(used + 4 * i, words[i], true);
    this.used = used + length;
  }

  /** For short text such as a number, where a loop beats the encoder. */
  ascii(text: string): void {
    this.reserve(text.length);
    const { bytes, used } = this;
    for (let i = 0; i < text.length; i++) bytes[used + i] = text.charCodeAt(i);
    this.used = used + text.length;
  }

  /** A safe integer. */
  integer(value: number): void {
    this.reserve(17);
    if (value < 0) this.bytes[this.used++] = 0x2d;
    const size = Math.abs(value);
    if (size < 1e9) return this.digits(size | 0, 1);
    const high = Math.floor(size / 1e9);
    this.digits(high | 0, 1);
    this.digits((size - high * 1e9) | 0, 9);
  }

  /** At least `least` digits of a number below 10^9. The room must have been reserved. */
  digits(value: number, least: number): void {
    let count = 1;
    for (let bound = 10; count < 9 && value >= bound; bound = (bound * 10) | 0) count++;
    const { view, used } = this;
    let at = (this.used = used + Math.max(count, least));
    for (; at - 2 >= used; at -= 2) {
      const rest = (value / 100) | 0;
      view.setUint16(at - 2, DECIMAL_PAIRS[value - rest * 100]);
      value = rest;
    }
    if (at > used) view.setUint8(used, 0x30 + value);
  }

  text(text: string): void {
    if (this.reserve(3 * text.length)) this.used += encoder.encodeInto(text, this.bytes.subarray(this.used)).written;
    else this.write(encoder.encode(text));
  }

  hex({ source, start, length }: Bytes): void {
    for (const chunk of chunksOf(source, start, start + length)) this.hexPiece(chunk);
  }

  private hexPiece(piece: Uint8Array): void {
    for (let from = 0; from < piece.length; from += HEX_BYTES_AT_ONCE) {
      const count = Math.min(HEX_BYTES_AT_ONCE, piece.length - from);
      this.reserve(2 * count);
      const { view, used } = this;
      for (let i = 0; i < count; i++) view.setUint16(used + 2 * i, HEX_PAIRS[piece[from + i]]);
      this.used = used + 2 * count;
    }
  }
}
