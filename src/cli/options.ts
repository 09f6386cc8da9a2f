import { Option, type Command } from "commander";

export interface CaptureOptions {
  readonly stream?: string;
  readonly input?: string;
}

export const CAPTURE_HELP = "raw bytes, a text dump, pcap or pcapng, also gzipped; - for standard input";
export const LAYOUT_HELP = "a layout file, or the name of a built-in layout";

export const inputOption = (): Option =>
  new Option("--input <form>", "read the capture in this form; raw for no detection");

/** Adds `--stream` and `--input`. */
export function withCaptureOptions(command: Command): Command {
  return command.option("--stream <id>", "which stream, as `readfully streams` lists them").addOption(inputOption());
}

/** The first format is the default. */
export function formatOption(...formats: string[]): Option {
  return new Option("--format <format>", "what to print").choices(formats).default(formats[0]);
}
