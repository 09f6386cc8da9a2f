import type { Command } from "commander";
import { CAPTURE_HELP, formatOption, LAYOUT_HELP, withCaptureOptions } from "../options.ts";

export function register(program: Command): void {
  withCaptureOptions(program.command("check"))
    .description("show where the framing breaks, and why")
    .argument("<capture>", CAPTURE_HELP)
    .requiredOption("--layout <layout>", LAYOUT_HELP)
    .addOption(formatOption("text", "json"))
    .action(async (capture, options) => (await import("../run-check.ts")).runCheck(capture, options));
}
