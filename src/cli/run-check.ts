import { formatCount } from "../data/wording.ts";
import { checkWork } from "../decode/check.ts";
import { inertJson } from "../decode/sinks/json-writer.ts";
import { addCauses } from "./add-causes.ts";
import { loadStream } from "./load-capture.ts";
import { loadLayout } from "./load-layout.ts";
import type { CaptureOptions } from "./options.ts";
import { HAS_PROBLEMS, print, withProgress } from "./output.ts";
import { formatProblem, formatSummary } from "./problem-report.ts";

const MOST_PROBLEMS_SHOWN = 100;

export async function runCheck(
  path: string,
  options: CaptureOptions & { layout: string; format: string },
): Promise<void> {
  const layout = await loadLayout(options.layout);
  const stream = loadStream(path, options);
  const result = withProgress("Checking", checkWork(layout, stream));
  if (result.problemCount > 0) process.exitCode = HAS_PROBLEMS;
  await addCauses(layout, stream, result.problems);
  if (options.format === "json") return print(`${inertJson(result)}\n`);
  for (const problem of result.problems.slice(0, MOST_PROBLEMS_SHOWN)) print(`${formatProblem(stream, problem)}\n\n`);
  const unshown = result.problemCount - MOST_PROBLEMS_SHOWN;
  if (unshown > 0) print(`… and ${formatCount(unshown)} more; --format json lists the first 10,000.\n`);
  print(`${formatSummary(result)}\n`);
}
