// One peer as a process of its own: node bench/peer.js PEER WORKLOAD FILE [KAITAI_PARSER]
// It prints the number of frames, or the frames themselves as NDJSON.
import { openSync, readFileSync, readSync, writeSync } from "node:fs";
import { createRequire } from "node:module";

const WINDOW_BYTES = 2 ** 18;
const LARGEST_FRAME = 4096;
const require = createRequire(import.meta.url);
const [peer, name, path, kaitaiParser] = process.argv.slice(2);
const workload = await import(`./workloads/${name}.js`);

/** Reads the file through one window, as readFully does. `readFrame` gives the end of the frame at an offset. */
function countFrames(bytes, readFrame) {
  const file = openSync(path, "r");
  let frames = 0;
  for (let offset = 0, count; (count = readSync(file, bytes, 0, bytes.length, offset)) > 0;) {
    const stop = count < bytes.length ? count : count - LARGEST_FRAME;
    let at = 0;
    for (; at < stop; frames++) at = readFrame(at);
    offset += at;
  }
  return frames;
}

function parseFrames(long, take) {
  const parser = workload.binaryParser(require("binary-parser").Parser, long);
  const bytes = Buffer.alloc(WINDOW_BYTES);
  return countFrames(bytes, (at) => {
    const end = at + workload.frameSize(bytes, at);
    take(parser.parse(bytes.subarray(at, end)));
    return end;
  });
}

function print(text) {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) written += writeSync(1, bytes, written);
}

const PEERS = {
  "by-hand"() {
    const view = new DataView(new ArrayBuffer(WINDOW_BYTES));
    const { checkFrame } = workload;
    print(`${countFrames(new Uint8Array(view.buffer), (at) => checkFrame(view, at))}\n`);
  },
  "binary-parser": () => print(`${parseFrames({}, () => undefined)}\n`),
  "binary-parser-ndjson"() {
    let lines = "";
    parseFrames({ formatter: (long) => String(long) }, (frame) => {
      lines += `${JSON.stringify(frame)}\n`;
      if (lines.length < 2 ** 16) return;
      print(lines);
      lines = "";
    });
    print(lines);
  },
  kaitai() {
    const KaitaiStream = require("kaitai-struct/KaitaiStream");
    const { Workload } = require(kaitaiParser);
    print(`${new Workload(new KaitaiStream(readFileSync(path))).frames.length}\n`);
  },
};
PEERS[peer]();
