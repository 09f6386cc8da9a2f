import type { ByteSource } from "../../data/byte-source.ts";
import { viewOf } from "../../data/bytes.ts";
import { formatOffset, plural } from "../../data/wording.ts";
import { emptyPacket, type Packet } from "./packet.ts";

const WINDOW_BYTES = 4 * 2 ** 20;

/** Far above any real packet, and small enough that a record always fits in the window. */
export const MAX_PACKET_BYTES = 2 * 2 ** 20;

/** Walks the records of a capture file through one window onto it. */
export abstract class RecordReader {
  /** The packet that `next` found. */
  readonly packet: Packet = emptyPacket();
  /** The file position of the next record. */
  position = 0;
  /** Why reading ended before the end of the file. */
  fault: string | undefined;
  protected view: DataView = viewOf(this.packet.bytes);
  protected little = true;
  private windowStart = 0;
  private readonly scratch: Uint8Array;

  constructor(protected readonly source: ByteSource) {
    this.scratch = new Uint8Array(Math.min(WINDOW_BYTES, source.length));
  }

  /** Reads one record. Call it only while `position` is inside the file and there is no fault. True for a packet. */
  abstract next(): boolean;

  /** Brings the next `length` bytes into `view` and says where they are; -1, and a fault, where the file ends first. */
  protected load(length: number): number {
    if (this.position + length > this.windowStart + this.view.byteLength) {
      this.windowStart = this.packet.origin = this.position;
      this.packet.bytes = this.source.read(this.position, this.scratch.length, this.scratch);
      this.view = viewOf(this.packet.bytes);
      if (length > this.view.byteLength) {
        this.cutOff();
        return -1;
      }
    }
    return this.position - this.windowStart;
  }

  protected uint16(at: number): number {
    return this.view.getUint16(at, this.little);
  }

  protected uint32(at: number): number {
    return this.view.getUint32(at, this.little);
  }

  protected found(start: number, captured: number, original: number): true {
    this.packet.start = start;
    this.packet.end = start + captured;
    this.packet.wireEnd = start + Math.max(captured, original);
    return true;
  }

  protected cutOff(): false {
    const rest = plural(this.source.length - this.position, "byte");
    this.fault = `The file is cut off ${rest} into the record at ${formatOffset(this.position)}.`;
    return false;
  }

  protected damaged(how: string): false {
    this.fault = `The file is damaged at ${formatOffset(this.position)}: ${how}.`;
    return false;
  }
}
