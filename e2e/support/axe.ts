import AxeBuilder from "@axe-core/playwright";
import { expect } from "./fixture.ts";

/** `screen` names the state in a failure. */
export async function expectAccessible(page, screen) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.slice(0, 3).map(({ html, any }) => `${id}: ${html.slice(0, 120)} ${any[0]?.message ?? ""}`),
  );
  expect.soft(found, screen).toEqual([]);
}
