import { formatCount } from "../data/wording.ts";
import { compileLayout } from "../decode/compile.ts";
import { walkValues } from "../decode/decode.ts";
import { csvWriter, ndjsonWriter, writeFrames } from "../decode/frame-writers.ts";
import { inertJson, JsonWriter } from "../decode/sinks/json-writer.ts";
import { OutputBuffer } from "../decode/sinks/output-buffer.ts";
import { Walker } from "../decode/walker.ts";
import { addCauses } from "./add-causes.ts";
import { loadStream } from "./load-capture.ts";
import { loadLayout } from "./load-layout.ts";
import type { CaptureOptions } from "./options.ts";
import { HAS_PROBLEMS, notice, print, withProgress } from "./output.ts";
import { problemHeadline } from "./problem-report.ts";
import { tableWriter } from "./table-writer.ts";

const MOST_PROBLEMS_TOLD = 20;

async function printJson(walker: Walker, out: OutputBuffer): Promise<void> {
  const { m, program } = walker;
  out.text('{"values":');
  withProgress("Decoding", walkValues(walker, new JsonWriter(out)), true);
  await addCauses(program.layout, m.stream, m.problems);
  out.text(`,"problems":${inertJson(m.problems)},"problemCount":${m.problemCount}}\n`);
  out.flush();
}

function printFrames(walker: Walker, out: OutputBuffer, format: string): void {
  const { m, program } = walker;
  const table = format === "table" ? tableWriter(out, program) : undefined;
  const write = table?.write ?? (format === "csv" ? csvWriter(out, program) : ndjsonWriter(out));
  withProgress("Decoding", writeFrames(walker, write), true);
  table?.finish();
  out.flush();
  for (const problem of m.problems.slice(0, MOST_PROBLEMS_TOLD)) notice(problemHeadline(problem));
  if (m.problemCount > MOST_PROBLEMS_TOLD)
    notice(`… and ${formatCount(m.problemCount - MOST_PROBLEMS_TOLD)} more problems.`);
}

export async function runDecode(
  path: string,
  options: CaptureOptions & { layout: string; format: string },
): Promise<void> {
  const program = compileLayout(await loadLayout(options.layout));
  const walker = new Walker(program, loadStream(path, options));
  const out = new OutputBuffer(print);
  if (options.format === "json") await printJson(walker, out);
  else printFrames(walker, out, options.format);
  if (walker.m.problemCount > 0) process.exitCode = HAS_PROBLEMS;
}
