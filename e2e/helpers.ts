import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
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
      const own = new URL(request.url()).origin === new URL(page.url()).origin || request.isNavigationRequest();
      if (!own && !request.url().startsWith("data:")) faults.push(`request to ${request.url()}`);
    });
    await page.goto("./");
    await use(page);
    expect(faults).toEqual([]);
  },
});

export const region = (page, name) => page.getByRole("region", { name, exact: true });
export const statusBar = (page) => page.getByRole("contentinfo");
export const byteAt = (page, offset) => page.locator(`#byte-${offset}`);
export const hex = (text) => Buffer.from(text.replace(/\s/g, ""), "hex");

/** A real drop event. `files` maps names to a Buffer, text, or a layout object. */
export async function drop(page, files) {
  const encoded = Object.entries(files).map(([name, content]) => {
    const bytes = content instanceof Uint8Array || typeof content === "string" ? content : JSON.stringify(content);
    return [name, Buffer.from(bytes).toString("base64")];
  });
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, base64] of entries)
      transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
    return transfer;
  }, encoded);
  await page.getByRole("main").dispatchEvent("drop", { dataTransfer });
}

/** Through the file picker, for files too large to pass as text. */
export async function pick(page, paths) {
  const chooser = page.waitForEvent("filechooser");
  await page
    .getByRole("banner")
    .or(page.getByRole("main"))
    .getByRole("button", { name: /^Open( a file)?$/ })
    .click();
  await (await chooser).setFiles(paths);
}

export async function paste(page, text) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.evaluate((pasted) => navigator.clipboard.writeText(pasted), text);
  await page.keyboard.press("ControlOrMeta+V");
}

export async function openExample(page, title) {
  await page.getByRole("button", { name: title }).click();
  await expect(byteAt(page, 0)).toHaveClass(/colour-1/);
}

/** Runs `act` and gives the file that it downloads. */
export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}
