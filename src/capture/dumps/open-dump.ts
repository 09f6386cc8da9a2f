import type { ByteSource } from "../../data/byte-source.ts";
import { InputError } from "../../data/input-error.ts";
import { LIMITS } from "../../data/limits.ts";
import { decodeTextFile } from "../../data/text-file.ts";
import { plural } from "../../data/wording.ts";
import type { Work } from "../../data/work.ts";
import type { Capture, Reading } from "../capture.ts";
import { streamsOfPackets } from "../packets/open-packets.ts";
import { gapNotices, streamsOfChunks } from "./dump-streams.ts";
import { type Dump, DUMP_LIMITS } from "./dump.ts";
import { packetsIn } from "./dumped-packets.ts";
import { findDump, readDump, readRest } from "./find-dump.ts";
import { tidy } from "./lines.ts";

/** What to tell the user about a text that stays raw. */
export type Hints = Pick<Capture, "alternatives" | "notices">;

const NO_HINTS: Hints = { alternatives: [], notices: [] };
const PACKETS: Reading = { form: "packets", label: "dump of IP packets" };
const TOO_LARGE = `A text dump can be ${LIMITS.textBytes / 2 ** 20} MiB at most.`;
// eslint-disable-next-line no-control-regex
const CONTROL = /[\0-\x08\x0e-\x1f]/;

/** Only the text column of a table has a reason to hold control characters. */
function isText(sample: string): boolean {
  const first = sample.search(CONTROL);
  if (first < 0) return (sample.match(/\ufffd/g)?.length ?? 0) <= sample.length / 4;
  return /(?:^|[\s|])0[\da-f]{3,15}[:|]? {1,3}(?:[\da-f]{2} ?){4}/i.test(sample.slice(0, first));
}

function textOf(source: ByteSource, most: number): string {
  const text = tidy(decodeTextFile(source.read(0, Math.min(most, source.length))));
  // The cut of a sample may fall inside a number, which is then no byte.
  return source.length > most ? text.slice(0, text.search(/[^\s,]{0,8}$/)) : text;
}

function asStreams(dump: Dump): Capture {
  const { streams, notices } = streamsOfChunks(dump.chunks);
  return { reading: dump.reading, alternatives: dump.alternatives, notices: [...dump.notices, ...notices], streams };
}

function asPackets(dump: Dump): Capture | undefined {
  const packets = packetsIn(dump.chunks);
  if (packets.length * 2 < dump.chunks.length) return undefined;
  const { streams, notices } = streamsOfPackets(packets);
  if (streams.length === 0) return undefined;
  const skipped = dump.chunks.length - packets.length;
  return {
    reading: PACKETS,
    alternatives: [dump.reading],
    notices: [
      `The ${dump.reading.label} holds ${plural(packets.length, "IP packet")}. The streams are their payloads, without the headers.`,
      ...(skipped > 0 ? [`Left out, as no IP packet: ${plural(skipped, "table")}.`] : []),
      ...gapNotices(dump.chunks),
      ...notices,
    ],
    streams,
  };
}

function captureOf(dump: Dump): Capture {
  const packets = asPackets(dump);
  if (!packets) return asStreams(dump);
  // A single packet in another tool's dump may be just what the user wants to read.
  if (dump.chunks.length > 1 || /tcpdump|Wireshark/.test(dump.reading.label)) return packets;
  const capture = asStreams(dump);
  const notices = [...capture.notices, "The bytes look like an IP packet. Read as packets, they give its payload."];
  return { ...capture, notices, alternatives: [...capture.alternatives, PACKETS] };
}

/** Opens text in the form that the user chose: one of `DUMP_FORMS`, or "packets". */
export function* openDumpAs(source: ByteSource, form: string): Work<Capture> {
  if (source.length > LIMITS.textBytes) throw new InputError(`The input is too large to read as ${form}. ${TOO_LARGE}`);
  const text = textOf(source, source.length);
  if (form === PACKETS.form) {
    const { dump } = yield* findDump(text, true);
    const packets = dump && asPackets(dump);
    if (packets) return packets;
    throw new InputError("The input is no text dump of IP packets with TCP or UDP data.");
  }
  const dump = yield* readDump(text, form);
  if (typeof dump !== "object") throw new InputError(dump ?? `The input holds nothing that can be read as ${form}.`);
  const capture = asStreams(dump);
  return asPackets(dump) ? { ...capture, alternatives: [...capture.alternatives, PACKETS] } : capture;
}

/** Opens a text dump. Only the start of the file decides, so that anything else opens at once whatever its size. */
export function* detectDump(source: ByteSource, isPasted: boolean): Work<Capture | Hints> {
  const sample = textOf(source, DUMP_LIMITS.sniffedBytes);
  if (!isText(sample)) return NO_HINTS;
  const { dump, isLikely, fault } = yield* findDump(sample, isPasted);
  if (dump && isLikely && source.length > DUMP_LIMITS.sniffedBytes) {
    const notice = `The file starts like ${dump.reading.label}, but was opened as raw bytes. ${TOO_LARGE}`;
    if (source.length > LIMITS.textBytes) return { alternatives: [], notices: [notice] };
    return captureOf(yield* readRest(textOf(source, source.length), dump.reading));
  }
  if (dump && isLikely) return captureOf(dump);
  if (!dump) return { alternatives: [], notices: fault ? [`The text was opened as raw bytes. ${fault}`] : [] };
  const isMuch = dump.covered > sample.length / 4 || dump.evidence === "strong";
  const notice = `The text was opened as raw bytes, but from line ${dump.chunks[0].line} it could be read as ${dump.reading.label}.`;
  return { alternatives: source.length > LIMITS.textBytes ? [] : [dump.reading], notices: isMuch ? [notice] : [] };
}
