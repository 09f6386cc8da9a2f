import fc from "fast-check";
import { openCapture } from "../capture/open-capture.ts";
import { memorySource } from "../data/byte-source.ts";
import { toHex } from "../data/bytes.ts";
import { complete } from "../data/work.ts";

/** Opens text or bytes, and gives the capture with its streams' bytes as hex. */
export function opened(input, { form = undefined, pasted = false } = {}) {
  const capture = complete(openCapture(memorySource(Buffer.from(input)), form, { pasted }));
  const streams = capture.streams.map((stream) => {
    const content = stream.open();
    const starts = content.segments && [...content.segments.starts];
    return { ...stream, hex: toHex(content.read(0, content.length)), gaps: content.gaps ?? [], starts };
  });
  return {
    ...streams[0],
    ...capture.reading,
    streams,
    sides: streams.map(({ from, hex }) => `${from} ${hex}`),
    others: capture.alternatives.map(({ form }) => form),
    notices: capture.notices.join("\n"),
  };
}

/** Random bytes, runs that become `*` rows, and text that looks like hex. */
export const PAYLOAD = fc
  .array(
    fc.oneof(
      fc.uint8Array({ minLength: 1, maxLength: 40 }).map((bytes) => Buffer.from(bytes)),
      fc
        .tuple(fc.integer({ min: 1, max: 70 }), fc.constantFrom(0, 32, 255))
        .map(([size, byte]) => Buffer.alloc(size, byte)),
      fc
        .constantFrom(
          "ab cd ef 12 34 ",
          "deadbeef",
          "0000010 ",
          " | 00 |",
          "*",
          "> <",
          'it\'s "a": \\',
          "\x10\x11\x12",
          "hello world",
        )
        .map((text) => Buffer.from(text)),
    ),
    { minLength: 1, maxLength: 6 },
  )
  .map((parts) => Buffer.concat([Buffer.from("aced000574", "hex"), ...parts]));
