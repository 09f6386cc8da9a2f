import type { Command } from "commander";
import { chunksOf } from "../../data/byte-source.ts";
import { CAPTURE_HELP, withCaptureOptions, type CaptureOptions } from "../options.ts";
import { HAS_PROBLEMS, notice, print } from "../output.ts";

async function printBytes(path: string, options: CaptureOptions): Promise<void> {
  const [{ loadStream }, { gapProblem }, { problemHeadline }] = await Promise.all([
    import("../load-capture.ts"),
    import("../../decode/machine.ts"),
    import("../problem-report.ts"),
  ]);
  const stream = loadStream(path, options);
  for (const gap of stream.gaps ?? []) {
    notice(problemHeadline(gapProblem(gap, "")));
    process.exitCode = HAS_PROBLEMS;
  }
  for (const chunk of chunksOf(stream)) print(chunk);
}

export function register(program: Command): void {
  withCaptureOptions(program.command("bytes"))
    .description("print the raw bytes of a dump, or of one stream of a packet capture")
    .argument("<capture>", CAPTURE_HELP)
    .action(printBytes);
}
