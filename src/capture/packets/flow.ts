import { fileRanges, type Packet } from "./packet.ts";
import { NumberPool, PieceLog } from "./piece-log.ts";

const NO_PIECES = new PieceLog(new NumberPool());

/** A UDP datagram of which some fragments never came. */
export interface LostDatagram {
  /** Where its first fragment lies in the file. */
  readonly position: number;
  readonly length: number;
}

/**
 * One direction of a conversation. A byte's `sequence` is its TCP sequence number, made relative and never wrapping;
 * for UDP it counts the bytes sent.
 */
export class Flow {
  /** The first captured byte makes it a log of its own, since many directions never have one. */
  log = NO_PIECES;
  /** The sequence of the stream's first byte, where a handshake gave it. */
  start: number | undefined;
  /** The least and the greatest sequence that packets with data covered, captured or not. */
  lowest = 0;
  highest = 0;
  carriesData = false;
  /** The greatest sequence that was acknowledged, or that a packet without data stood at. */
  reached = 0;
  /** Where the FIN stood. */
  finish: number | undefined;
  snapped = false;
  mayStartWithKeepAlive = false;
  lostDatagrams: LostDatagram[] | undefined;
  /** The TCP sequence number that `sequence` 0 stands for. */
  private base: number | undefined;

  get anchored(): boolean {
    return this.base !== undefined;
  }

  /** Of the sequences that a 32-bit number may stand for, the nearest to the data so far. */
  unwrap(number: number): number {
    this.base ??= number;
    return this.highest + ((number - this.base - this.highest) | 0);
  }

  /** How far a sequence number lies outside all that this direction is known to have sent. */
  distanceTo(number: number): number {
    if (!this.anchored) return Infinity;
    const sequence = this.unwrap(number);
    return Math.max(0, (this.start ?? this.lowest) - sequence, sequence - Math.max(this.highest, this.reached));
  }

  /** Takes the payload `from`..`to` of the packet, whose end the capture may lack. */
  add(sequence: number, packet: Packet, from: number, to: number, pool: NumberPool): void {
    const skipped = Math.max(0, (this.start ?? sequence) - sequence);
    sequence += skipped;
    from += skipped;
    if (from >= to) return;
    this.lowest = this.carriesData ? Math.min(this.lowest, sequence) : sequence;
    this.highest = this.carriesData ? Math.max(this.highest, sequence + to - from) : sequence + to - from;
    this.carriesData = true;
    if (to > packet.end) {
      this.snapped = true;
      to = packet.end;
    }
    if (from >= to) return;

    if (this.log === NO_PIECES) this.log = new PieceLog(pool);
    const { log } = this;
    const repeated = log.admit(sequence, to - from);
    sequence += repeated;
    from += repeated;
    if (from >= to) return;

    if (typeof packet.origin === "number") {
      log.append(sequence, packet.origin + from, to - from, packet.time, false);
      return;
    }
    fileRanges(packet, from, to).forEach(([position, length], index) => {
      log.append(sequence, position, length, packet.time, index > 0);
      sequence += length;
    });
  }

  /** The sequence behind the last byte that is known to have been sent. */
  get end(): number {
    if (this.finish !== undefined) return Math.max(this.highest, this.finish);
    // One more than the data is a FIN that the capture lacks.
    return this.reached > this.highest + 1 ? this.reached : this.highest;
  }
}
