import { expect, it } from "vitest";
import { fromHex, toHex } from "./bytes.ts";

it.each([0, 1, 256, 70_000])("turns %i bytes into hex and back", (length) => {
  const bytes = Uint8Array.from({ length }, (_, i) => i * 7);
  const hex = Buffer.from(bytes).toString("hex");
  expect(toHex(bytes)).toBe(hex);
  expect(Buffer.from(fromHex(toHex(bytes, " ").toUpperCase())).toString("hex")).toBe(hex);
});
