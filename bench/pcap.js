// Time and peak memory of opening 1 GB packet captures, beside capinfos, which only walks the records.
// Usage: npm run build:node && node bench/pcap.js. Needs python3 and 1 GB in the temp folder.
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const FILE_BYTES = 1e9;
const MEMORY_LIMIT_MB = 300;
const HEADERS_BYTES = 16 + 14 + 20 + 20;
const SHAPES = [
  { payload: 1448, streams: 1 },
  { payload: 10, streams: 1 },
  { payload: 100, streams: 1000 },
  { payload: 500, streams: 200_000 },
];

/** The streams take turns. In each, every hundredth segment changes places with the next. */
function generate(path, { payload, streams }) {
  const file = openSync(path, "w");
  writeSync(file, Buffer.from("d4c3b2a10200040000000000000000000000040001000000", "hex"));
  const record = Buffer.alloc(HEADERS_BYTES + payload, "x").fill(0, 0, HEADERS_BYTES);
  for (const at of [8, 12]) record.writeUInt32LE(record.length - 16, at);
  record.write("08004500000000004000400600000a0000000a0000010000238200000000000000005018ffff", 28, "hex");
  record.writeUInt16BE(40 + payload, 32);
  const perBatch = 4096;
  const batch = Buffer.alloc(perBatch * record.length, record);
  let packets = 0;
  while (packets * record.length < FILE_BYTES) {
    for (let at = 0; at < batch.length; at += record.length, packets++) {
      const [stream, turn] = [packets % streams, Math.floor(packets / streams)];
      const segment = turn + (turn % 100 === 50 ? 1 : turn % 100 === 51 ? -1 : 0);
      batch.writeUInt32LE(1.7e9 + Math.floor(packets / 1e4), at);
      batch.writeUInt32LE((packets % 1e4) * 100, at + 4);
      batch.writeUInt16BE(2 + Math.floor(stream / 20_000), at + 44);
      batch.writeUInt16BE(32768 + (stream % 20_000), at + 50);
      batch.writeUInt32BE((segment * payload) % 2 ** 32, at + 54);
    }
    writeSync(file, batch);
  }
  closeSync(file);
  return packets;
}

// Node cannot ask for a child's peak memory.
const USAGE = `
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss * (1 if sys.platform == "darwin" else 1024))`;

function measure(command) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync("python3", ["-c", USAGE, ...command]);
  if (status !== 0) throw new Error(`${command.join(" ")} failed: ${stderr}`);
  const [cpu, peak] = String(stdout).split(" ").map(Number);
  return { seconds: (performance.now() - start) / 1000, cpu, megabytes: peak / 1e6 };
}

const folder = mkdtempSync(join(tmpdir(), "readfully-"));
const path = join(folder, "big.pcap");
const readfully = [process.execPath, "dist/node/cli.js"];
const commands = {
  "readfully streams": [...readfully, "streams", path],
  "readfully bytes": [...readfully, "bytes", path, "--stream", "0"],
  capinfos: ["capinfos", "-c", path],
};
try {
  for (const shape of SHAPES) {
    console.log(`${generate(path, shape)} packets of ${shape.payload} bytes in ${shape.streams} streams`);
    for (const [name, command] of Object.entries(commands)) {
      if (spawnSync(command[0], ["--version"]).error) continue;
      const { seconds, cpu, megabytes } = measure(command);
      console.log(`  ${name}: ${seconds.toFixed(1)} s, ${cpu.toFixed(1)} s of CPU, ${megabytes.toFixed(0)} MB`);
      if (name.startsWith("readfully") && megabytes > MEMORY_LIMIT_MB) process.exitCode = 1;
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
