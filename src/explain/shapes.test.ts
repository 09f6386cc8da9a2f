import { expect, test } from "vitest";
import { constantSize } from "./shapes.ts";

test("the size of types that use each other many times is found without visiting each use", () => {
  const many = (shape) => ({ fields: Array.from({ length: 1000 }, (_, i) => ({ name: `f${i}`, ...shape })) });
  const types = { A: many({ use: "B" }), B: many({ use: "C" }), C: many({ use: "D" }), D: many({ read: "readShort" }) };
  expect(constantSize({ readfully: 1, types, fields: [] }, { use: "A" })).toBe(2e12);
});
