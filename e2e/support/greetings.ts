import { readFileSync } from "node:fs";
import { hex } from "../../src/testing/pcap.ts";
import { expect } from "./fixture.ts";
import { drop, statusBar } from "./page.ts";

export const versionOne = (name) => readFileSync(`e2e/fixtures/version-1/${name}`);
export const GREETINGS = JSON.parse(versionOne("layout.json"));
/** ada at 2 to 7, and bob at 8 to 13. */
export const GREETING_BYTES = hex("cafe 05 0003 616461 05 0003 626f62");

export async function openGreetings(page) {
  await drop(page, { "greetings.bin": GREETING_BYTES, "greetings.json": GREETINGS });
  await expect(statusBar(page)).toContainText("2 frames");
}
