import { rmSync, writeFileSync } from "node:fs";
import { bundleOf } from "../src/testing/sharing.ts";
import { expect, test } from "./support/fixture.ts";
import { filterFrames, offsetOf, openOrders } from "./support/frames-panel.ts";
import { openGreetings } from "./support/greetings.ts";
import { holdLongWork } from "./support/long-work.ts";
import { button, byteAt, drop, notices, openExample, pick, region, statusBar, valueRow } from "./support/page.ts";
import { CHAT_BYTES, CHAT_LAYOUT, framed, framesOf, layoutNamed, utf } from "./support/samples.ts";

test("a worker that dies is restarted with the layout intact", async ({ page }) => {
  await openExample(page, "Emoji crash");
  await page.workers()[0].evaluate(() => void setTimeout(() => self.close()));
  await expect(page.getByText("has been restarted")).toBeVisible();
  await byteAt(page, 0x2d).click();
  await expect(valueRow(page, "user")).toContainText('"linus"');
  await expect(statusBar(page)).toContainText("3 problems");
});

for (const [fate, act] of Object.entries({ vanishes: rmSync, changes: (path) => writeFileSync(path, "other") })) {
  test(`a file that ${fate} after it was opened gets a message`, async ({ page }, info) => {
    const path = info.outputPath("large.bin");
    writeFileSync(path, Buffer.concat(Array(30_000).fill(CHAT_BYTES)));
    await pick(page, path);
    await expect(byteAt(page, 0)).toBeVisible();
    act(path);
    await drop(page, { "chat.json": CHAT_LAYOUT });
    await expect(page.getByText("large.bin has changed or vanished").first()).toBeVisible();
    await expect(region(page, "Layout")).toContainText("messages");
  });
}

test("markup, escapes, direction marks and __proto__ stay text", async ({ page }) => {
  const markup = "<img src=x onerror=alert(1)>";
  const fields = [
    { name: "__proto__", read: "readUTF", doc: markup },
    { name: "kind", read: "readByte", enum: { 1: `${markup}\u202e` } },
  ];
  const layout = { ...framesOf({ fields }), name: `${markup}\u202e` };
  await drop(page, { [`${markup}\u202e.bin`]: framed(utf(`${markup}\x1b[2J\u202e`), Buffer.of(1)), "l.json": layout });
  await valueRow(page, "__proto__").click();
  await expect(valueRow(page, "__proto__")).toContainText(`"${markup}\\u001b[2J\\u202e"`);
  await expect(region(page, "Frames")).toContainText(markup);
  await expect(page.locator("img")).toHaveCount(0);
  expect(await page.locator("body").textContent()).not.toContain("\u202e");
});

test("edits that do not fit their bytes are left out, with a message", async ({ page }) => {
  await openGreetings(page);
  const edits = [[{ offset: 0, remove: 1, insert: "58" }], [{ offset: 3, remove: 1, insert: "" }]];
  const capture = { name: "forged.bin", size: 3, form: "raw", edits };
  await drop(page, { "a.readfully": bundleOf(JSON.stringify({ layout: layoutNamed("n"), capture }), "abc") });
  await expect(notices(page)).toContainText("Edit 2 of 2 does not fit these bytes");
  await expect(region(page, "Bytes").getByRole("gridcell")).toHaveText(["58", "62", "63"]);
});

test("Cancel replaces a worker that hears nothing, and the work goes on", async ({ page }) => {
  await openOrders(page);
  await holdLongWork(page);
  await filterFrames(page, "amount == 7");
  const cancel = button(page, "Cancel filtering");
  await expect(cancel).toBeVisible();
  const [deaf] = page.workers();
  await deaf.evaluate(
    () =>
      void setTimeout(() => {
        for (;;);
      }),
  );
  await Promise.all([deaf.waitForEvent("close"), cancel.click()]);
  await byteAt(page, offsetOf(1) + 6).click();
  await expect(valueRow(page, "user")).toContainText('"grace"');
  await expect(statusBar(page)).toContainText("6,000 frames");
});
