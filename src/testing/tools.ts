import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** For `describe.skipIf(lacks("java"))`. Says why it skips, and never skips in CI. */
export function lacks(...programs) {
  const missing = programs.filter((program) => spawnSync(program, ["--version"]).error);
  if (missing.length === 0) return false;
  if (process.env.CI) throw new Error(`CI needs ${missing.join(" and ")} on PATH`);
  console.warn(`Skipping tests that need ${missing.join(" and ")}: not on PATH.`);
  return true;
}

/** A folder that is removed after the test file. Call it at the top of the file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "readfully-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built command line. */
export function readfully(args, input?) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["dist/node/cli.js", ...args], {
    input,
    maxBuffer: 1 << 28,
  });
  return { status, bytes: stdout, stdout: String(stdout), stderr: String(stderr) };
}
