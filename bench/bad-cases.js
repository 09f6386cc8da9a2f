import { rmSync } from "node:fs";
import { expectEqual, formatSize, printTable, readfully, runWithMemory } from "./measure.js";
import * as events from "./workloads/events.js";
import * as orders from "./workloads/orders.js";

const KEPT_PROBLEMS = 10_000;
/** Ten times the bytes may take this many times as long. Quadratic work would take a hundred. */
const MOST_GROWTH = 15;

const noise = { writeFrame: (out, random) => out.byte(random(256)) };

function int(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32BE(value);
  return bytes;
}

function oneFrame(fields) {
  return { readfully: 1, fields: [{ name: "frames", repeat: true, fields }] };
}

/** Each string takes 10 bytes, so the length is known before the file is written. */
const hugeFrame = {
  layout: oneFrame([
    { name: "length", read: "readInt" },
    { name: "body", size: "length", fields: [{ name: "lines", read: "readUTF", repeat: true }] },
  ]),
  header: (size) => int(size),
  writeFrame: (out, random) => out.utf(`line${1000 + random(9000)}`),
};

const hugeArray = {
  layout: oneFrame([
    { name: "count", read: "readInt" },
    { name: "samples", read: "readDouble", repeat: "count" },
  ]),
  header: (size) => int(size / 8),
  writeFrame: (out, random) => out.double(random(1e6) / 100),
};

/** readUTF refuses the 4-byte form of an emoji. */
const malformed = { ...events, writeFrame: (out, random, index) => events.writeFrame(out, random, index, "launch 🚀") };
const isOneCleanFrame = ({ cleanFrames }) => cleanFrames === 1;

const CASES = [
  { name: "random bytes, read as events", workload: { ...events, ...noise }, size: 100e6, faulty: true },
  { name: "random bytes, read as orders", workload: { ...orders, ...noise }, size: 100e6, faulty: true },
  {
    name: "a problem in every frame",
    workload: malformed,
    size: 400e6,
    faulty: true,
    holds: (result, { frames }) =>
      result.problemCount === frames && result.problems.length === Math.min(frames, KEPT_PROBLEMS),
  },
  { name: "one frame of strings", workload: hugeFrame, size: 1e9, holds: isOneCleanFrame },
  { name: "one array of doubles", workload: hugeArray, size: 800e6, holds: isOneCleanFrame },
  { name: "one array of doubles, as NDJSON", workload: hugeArray, size: 800e6, decodes: true },
];

async function measure(bench, { name, workload, faulty, holds, decodes }, size) {
  const file = bench.generate(workload, size);
  const [command, format] = decodes ? ["decode", "ndjson"] : ["check", "json"];
  const result = await runWithMemory(readfully(command, file.path, "--layout", file.layout, "--format", format), {
    status: faulty ? 1 : 0,
    output: holds ? "text" : "dropped",
  });
  if (holds) expectEqual(`The test of "${name}"`, holds(JSON.parse(result.text), file), true);
  rmSync(file.path);
  return result;
}

export async function bad(bench) {
  const rows = [["Case", "Size", "A tenth", "All", "Growth", "Peak memory"]];
  let worst = 0;
  for (const badCase of CASES) {
    // Whole kilobytes divide into whole elements.
    const size = 1e4 * Math.ceil((badCase.size * bench.scale) / 1e4);
    const [small, large] = [await measure(bench, badCase, size / 10), await measure(bench, badCase, size)];
    const growth = large.seconds / small.seconds;
    const times = [small, large].map(({ seconds }) => `${seconds.toFixed(2)} s`);
    worst = Math.max(worst, growth);
    rows.push([
      badCase.name,
      formatSize(size),
      ...times,
      growth.toFixed(1),
      `${(large.peakBytes / 1e6).toFixed(0)} MB`,
    ]);
  }
  printTable("Bad cases, with `check` unless said otherwise.", rows);
  const found = `at most ${worst.toFixed(1)} times`;
  bench.judge("bad cases, ten times the bytes", `within ${MOST_GROWTH} times the time`, found, worst <= MOST_GROWTH);
}
