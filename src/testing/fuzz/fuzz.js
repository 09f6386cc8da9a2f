// Feeds seeded mutations of sound inputs to each parser, and reports exceptions, hangs and runaway memory.
// Usage: node src/testing/fuzz/fuzz.js [SECONDS] [FIRST_SEED] [TARGET]. A seed and its target give the same input again.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { build } from "vite";

/** For one input. Time is the processor's, so that a busy machine makes no finds. */
const MOST_SECONDS = 10;
const HEAP_MB = 512;
const MOST_RESIDENT_BYTES = 1.5e9;

const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

async function bundleWorker(outDir) {
  const ssr = fileURLToPath(new URL("worker.ts", import.meta.url));
  const rolldownOptions = { output: { entryFileNames: "worker.mjs" } };
  await build({
    configFile: false,
    logLevel: "error",
    publicDir: false,
    ssr: { noExternal: true },
    build: { ssr, outDir, rolldownOptions },
  });
  return join(outDir, "worker.mjs");
}

/** Runs until the seeds or the time are used up, or an input kills the worker. Gives the next seed. */
function runWorker(file, workerData, deadline, { tally, finds }) {
  return new Promise((resolve, reject) => {
    const worker = new Worker(file, {
      workerData,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MB, stackSizeMb: 1 },
    });
    let current;
    let since = cpuSeconds();
    function end(failure) {
      if (failure) finds.push({ ...current, failure });
      clearInterval(watchdog);
      worker.removeAllListeners().on("error", () => {});
      worker.terminate().then(() => (current ? resolve(current.seed + 1) : reject(new Error(failure))));
    }
    const watchdog = setInterval(() => {
      if (cpuSeconds() - since > MOST_SECONDS) end(`no answer after ${MOST_SECONDS} s`);
      else if (process.memoryUsage.rss() > MOST_RESIDENT_BYTES) end("runaway memory");
      else if (current && Date.now() > deadline) end();
    }, 100);
    worker.on("message", ({ started, outcome, failure }) => {
      if (started) [current, since] = [started, cpuSeconds()];
      else if (failure) finds.push({ ...current, failure });
      else (tally[current.target] ??= { accepted: 0, refused: 0 })[outcome]++;
    });
    worker.on("error", (error) => end(error.stack)).on("exit", () => end());
  });
}

export async function fuzz({ from = 0, to = Infinity, seconds = Infinity, only }) {
  const folder = mkdtempSync(join(tmpdir(), "readfully-"));
  const result = { tally: {}, finds: [] };
  try {
    const file = await bundleWorker(folder);
    const deadline = Date.now() + 1000 * seconds;
    while (from < to && Date.now() < deadline) from = await runWorker(file, { from, to, only }, deadline, result);
    return result;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [seconds = 600, from = Date.now() % 1e9, only] = process.argv.slice(2);
  console.log(`Fuzzing for ${seconds} s from seed ${from}.`);
  const { tally, finds } = await fuzz({ from: Number(from), seconds: Number(seconds), only });
  console.table(tally);
  for (const { seed, target, input, failure } of finds) {
    const path = join("test-results", `fuzz-${target}-${seed}.json`);
    mkdirSync("test-results", { recursive: true });
    writeFileSync(path, input);
    console.log(`${path}: ${failure}`);
  }
  console.log(`${finds.length} finds.`);
  process.exitCode = finds.length > 0 ? 1 : 0;
}
