import type { Command } from "commander";
import { CAPTURE_HELP, LAYOUT_HELP, withCaptureOptions } from "../options.ts";

export function register(program: Command): void {
  withCaptureOptions(program.command("open", { isDefault: true }))
    .description("serve the page on this computer, and print its address")
    .argument("[capture]", CAPTURE_HELP)
    .option("--layout <layout>", LAYOUT_HELP)
    .option("--port <number>", "the port; 0 for any free one")
    .action(async (capture, options) => (await import("../run-open.ts")).runOpen(capture, options));
}
