import { plural } from "../../data/wording.ts";
import { getInt32 } from "./packet.ts";
import { MAX_PACKET_BYTES, RecordReader } from "./record-reader.ts";

const SECTION = 0x0a0d0d0a;
const INTERFACE = 1;
const OBSOLETE_PACKET = 2;
const SIMPLE_PACKET = 3;
const ENHANCED_PACKET = 6;
const BYTE_ORDER_MARKS = [0x1a2b3c4d, 0x4d3c2b1a];
const OPTION_TIME_RESOLUTION = 9;
const OPTION_TIME_OFFSET = 14;
const MAX_INTERFACES = 65536;

/** The blocks that are read, with their least length. Any other is passed over. */
const LEAST_LENGTHS = new Map([
  [SECTION, 28],
  [INTERFACE, 20],
  [OBSOLETE_PACKET, 32],
  [SIMPLE_PACKET, 16],
  [ENHANCED_PACKET, 32],
]);

interface Interface {
  readonly linkType: number;
  readonly snapLength: number;
  microsecondsPerTick: number;
  offsetMicroseconds: number;
}

export function isPcapng(head: Uint8Array): boolean {
  return head.length >= 12 && getInt32(head, 0) === SECTION && BYTE_ORDER_MARKS.includes(getInt32(head, 8));
}

/** Blocks of type, length, body and the length again. Each section has its own byte order and interfaces. */
export class PcapngReader extends RecordReader {
  private interfaces: Interface[] = [];

  next(): boolean {
    let at = this.load(12);
    if (at < 0) return false;
    const type = this.uint32(at);
    if (type === SECTION) {
      const order = BYTE_ORDER_MARKS.indexOf(this.view.getUint32(at + 8));
      if (order < 0) return this.damaged("a section has no byte-order mark");
      this.little = order === 1;
      this.interfaces = [];
    }
    const length = Math.ceil(this.uint32(at + 4) / 4) * 4;
    const least = LEAST_LENGTHS.get(type);
    if (length < (least ?? 12) || (least && length > MAX_PACKET_BYTES)) {
      return this.damaged(`a block claims ${plural(length, "byte")}`);
    }
    if (this.position + length > this.source.length) return this.cutOff();
    let isPacket = false;
    if (least) {
      at = this.load(length);
      if (at < 0) return false;
      const end = at + length - 4;
      if (this.uint32(end) !== this.uint32(at + 4)) return this.damaged("a block's two lengths differ");
      if (type === INTERFACE) this.readInterface(at + 8, end);
      else if (type !== SECTION) isPacket = this.readPacket(type, at + 8, end);
    }
    if (!this.fault) this.position += length;
    return isPacket;
  }

  private readInterface(body: number, end: number): void {
    const described: Interface = {
      linkType: this.uint16(body),
      snapLength: this.uint32(body + 4) || Infinity,
      microsecondsPerTick: 1,
      offsetMicroseconds: 0,
    };
    for (let at = body + 8; at + 4 <= end;) {
      const [code, length] = [this.uint16(at), this.uint16(at + 2)];
      if (code === 0 || at + 4 + length > end) break;
      if (code === OPTION_TIME_RESOLUTION && length === 1) {
        const power = this.view.getUint8(at + 4);
        described.microsecondsPerTick = power & 0x80 ? 1e6 / 2 ** (power & 0x7f) : 10 ** (6 - power);
      } else if (code === OPTION_TIME_OFFSET && length === 8) {
        described.offsetMicroseconds = Number(this.view.getBigInt64(at + 4, this.little)) * 1e6;
      }
      at += 4 + Math.ceil(length / 4) * 4;
    }
    if (this.interfaces.length < MAX_INTERFACES) this.interfaces.push(described);
  }

  private readPacket(type: number, body: number, end: number): boolean {
    const index = type === SIMPLE_PACKET ? 0 : type === OBSOLETE_PACKET ? this.uint16(body) : this.uint32(body);
    const from = this.interfaces.at(index);
    if (!from) return this.damaged(`a packet names interface ${index}, which its section does not describe`);
    this.packet.linkType = from.linkType;
    if (type === SIMPLE_PACKET) {
      // It has no time of its own, and keeps that of the packet before it.
      const original = this.uint32(body);
      return this.found(body + 4, Math.min(original, from.snapLength, end - body - 4), original);
    }
    const captured = this.uint32(body + 12);
    if (body + 20 + captured > end) return this.damaged("a packet is longer than its block");
    const ticks = this.uint32(body + 4) * 2 ** 32 + this.uint32(body + 8);
    this.packet.time = Math.round(ticks * from.microsecondsPerTick + from.offsetMicroseconds);
    return this.found(body + 20, captured, this.uint32(body + 16));
  }
}
