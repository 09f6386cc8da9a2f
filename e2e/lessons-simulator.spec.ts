import { readFileSync } from "node:fs";
import { expect, test } from "./support/fixture.ts";
import { button, byteAt, drop } from "./support/page.ts";

const simulator = (page) => page.locator(".simulator");
const press = (page, name) => button(simulator(page), name).click();
const narration = (page) => simulator(page).getByRole("status");
const received = (page) => simulator(page).locator("td:last-child code");
const litLine = (page) => simulator(page).locator("[aria-current=step]");
const cutsOf = (page) =>
  simulator(page)
    .locator("[data-cut]")
    .evaluateAll((cuts) => cuts.map(({ dataset }) => Number(dataset.cut)));

test("cuts are dragged, clicked and moved by key, and the reads follow", async ({ page }) => {
  await page.goto("./#/learn/stream");
  await expect(received(page)).toHaveText(['"hello"', '"how are you"', '"bye"']);
  await simulator(page).scrollIntoViewIfNeeded();
  const bytes = simulator(page).locator(".lane-segment .lane-byte");
  const before = async (offset) => {
    const { x, y, height } = await bytes.nth(offset).boundingBox();
    return [x, y + height / 2];
  };
  await page.mouse.move(...(await before(5)));
  await page.mouse.down();
  await page.mouse.move(...(await before(18)), { steps: 13 });
  await page.mouse.move(...(await before(8)), { steps: 3 });
  await page.mouse.up();
  await expect(received(page)).toHaveText(['"hellohow"', '" are you"', '"bye"']);
  await page.mouse.click(...(await before(16)));
  await page.mouse.click(...(await before(2)));
  expect(await cutsOf(page)).toEqual([2, 8]);
  await page.keyboard.press("Shift+ArrowRight");
  await expect(received(page)).toHaveText(['"hel"', '"lohow"', '" are youbye"']);
  await press(page, "A byte at a time");
  await expect(received(page)).toHaveCount(19);
  await press(page, "A readFully loop");
  await expect(narration(page)).toContainText("3 of 3 messages intact");
});

test("a seed gives the same cuts again", async ({ page }) => {
  await page.goto("./#/learn/simulator");
  await expect(page.getByLabel("Seed")).toHaveValue("1");
  const first = await cutsOf(page);
  await press(page, "Random");
  expect(await cutsOf(page)).not.toEqual(first);
  await page.getByLabel("Seed").fill("1");
  expect(await cutsOf(page)).toEqual(first);
});

test("stepping lights the line, and playing ends at a reader that blocks for ever", async ({ page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.goto("./#/learn/text-and-binary");
  await press(page, "Step");
  await expect(received(page)).toHaveCount(0);
  await press(page, "Step");
  await expect(litLine(page)).toContainText("text.readLine()");
  await expect(narration(page)).toContainText("asks for 8,192 bytes and gets 21");
  await press(page, "Play");
  await expect(narration(page)).toContainText("blocks for ever");
  await expect(litLine(page)).toContainText("readUnsignedShort");
  await page.getByLabel("The sender closes").check();
  await expect(narration(page)).toContainText("java.io.EOFException");
});

test("the open pcap is replayed with its own segments", async ({ page }) => {
  await page.goto("./#/learn/replay");
  await expect(page.getByText("No capture is open.")).toBeVisible();
  const fields = [
    { name: "length", read: "readInt" },
    { name: "body", read: "readFully", size: "length" },
  ];
  const layout = { readfully: 1, fields: [{ name: "messages", repeat: true, fields }] };
  await drop(page, { "chat.pcap": readFileSync("e2e/fixtures/chat.pcap"), "layout.json": layout });
  await expect(byteAt(page, 0)).toHaveClass(/colour-1/);
  await page.goto("./#/learn/replay");
  await expect(narration(page)).toHaveText(/^(\d+) of \1 messages intact/);
  const segment = Number(/SEGMENT_BYTES = (\d+)/.exec(readFileSync("e2e/fixtures/ChatRecording.java", "utf8"))[1]);
  expect((await cutsOf(page)).slice(0, 3)).toEqual([segment, 2 * segment, 3 * segment]);
  await press(page, "One read() as a message");
  await expect(narration(page)).toHaveText(/^0 of \d+ messages intact/);
  await press(page, "As written");
  await expect(narration(page)).toHaveText(/^(\d+) of \1 messages intact/);
});
