import type { Command } from "commander";
import { inert } from "../../data/wording.ts";
import { CAPTURE_HELP, formatOption, inputOption, type CaptureOptions } from "../options.ts";
import { HAS_PROBLEMS, print } from "../output.ts";

async function listStreams(path: string, options: CaptureOptions & { format: string }): Promise<void> {
  const { loadCapture, describeStream } = await import("../load-capture.ts");
  const { streams } = loadCapture(path, options);
  if (streams.some(({ missing }) => missing > 0)) process.exitCode = HAS_PROBLEMS;
  if (options.format === "json") {
    const listed = streams.map(({ id, protocol, from, to, bytes, missing }) => ({
      id,
      protocol,
      from,
      to,
      bytes,
      missing,
    }));
    return print(`${inert(JSON.stringify(listed))}\n`);
  }
  const width = String(streams.length - 1).length;
  print(streams.map((stream) => `${String(stream.id).padStart(width)}  ${inert(describeStream(stream))}\n`).join(""));
}

export function register(program: Command): void {
  program
    .command("streams")
    .description("list the streams of a capture, one for each direction that carries data")
    .argument("<capture>", CAPTURE_HELP)
    .addOption(inputOption())
    .addOption(formatOption("text", "json"))
    .action(listStreams);
}
