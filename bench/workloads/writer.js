import { closeSync, openSync, writeSync } from "node:fs";

/** Far more than a branch predictor or a cache remembers, so a file may repeat one block. */
const BLOCK_BYTES = 20e6;
const LARGEST_FRAME = 4096;

/** Gives whole numbers below its argument, the same ones on every run. */
export function seededRandom(state = 1) {
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
}

const WORDS = (
  "start loaded resume cache write index flush pending put state " +
  "socket read spool chunk request replica shard up días 完了"
).split(" ");

/** Two to nine words. One in ten is not ASCII. */
export function sentence(random) {
  return Array.from({ length: 2 + random(8) }, () => `${WORDS[random(WORDS.length)]} `).join("");
}

/** The part of `DataOutputStream` that the workloads need. */
class Output {
  at = 0;

  constructor(capacity) {
    this.bytes = Buffer.alloc(capacity);
  }

  byte(value) {
    this.at = this.bytes.writeUInt8(value, this.at);
  }

  short(value) {
    this.at = this.bytes.writeUInt16BE(value, this.at);
  }

  int(value) {
    this.at = this.bytes.writeInt32BE(value, this.at);
  }

  long(value) {
    this.at = this.bytes.writeBigInt64BE(BigInt(value), this.at);
  }

  float(value) {
    this.at = this.bytes.writeFloatBE(value, this.at);
  }

  double(value) {
    this.at = this.bytes.writeDoubleBE(value, this.at);
  }

  /** For text without NUL and emoji, where UTF-8 and modified UTF-8 agree. */
  utf(text) {
    const length = this.bytes.write(text, this.at + 2);
    this.short(length);
    this.at += length;
  }

  /** An int that counts the bytes that `write` writes. */
  sized(write) {
    const start = (this.at += 4);
    write();
    this.bytes.writeInt32BE(this.at - start, start - 4);
  }
}

/** Writes about `size` bytes of whole frames behind `header`, and gives their number. */
export function writeFrames(path, size, writeFrame, header = Buffer.alloc(0)) {
  const blocks = Math.ceil(size / BLOCK_BYTES);
  const out = new Output(Math.ceil(size / blocks) + LARGEST_FRAME);
  const random = seededRandom();
  let frames = 0;
  while (out.at < size / blocks) writeFrame(out, random, frames++);
  const file = openSync(path, "w");
  writeSync(file, header);
  for (let block = 0; block < blocks; block++) writeSync(file, out.bytes, 0, out.at);
  closeSync(file);
  return frames * blocks;
}
