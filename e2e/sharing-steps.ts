import { readFileSync } from "node:fs";
import { byteAt, downloaded, drop, expect, hex, region, statusBar } from "./helpers.ts";

export const versionOne = (name) => readFileSync(`e2e/fixtures/version-1/${name}`);
export const GREETINGS = JSON.parse(versionOne("layout.json"));
/** ada at 2 to 7, and bob at 8 to 13. */
export const GREETING_BYTES = hex("cafe 05 0003 616461 05 0003 626f62");
export const layoutOf = (name) => ({ readfully: 1, name, fields: [{ name, read: "readByte", repeat: true }] });

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const notices = (page) => page.getByRole("complementary", { name: "Notices" });

export async function openGreetings(page) {
  await drop(page, { "greetings.bin": GREETING_BYTES, "greetings.json": GREETINGS });
  await expect(statusBar(page)).toContainText("2 frames");
}

export async function fromMenu(page, name) {
  await button(page.getByRole("banner"), "Export").click();
  await page.getByRole("menuitem", { name, exact: true }).click();
}

export async function exportedLayout(page) {
  return JSON.parse((await downloaded(page, () => fromMenu(page, "Layout as JSON"))).bytes);
}

export const expectLayout = (page, layout) => expect.poll(() => exportedLayout(page)).toEqual(layout);

export async function replaceByte(page, offset, digits) {
  await byteAt(page, offset).click();
  await button(region(page, "Bytes"), "Edit").click();
  await page.getByLabel("Bytes to write, in hex").fill(digits);
  await button(page, "Replace").click();
  await expect(byteAt(page, offset)).toHaveText(digits);
}
