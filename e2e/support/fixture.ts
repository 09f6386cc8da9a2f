import { spawn } from "node:child_process";
import { once } from "node:events";
import { test as base, expect } from "@playwright/test";

export { expect };

/** Starts the built command line's server on a free port. */
export async function serve(args = []) {
  const server = spawn(process.execPath, ["dist/node/cli.js", "open", ...args, "--port", "0"]);
  const [address] = await once(server.stdout, "data");
  return { address: String(address).trim(), stop: () => server.kill() };
}

/** Each test starts on the start screen, and fails on an uncaught error or a request to another origin. */
export const test = base.extend({
  address: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const { address, stop } = await serve();
      await use(address);
      stop();
    },
    { scope: "worker" },
  ],
  baseURL: ({ address }, use) => use(address),
  page: async ({ page }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    page.context().on("request", (request) => {
      const { origin, hostname } = new URL(request.url());
      // A test may go on to a server of its own.
      const own = origin === new URL(page.url()).origin || (request.isNavigationRequest() && hostname === "127.0.0.1");
      if (!own && !request.url().startsWith("data:")) faults.push(`request to ${request.url()}`);
    });
    await page.goto("./");
    await use(page);
    expect(faults).toEqual([]);
  },
});
