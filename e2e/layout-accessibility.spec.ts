import AxeBuilder from "@axe-core/playwright";
import { drop, expect, hex, test } from "./helpers.ts";
import { add, button, expectClean, panel, reader, row, set, tab, utf } from "./layout-helpers.ts";

const CAPTURE = hex(`0005${utf("ada")} 0007${utf("grace")} 0005${utf("ken")}`);

async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).include(".layout-panel").analyze();
  expect.soft(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  expect(await panel(page).evaluate((element) => element.scrollWidth - element.clientWidth)).toBe(0);
}

for (const [screen, colorScheme, width] of [
  ["a light laptop", "light", 1024],
  ["a dark phone", "dark", 390],
])
  test.describe(screen, () => {
    test.use({ colorScheme, viewport: { width, height: 800 } });

    test("axe finds nothing in the stack, the form and the two editors", async ({ page }) => {
      test.slow();
      await drop(page, { "names.bin": CAPTURE });
      await add(page, button(page, "Length prefix"));
      await add(page, reader(page, "readUTF"));
      await expectClean(page, 3);
      await row(page, "length").click();
      await set(page, { "New value": "5", "New label": "SHORT", "At most": "many" });
      await expect(panel(page).getByRole("alert")).toBeInViewport();
      await expectAccessible(page);
      await tab(page, "Stack").press("ArrowRight");
      await panel(page).getByRole("textbox", { name: "Layout as JSON" }).press("x");
      await expect(button(page, "Discard text")).toBeVisible();
      await expectAccessible(page);
      await tab(page, "Java").click();
      await panel(page)
        .getByRole("textbox", { name: "Java source" })
        .fill("byte[] b = new byte[in.readInt()];\nin.read(b);");
      await expect(panel(page).getByRole("listitem")).toContainText("Warning");
      await expectAccessible(page);
    });
  });
