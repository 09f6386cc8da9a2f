import { expect, test } from "vitest";
import { findBuiltIn } from "../library/library.ts";
import { readfully } from "../testing/tools.ts";
import { generateCode, TARGETS } from "./targets.ts";

test.each(Object.keys(TARGETS))("`export --to %s` prints the code of a built-in layout", (to) => {
  const { status, stdout } = readfully(["export", "nbt", "--to", to]);
  expect({ status, stdout }).toEqual({ status: 0, stdout: generateCode(findBuiltIn("nbt").layout, to).code });
});

test("`export` prints no code for a layout that it refuses", () => {
  const { status, stdout, stderr } = readfully(["export", "java-serialization", "--to", "python"]);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain("the Python export cannot express `readObject`, at fields[0]");
});
