import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { memorySource } from "../data/byte-source.ts";
import { InputError } from "../data/input-error.ts";
import { LIMITS } from "../data/limits.ts";
import { complete } from "../data/work.ts";
import { opened } from "../testing/dumps.ts";
import { INPUT_FORMS, openCapture } from "./open-capture.ts";

/** A file of any size that repeats `text`, and counts what is read of it. */
function endless(text, length) {
  const source = {
    length,
    bytesRead: 0,
    read: (_offset, count) => {
      source.bytesRead += count;
      return Buffer.alloc(count, text);
    },
  };
  return source;
}

describe("gzip", () => {
  const noise = Buffer.from(Array.from({ length: 50_000 }, (_, i) => (i * i) >> 7));

  test("is undone, and the file as it is stays on offer", () => {
    const packed = gzipSync(noise);
    expect(opened(packed)).toMatchObject({
      form: "gzip",
      hex: noise.toString("hex"),
      others: ["raw"],
      notices: expect.stringContaining("64 MiB"),
    });
    expect(opened(packed, { form: "raw" }).hex).toBe(packed.toString("hex"));
  });

  test("may hold a dump", () => {
    const packed = gzipSync("10 20 30");
    expect(opened(packed)).toMatchObject({ hex: "102030", others: ["decimal", "gzip", "raw"] });
    expect(opened(packed, { form: "decimal" }).hex).toBe("0a141e");
    expect(opened(packed, { form: "gzip" }).bytes).toBe(8);
  });

  test("opens as far as it goes when it is cut", () => {
    const packed = gzipSync(noise);
    const { hex, bytes, notices } = opened(packed.subarray(0, packed.length / 2));
    expect(notices).toContain("cut off");
    expect(bytes).toBeGreaterThan(1000);
    expect(hex).toBe(noise.toString("hex", 0, bytes));
  });

  test("is undone in steps, so that opening can be cancelled", () => {
    const packed = gzipSync(Buffer.alloc(200_000), { level: 0 });
    const steps = [...openCapture(memorySource(packed))];
    expect(steps.length).toBeGreaterThan(10);
    expect(steps).toEqual(steps.toSorted((a, b) => a - b));
  });

  test("counts all that follows it", () => {
    const packed = gzipSync("\0");
    const read = (at, count) => Buffer.concat([packed.subarray(at)], count);
    expect(complete(openCapture({ length: 5e9, read })).notices[0]).toContain("The 5.0 GB behind it");
  });

  test("stops at the limit", () => {
    const packed = Buffer.concat(Array(70).fill(gzipSync(Buffer.alloc(2 ** 20))));
    const { streams, notices } = complete(
      openCapture({ length: packed.length, read: (at, count) => packed.subarray(at, at + count) }),
    );
    expect([streams[0].bytes, notices[0]]).toEqual([LIMITS.decompressedBytes, expect.stringContaining("gunzip")]);
  }, 60_000);

  test("leaves bytes raw that only start like it", () => {
    expect(opened([0x1f, 0x8b, 8, 1])).toMatchObject({ form: "raw", hex: "1f8b0801" });
  });
});

test.each(["\0\x01\x02", "GET /a HTTP/1.1\r\n\r\n", "ac ed 00 05\n"])(
  "5 GB of %j open from their start alone",
  (text) => {
    const source = endless(text, 5e9);
    expect(complete(openCapture(source)).streams[0].bytes).toBe(5e9);
    expect(source.bytesRead).toBeLessThan(2 ** 20);
  },
);

test.each([
  ["ac ed 00 05\n", 4],
  ["rO0ABQonYv8ArO0ABQonYv8A\n", 18],
  ["0000  ac ed 00 05   ....\n", 4],
])(
  "a dump of %j is read past the part that identifies it",
  (text, each) => {
    expect(complete(openCapture(endless(text, text.length * 30_000))).streams[0].bytes).toBe(each * 30_000);
  },
  60_000,
);

test("an unknown form is refused with the known ones", () => {
  expect(() => opened("00", { form: "xyz" })).toThrow(/"xyz".*raw, gzip/);
});

test.each(INPUT_FORMS.filter((form) => form !== "raw"))("%s is refused where it does not fit", (form) => {
  expect(() => opened("no such thing!", { form })).toThrow(InputError);
});

test("any text opens, or is refused with a message; and every reading on offer opens", () => {
  const pieces = [
    "00000000",
    "0000010",
    "0010",
    ":",
    " ",
    "  ",
    "\n",
    "*",
    "ac",
    "00",
    "-1",
    "255",
    ",",
    "[",
    "]",
    "|",
    "...",
    "b'",
    '"',
    "\\x",
    "\\0",
    "rO0A",
    "=",
    "> ",
    "0x",
  ];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: "max" }).map((parts) => parts.join(""));
  fc.assert(
    fc.property(text, fc.boolean(), (input, pasted) => {
      let others;
      try {
        others = opened(input, { pasted }).others;
      } catch (error) {
        return expect(error).toBeInstanceOf(InputError);
      }
      for (const form of others) expect(opened(input, { form, pasted }).form).toBe(form);
    }),
    { seed: 3, numRuns: Number(process.env.RUNS ?? 2000) },
  );
}, 60_000);
