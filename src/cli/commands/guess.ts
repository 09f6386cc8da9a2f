import type { Command } from "commander";
import { plural } from "../../data/wording.ts";
import { CAPTURE_HELP, withCaptureOptions, type CaptureOptions } from "../options.ts";
import { HAS_PROBLEMS, notice, print, withProgress } from "../output.ts";

async function printGuess(path: string, options: CaptureOptions): Promise<void> {
  const [{ loadStream }, { guessLayout }, { formatLayout }] = await Promise.all([
    import("../load-capture.ts"),
    import("../../guess/guess-layout.ts"),
    import("../../layout/format-layout.ts"),
  ]);
  const stream = loadStream(path, options);
  const guess = withProgress("Guessing", guessLayout(stream));
  if (!guess) {
    process.exitCode = HAS_PROBLEMS;
    return notice(
      `Found nothing: no framing fits these ${plural(stream.length, "byte")} better than chance. ` +
        "They may be random, encrypted or compressed, or hold too few frames.",
    );
  }
  guess.evidence.forEach(notice);
  print(formatLayout(guess.layout));
}

export function register(program: Command): void {
  withCaptureOptions(program.command("guess"))
    .description("print the layout that best fits a capture, and the evidence on standard error")
    .argument("<capture>", CAPTURE_HELP)
    .action(printGuess);
}
