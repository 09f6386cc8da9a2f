const CAPACITY = 1 << 16;
const HEX_DIGITS = Uint8Array.from("0123456789abcdef", (digit) => digit.charCodeAt(0));
const encoder = new TextEncoder();

/** Gathers UTF-8 output and hands it on in pieces, each valid only during the call. */
export class OutputBuffer {
  readonly bytes = new Uint8Array(CAPACITY);
  used = 0;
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

  raw(piece: Uint8Array): void {
    if (!this.reserve(piece.length)) return this.write(piece);
    const { bytes, used } = this;
    for (let i = 0; i < piece.length; i++) bytes[used + i] = piece[i];
    this.used = used + piece.length;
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
    for (let bound = 10; value >= bound; bound *= 10) count++;
    const { bytes, used } = this;
    this.used = used + Math.max(count, least);
    for (let at = this.used - 1; at >= used; at--) {
      const rest = (value / 10) | 0;
      bytes[at] = 0x30 + value - rest * 10;
      value = rest;
    }
  }

  text(text: string): void {
    if (this.reserve(3 * text.length)) this.used += encoder.encodeInto(text, this.bytes.subarray(this.used)).written;
    else this.write(encoder.encode(text));
  }

  hex(piece: Uint8Array): void {
    for (let i = 0; i < piece.length; i++) {
      this.reserve(2);
      this.bytes[this.used++] = HEX_DIGITS[piece[i] >> 4];
      this.bytes[this.used++] = HEX_DIGITS[piece[i] & 15];
    }
  }
}
