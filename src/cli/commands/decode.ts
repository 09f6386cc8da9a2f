import type { Command } from "commander";
import { CAPTURE_HELP, formatOption, LAYOUT_HELP, withCaptureOptions } from "../options.ts";

export function register(program: Command): void {
  withCaptureOptions(program.command("decode"))
    .description("print the values that a layout reads")
    .argument("<capture>", CAPTURE_HELP)
    .requiredOption("--layout <layout>", LAYOUT_HELP)
    .addOption(formatOption("table", "json", "ndjson", "csv"))
    .action(async (capture, options) => (await import("../run-decode.ts")).runDecode(capture, options));
}
