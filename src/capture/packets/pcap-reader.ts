import { viewOf } from "../../data/bytes.ts";
import { plural } from "../../data/wording.ts";
import { MAX_PACKET_BYTES, RecordReader } from "./record-reader.ts";

const FILE_HEADER_BYTES = 24;

interface Variant {
  readonly ticksPerMicrosecond: number;
  readonly recordHeaderBytes: number;
}

const VARIANTS = new Map<number, Variant>([
  [0xa1b2c3d4, { ticksPerMicrosecond: 1, recordHeaderBytes: 16 }],
  [0xa1b23c4d, { ticksPerMicrosecond: 1000, recordHeaderBytes: 16 }],
  // The "modified" format, which some routers still write.
  [0xa1b2cd34, { ticksPerMicrosecond: 1, recordHeaderBytes: 24 }],
]);

export function isPcap(head: Uint8Array): boolean {
  return head.length >= 4 && [true, false].some((little) => VARIANTS.has(viewOf(head).getUint32(0, little)));
}

/** The classic format: a file header, then a 16-byte header before each packet. */
export class PcapReader extends RecordReader {
  private variant: Variant | undefined;

  next(): boolean {
    if (!this.variant) return this.readFileHeader();
    const { recordHeaderBytes, ticksPerMicrosecond } = this.variant;
    let at = this.load(recordHeaderBytes);
    if (at < 0) return false;
    const captured = this.uint32(at + 8);
    if (captured > MAX_PACKET_BYTES) return this.damaged(`a packet claims ${plural(captured, "byte")}`);
    at = this.load(recordHeaderBytes + captured);
    if (at < 0) return false;
    this.packet.time = this.uint32(at) * 1e6 + Math.floor(this.uint32(at + 4) / ticksPerMicrosecond);
    this.position += recordHeaderBytes + captured;
    return this.found(at + recordHeaderBytes, captured, this.uint32(at + 12));
  }

  private readFileHeader(): false {
    if (this.load(FILE_HEADER_BYTES) < 0) return false;
    this.little = VARIANTS.has(this.view.getUint32(0, true));
    this.variant = VARIANTS.get(this.uint32(0));
    // The high half describes a frame check sequence, which the IP length leaves out anyway.
    this.packet.linkType = this.uint32(20) & 0xffff;
    this.position = FILE_HEADER_BYTES;
    return false;
  }
}
