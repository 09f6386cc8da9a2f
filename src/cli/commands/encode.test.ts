import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readfully, scratchFolder } from "../../testing/tools.ts";

const layout = `${scratchFolder()}/layout.json`;
const fields = [
  { name: "length", read: "readShort" },
  { name: "text", read: "readString", size: "length" },
];
writeFileSync(layout, JSON.stringify({ readfully: 1, fields }));
const encode = (input, ...options) => readfully(["encode", "-", "--layout", layout, ...options], input);

test("writes back what decode printed", () => {
  const decoded = readfully(["decode", "-", "--layout", layout, "--input", "raw", "--format", "json"], "\0\x02hi");
  expect(encode(decoded.stdout)).toMatchObject({ status: 0, stdout: "\0\x02hi", stderr: "" });
});

test("refuses a stale length, unless it is to compute it again", () => {
  const stale = '{"length": 2, "text": "hey"}';
  expect(encode(stale)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("length: disagrees") });
  expect(encode(stale, "--recompute").stdout).toBe("\0\x03hey");
});

test("warns of a file in another encoding", () => {
  expect(encode(Buffer.from('{"text": "né"}', "latin1")).stderr).toContain("line 1 has U+FFFD");
});

test("fills in blanks on request", () => {
  expect(encode("{}", "--fill").stdout).toBe("\0\0");
});

test("names the line of broken JSON", () => {
  expect(encode('{\n"text": }')).toMatchObject({ status: 2, stderr: expect.stringMatching(/standard input.*line 2/s) });
});
