import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openCapture } from "../../capture/open-capture.ts";
import { memorySource } from "../../data/byte-source.ts";
import { fromHex } from "../../data/bytes.ts";
import { complete } from "../../data/work.ts";
import { checkStream } from "../../decode/check.ts";
import { BUILT_INS } from "../../library/library.ts";
import { record } from "../../worker/services/replay.ts";
import { utf8 } from "../notation.ts";
import { cutsOf } from "./cuts.ts";
import { layoutProgram, replayTransmission } from "./replay.ts";
import { framesOf, SENDERS, transmit } from "./senders.ts";
import { simulate } from "./simulate.ts";

function replay(layout, stream, closes = false) {
  const recording = record({ layout, stream });
  const sent = replayTransmission(recording);
  return {
    recording,
    run: simulate(layoutProgram(recording), sent, cutsOf({ kind: "random", seed: 1 }, sent), closes),
  };
}

test("a pcap is replayed with its own segments", () => {
  const stream = complete(openCapture(memorySource(readFileSync("e2e/fixtures/chat.pcap")))).streams[0].open();
  const { recording } = replay(SENDERS.bare.layout, stream);
  expect(recording.cuts.length).toBeGreaterThan(1);
  expect([0, ...recording.cuts]).toEqual([...stream.segments.starts].filter((start) => start < recording.bytes.length));
});

test.each(Object.entries(SENDERS))("the layout of the %s sender receives every frame", (_, sender) => {
  const stream = memorySource(transmit(sender, ["one", "t\\o", "three"].map(utf8)).bytes);
  const { run } = replay(sender.layout, stream);
  expect(run.succeeded).toBe(true);
  expect(run.deliveries).toHaveLength(Math.max(1, checkStream(sender.layout, stream).frames));
  expect(run.reads.every(({ line }) => line > 0)).toBe(true);
});

test("any layout over any bytes ends, with reads that tile what it consumed", () => {
  const stream = memorySource(Uint8Array.from({ length: 5000 }, (_, i) => (i * i) % 7));
  for (const { layout } of BUILT_INS) {
    const { reads } = replay(layout, stream).run;
    expect(reads.map(({ start }) => start)).toEqual([0, ...reads.map(({ end }) => end)].slice(0, -1));
  }
});

test("a long stream ends with its last whole frame inside the limit, and any stream at its first gap", () => {
  const stream = memorySource(transmit(SENDERS.prefixed, Array(20_000).fill(utf8("12345678"))).bytes);
  const { recording, run } = replay(SENDERS.prefixed.layout, stream);
  expect([recording.bytes.length, run.deliveries.length, run.succeeded]).toEqual([2040, 204, true]);
  const gaps = [{ offset: 30, missing: 5, reason: "lost" }];
  expect(replay(SENDERS.prefixed.layout, { ...stream, gaps }).recording.bytes).toHaveLength(30);
});

test("the reader stops where Java would", () => {
  const layout = framesOf([{ name: "text", read: "readUTF" }]);
  const ending = (hex, closes) => replay(layout, memorySource(fromHex(hex)), closes).run.ending;
  expect(ending("000141 0001ff 000141").exception).toMatch(/UTFDataFormatException/);
  expect(ending("000141 000541", false)).toEqual({ kind: "blocks" });
  expect(ending("000141 000541", true).exception).toBe("java.io.EOFException");
});
