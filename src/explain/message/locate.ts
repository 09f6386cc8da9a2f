import type { ByteSource } from "../../data/byte-source.ts";
import { indexOfBytes, toHex } from "../../data/bytes.ts";
import type { Work } from "../../data/work.ts";
import { LOST_PLACE, type Finding } from "./finding.ts";

const SLICE_BYTES = 1 << 20;
const MOST_HITS = 10;

/** A single byte is everywhere. */
export const isSearchable = ({ bytes }: Finding): boolean => bytes.length >= 2;

export interface Hit {
  /** The likeliest of the findings that have these bytes. */
  readonly finding: Finding;
  readonly offset: number;
}

/** The first few places where each finding's bytes stand in the stream: by the findings' order, then by offset. */
export function* locateFindings(findings: readonly Finding[], stream: ByteSource): Work<Hit[]> {
  const searches = findings
    .filter(({ bytes }, i) => findings.findIndex((other) => toHex(other.bytes) === toHex(bytes)) === i)
    .filter(isSearchable)
    .map((finding) => ({ finding, offsets: [] as number[] }));
  const overlap = Math.max(0, ...searches.map(({ finding }) => finding.bytes.length - 1));
  const scratch = new Uint8Array(SLICE_BYTES + overlap);
  for (let start = 0; start < stream.length; start += SLICE_BYTES) {
    const open = searches.filter(({ offsets }) => offsets.length < MOST_HITS);
    if (open.length === 0) break;
    const slice = stream.read(start, scratch.length, scratch);
    for (const { finding, offsets } of open) {
      const end = Math.min(slice.length, SLICE_BYTES + finding.bytes.length - 1);
      for (let at = -1; offsets.length < MOST_HITS && (at = indexOfBytes(slice, finding.bytes, at + 1, end)) >= 0;) {
        offsets.push(start + at);
      }
    }
    yield start / stream.length;
  }
  return searches.flatMap(({ finding, offsets }) => offsets.map((offset) => ({ finding, offset })));
}

export interface HitPlace {
  /** True when the layout reads the whole capture without a problem. */
  readonly clean: boolean;
  /** True when the hit lies where a frame, or its length, starts. */
  readonly atFrameStart: boolean;
}

/** Which side is at fault, given where the bytes of the message were found. */
export function verdictOnHit({ clean, atFrameStart }: HitPlace): { message: string; advice: string } {
  if (clean && !atFrameStart) {
    return {
      message:
        "The capture is clean, and these bytes lie inside a frame: the writer is right, and the reader took payload for a length.",
      advice: LOST_PLACE,
    };
  }
  if (clean) {
    return {
      message:
        "The capture is clean, and these bytes start a frame: the reader was in the right place, but reads them otherwise than this layout.",
      advice: "Compare the reader with the layout: the length's width, byte order, sign and limit.",
    };
  }
  if (atFrameStart) {
    return {
      message:
        "These bytes stand where a frame should start, and the capture has problems: the reader saw what was sent.",
      advice: "Look at the writer, and at the first problem at or before this place.",
    };
  }
  return {
    message:
      "These bytes lie inside a frame of a capture that has problems: an earlier fault may have thrown the reader off.",
    advice: "Start with the first problem before this place.",
  };
}
