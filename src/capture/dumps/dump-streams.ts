import { type ByteStream, type Gap, memorySource } from "../../data/byte-source.ts";
import { concatBytes } from "../../data/bytes.ts";
import { formatCount, plural, sayMissing } from "../../data/wording.ts";
import type { CaptureStream } from "../capture.ts";
import type { Chunk } from "./dump.ts";
import { nameLines } from "./lines.ts";

const GAP_NOTICES = 10;

function joinChunks(chunks: readonly Chunk[]): ByteStream {
  const gaps: Gap[] = [];
  const starts: number[] = [];
  const times: number[] = [];
  let length = 0;
  for (const chunk of chunks) {
    for (const gap of chunk.gaps) gaps.push({ ...gap, offset: length + gap.offset });
    if (chunk.bytes.length === 0) continue;
    starts.push(length);
    if (chunk.time !== undefined) times.push(chunk.time);
    length += chunk.bytes.length;
  }
  const segments = {
    datagrams: false,
    starts: Float64Array.from(starts),
    times: times.length === starts.length ? Float64Array.from(times) : undefined,
  };
  const source = memorySource(concatBytes(chunks.map(({ bytes }) => bytes)));
  return { ...source, gaps, segments: starts.length > 1 ? segments : undefined };
}

export function gapNotices(chunks: readonly Chunk[]): string[] {
  const gaps = chunks.flatMap((chunk) => chunk.gaps);
  const notices = gaps.slice(0, GAP_NOTICES).map(({ missing, reason }) => `${sayMissing(missing)}: ${reason}.`);
  const more = gaps.length - GAP_NOTICES;
  return more > 0 ? [...notices, `Bytes are missing in ${plural(more, "more place")}.`] : notices;
}

/** One stream for each side, in the order in which they first speak. */
export function streamsOfChunks(chunks: readonly Chunk[]): { streams: CaptureStream[]; notices: string[] } {
  const connections = new Set(chunks.map(({ side }) => side.connection).filter(Boolean));
  const groups = new Map<string, Chunk[]>();
  for (const chunk of chunks) {
    const { from, connection } = chunk.side;
    const name = connections.size > 1 && connection ? `${from} ${connection}` : from;
    const group = groups.get(name) ?? [];
    group.push(chunk);
    groups.set(name, group);
  }
  const notices = gapNotices(chunks);
  const sideless = groups.get("") ?? [];
  if (sideless.length > 1) {
    const lines = nameLines(sideless.map(({ line }) => line));
    notices.push(`The text holds ${formatCount(sideless.length)} runs of bytes, which were joined in order: ${lines}.`);
  }
  // What belongs to no direction, such as the keys in a TLS log, comes last.
  if (groups.delete("")) groups.set("", sideless);
  const streams = [...groups].map(([name, group], id): CaptureStream => {
    const stream = joinChunks(group);
    return {
      id,
      protocol: "bytes",
      from: groups.size > 1 ? name || "other" : name,
      to: group[0].side.to ?? "",
      bytes: stream.length,
      missing: (stream.gaps ?? []).reduce((sum, gap) => sum + gap.missing, 0),
      open: () => stream,
    };
  });
  return { streams, notices };
}
