import { describe, expect, test } from "vitest";
import { decoded, runPython } from "../../testing/codegen/run.ts";
import { FAULTS, layoutOf, samplesFor } from "../../testing/codegen/samples.ts";
import { hex } from "../../testing/pcap.ts";
import { lacks, scratchFolder } from "../../testing/tools.ts";

const folder = scratchFolder();

describe.skipIf(lacks("python3"))("exported Python", { timeout: 60_000 }, () => {
  test.each(samplesFor("python"))("prints readFully's values for $name", (sample) => {
    expect(runPython(sample, folder)).toEqual({ values: decoded(sample).values });
  });

  test.each(Object.values(FAULTS))("fails with: $name", (sample) => {
    expect(runPython(sample, folder).error).toContain(sample.name);
  });

  test("reads half a surrogate pair, and refuses the four-byte form of UTF-8", () => {
    const layout = layoutOf([{ name: "text", read: "readUTF" }]);
    expect(runPython({ layout, bytes: hex("0004 eda0bd 41") }, folder).values).toEqual({ text: "\ud83dA" });
    expect(runPython({ layout, bytes: hex("0004 f09f9a80") }, folder).error).toContain(
      "malformed modified UTF-8 at offset 2",
    );
  });
});
