import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

export const projectPath = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
export const node = (...args) => [process.execPath, ...args];
export const readfully = (...args) => node(projectPath("dist/node/cli.js"), ...args);

/** Extra certificates make Node load all of its own at start, which no measured program needs. */
const { NODE_EXTRA_CA_CERTS, ...inherited } = process.env;
const env = { ...inherited, NODE_PATH: projectPath("node_modules") };

function countLines(chunk) {
  let lines = 0;
  for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
  return lines;
}

/** Runs a whole process. Its `output` is kept as "text", counted as "lines", or sent to the null device: "dropped". */
export async function run([program, ...args], { output = "text", status = 0 } = {}) {
  const start = performance.now();
  const child = spawn(program, args, {
    env,
    stdio: ["ignore", output === "dropped" ? "ignore" : "pipe", "pipe", "pipe"],
  });
  const result = { text: "", lines: 0, errors: "", peakBytes: 0 };
  child.stdout?.on("data", (chunk) =>
    output === "text" ? (result.text += chunk) : (result.lines += countLines(chunk)),
  );
  child.stderr.on("data", (chunk) => (result.errors += chunk));
  child.stdio[3].on("data", (chunk) => (result.peakBytes = Number(chunk)));
  const [code] = await once(child, "close");
  if (code !== status) throw new Error(`${args.join(" ")} ended with status ${code}: ${result.errors}`);
  return { ...result, seconds: (performance.now() - start) / 1000 };
}

/** For a Node program. */
export function runWithMemory([program, ...args], options) {
  return run([program, "--import", new URL("peak-memory.js", import.meta.url).href, ...args], options);
}

export function expectEqual(what, found, wanted) {
  if (found !== wanted) throw new Error(`${what} gave ${found}, not ${wanted}`);
}

export const formatSize = (bytes) =>
  bytes >= 1e9 ? `${bytes / 1e9} GB` : `${Number((bytes / 1e6).toPrecision(3))} MB`;

/** In Markdown, so that it can go into the docs as it is. */
export function printTable(title, rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.toSpliced(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  const format = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  console.log(`\n${title}\n\n${lines.map(format).join("\n")}`);
}
