import { spawn } from "node:child_process";
import { basename, dirname, join } from "node:path";
import { isatty } from "node:tty";
import { fileURLToPath } from "node:url";
import { memorySource } from "../data/byte-source.ts";
import { InputError } from "../data/input-error.ts";
import { fileSource } from "./files.ts";
import { loadLayout } from "./load-layout.ts";
import type { CaptureOptions } from "./options.ts";
import { notice, print } from "./output.ts";
import { pageRoutes, serve } from "./server.ts";

/** Always the same where it can be, because the browser keeps saved work by port. */
const USUAL_PORT = 4780;
const PAGE_FOLDER = join(dirname(fileURLToPath(import.meta.url)), "../../page");

function portsFor(port: string | undefined): number[] {
  if (port === undefined) return [USUAL_PORT, USUAL_PORT + 1, USUAL_PORT + 2, 0];
  if (!/^\d+$/.test(port) || Number(port) > 65535)
    throw new InputError(`--port takes a number from 0 to 65535, not ${port}`);
  return [Number(port)];
}

function launchBrowser(address: string): void {
  const openers: Partial<Record<NodeJS.Platform, string[]>> = { darwin: ["open"], win32: ["cmd", "/c", "start", ""] };
  const [program, ...args] = openers[process.platform] ?? ["xdg-open"];
  spawn(program, [...args, address], { stdio: "ignore", detached: true })
    .on("error", () => notice("Open that address in your browser."))
    .unref();
}

export async function runOpen(
  path: string | undefined,
  options: CaptureOptions & { layout?: string; port?: string },
): Promise<void> {
  const ports = portsFor(options.port);
  const layout = options.layout === undefined ? undefined : await loadLayout(options.layout);
  const capture = path === undefined ? undefined : fileSource(path);
  const routes = pageRoutes(PAGE_FOLDER);
  if (capture) routes.set("/opened/capture", () => capture);
  const name = path === "-" ? "standard input" : path && basename(path);
  const opened = JSON.stringify({ name, layout, stream: options.stream, input: options.input });
  if (capture || layout) routes.set("/opened/files.json", () => memorySource(Buffer.from(opened)));
  const address = (await serve(routes, ports)) + (capture || layout ? "?opened" : "");
  print(`${address}\n`);
  notice("readFully is running. Ctrl+C stops it.");
  if (isatty(1)) launchBrowser(address);
}
