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
