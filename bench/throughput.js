import { spawnSync } from "node:child_process";
import { rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import kaitaiCompiler from "kaitai-struct-compiler";
import { expectEqual, formatSize, node, printTable, projectPath, readfully, run, runWithMemory } from "./measure.js";
import * as events from "./workloads/events.js";
import * as orders from "./workloads/orders.js";
import * as records from "./workloads/records.js";

const WORKLOADS = { events, records, orders };
/** Kaitai builds the whole tree, which takes over twenty times the file's size. */
const KAITAI_BYTES = 40e6;

const peer = (...args) => node(projectPath("bench/peer.js"), ...args);
const checkCommand = ({ path, layout }) => readfully("check", path, "--layout", layout, "--format", "json");
const ndjsonCommand = ({ path, layout }) => readfully("decode", path, "--layout", layout, "--format", "ndjson");

async function compileKaitai(folder, { kaitaiTypes }) {
  const utf = (id) => [
    { id: `len_${id}`, type: "u2" },
    { id, type: "str", size: `len_${id}`, encoding: "UTF-8" },
  ];
  const seq = [{ id: "frames", type: "frame", repeat: "eos" }];
  const ksy = { meta: { id: "workload", endian: "be" }, seq, types: kaitaiTypes(utf) };
  const files = await kaitaiCompiler.compile("javascript", ksy, null, false);
  const path = join(folder, "workload.cjs");
  writeFileSync(path, files["Workload.js"]);
  return path;
}

/** The contenders take turns, so that a slow spell of the machine hits them alike. Gives each one's best MB/s. */
async function race(contenders, runs) {
  const speeds = {};
  for (let round = 0; round < runs; round++) {
    for (const { name, file, command, framesOf = Number, output } of contenders) {
      const { text, seconds } = await run(command(file), { output });
      if (output !== "dropped") expectEqual(`The frame count of ${name}`, framesOf(text), file.frames);
      speeds[name] = Math.max(speeds[name] ?? 0, statSync(file.path).size / 1e6 / seconds);
    }
  }
  return speeds;
}

/** Prints a row for each contender and a column for each workload, and gives readFully's ratios to binary-parser. */
async function compare(title, bench, contendersFor) {
  const columns = {};
  for (const [name, workload] of Object.entries(WORKLOADS)) {
    if (!bench.workloads.includes(name)) continue;
    const contenders = await contendersFor(name, workload);
    columns[name] = await race(contenders, bench.runs);
    for (const { file } of contenders) rmSync(file.path, { force: true });
  }
  const speeds = Object.values(columns);
  const ratios = speeds.map((column) => Object.values(column)[0] / Object.values(column)[1]);
  printTable(title, [
    ["MB/s", ...Object.keys(columns)],
    ...Object.keys(speeds[0]).map((name) => [name, ...speeds.map((column) => column[name].toFixed(0))]),
    ["readFully ÷ binary-parser", ...ratios.map((ratio) => ratio.toFixed(1))],
  ]);
  return Object.fromEntries(Object.keys(columns).map((name, index) => [name, ratios[index]]));
}

function judgeRatio(bench, what, ratio, least) {
  if (ratio !== undefined)
    bench.judge(what, `${least} times binary-parser`, `${ratio.toFixed(1)} times`, ratio >= least);
}

export async function check(bench) {
  const size = 400e6 * bench.scale;
  const kaitaiSize = Math.min(size, KAITAI_BYTES);
  const hasJava = spawnSync("javac", ["-d", bench.folder, projectPath("bench/Read.java")]).status === 0;
  if (!hasJava) console.warn("DataInputStream is left out: it needs a JDK on PATH.");
  const title = `Checking ${formatSize(size)}. Checking builds no values, so it is less work than the peers do.`;
  const ratios = await compare(title, bench, async (name, workload) => {
    const [file, small] = [size, kaitaiSize].map((bytes) => bench.generate(workload, bytes));
    const kaitai = await compileKaitai(bench.folder, workload);
    const java = ({ path }) => ["java", "-cp", bench.folder, "Read", name, path];
    return [
      { name: "readFully, checking", file, command: checkCommand, framesOf: (text) => JSON.parse(text).cleanFrames },
      { name: "binary-parser, all values", file, command: ({ path }) => peer("binary-parser", name, path) },
      {
        name: `Kaitai Struct, all values, ${formatSize(kaitaiSize)}`,
        file: small,
        command: ({ path }) => peer("kaitai", name, path, kaitai),
      },
      ...(hasJava ? [{ name: "DataInputStream, all values", file, command: java }] : []),
      { name: "hand-written loop, checking", file, command: ({ path }) => peer("by-hand", name, path) },
    ];
  });
  judgeRatio(bench, `\`check\`, ${formatSize(size)}`, ratios.events, 8);
}

export async function ndjson(bench) {
  const size = 100e6 * bench.scale;
  const ratios = await compare(`Writing ${formatSize(size)} as NDJSON.`, bench, async (name, workload) => {
    const file = bench.generate(workload, size);
    const contenders = [
      { name: "readFully", command: ndjsonCommand },
      { name: "binary-parser, JSON.stringify", command: ({ path }) => peer("binary-parser-ndjson", name, path) },
    ];
    // Counting lines would hold the writer back, so it has a run of its own.
    for (const { name, command } of contenders)
      expectEqual(`The line count of ${name}`, (await run(command(file), { output: "lines" })).lines, file.frames);
    return contenders.map((contender) => ({ ...contender, file, output: "dropped" }));
  });
  judgeRatio(bench, `\`decode --format ndjson\`, ${formatSize(size)}`, ratios.events, 2);
}

export async function memory(bench) {
  const files = [100e6, 1e9].map((size) => bench.generate(events, size * bench.scale));
  for (const [name, command] of Object.entries({ check: checkCommand, "decode --format ndjson": ndjsonCommand })) {
    const peaks = [];
    for (const file of files) peaks.push((await runWithMemory(command(file), { output: "dropped" })).peakBytes / 1e6);
    const [small, large] = files.map(({ size }) => formatSize(size));
    bench.judge(
      `peak memory of \`${name}\`, ${large}`,
      `under 200 MB, and under 1.5 times that at ${small}`,
      `${peaks[1].toFixed(0)} MB, against ${peaks[0].toFixed(0)} MB`,
      peaks[1] < 200 && peaks[1] < 1.5 * peaks[0],
    );
  }
  for (const { path } of files) rmSync(path);
}
