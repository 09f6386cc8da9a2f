import { concatBytes } from "../../data/bytes.ts";
import { fileRanges, type FileRange, type Packet } from "./packet.ts";

/** A receiver gives up by then, and the identifier may be used again. */
const TIMEOUT_MICROSECONDS = 60e6;
const MAX_WAITING_BYTES = 16 * 2 ** 20;
/** Roughly what a waiting fragment costs besides its bytes. */
const OVERHEAD_BYTES = 512;

/** What an IP header says of the fragment behind it. */
export interface FragmentHeader {
  readonly source: number;
  readonly destination: number;
  readonly protocol: number;
  readonly id: number;
  readonly offset: number;
  readonly length: number;
  readonly more: boolean;
}

/** `packet` is a copy of the fragment's payload alone. */
export interface Fragment extends FragmentHeader {
  readonly packet: Packet;
}

interface Waiting {
  /** Ascending by offset. */
  readonly fragments: Fragment[];
  readonly since: number;
  /** How many fragments, and how many bytes, follow each other from offset 0. */
  joined: number;
  covered: number;
  total: number;
}

function join({ fragments, total }: Waiting, last: Packet): Packet {
  const parts: Uint8Array[] = [];
  const origin: FileRange[] = [];
  let end = 0;
  for (const { offset, packet } of fragments) {
    const [from, to] = [end - offset, Math.min(packet.end, total - offset)];
    // Behind a snapped fragment nothing can be placed.
    if (from < 0) break;
    if (from >= to) continue;
    parts.push(packet.bytes.subarray(from, to));
    origin.push(...fileRanges(packet, from, to));
    end = offset + to;
  }
  return { ...last, bytes: concatBytes(parts), start: 0, end, wireEnd: total, origin };
}

/** Puts fragmented IP packets together again, in bounded memory. */
export class Fragments {
  /** Packets that never became whole. */
  abandoned = 0;
  private readonly waiting = new Map<string, Waiting>();
  private waitingBytes = 0;

  /** `onLost` gets the first fragment of each abandoned packet that has one. */
  constructor(private readonly onLost: (first: Fragment) => void) {}

  /** Takes the fragment whose payload starts at `at`. Returns the whole payload once it is there. */
  add(header: FragmentHeader, packet: Packet, at: number): Packet | undefined {
    const key = `${header.source} ${header.destination} ${header.protocol} ${header.id}`;
    let entry = this.waiting.get(key);
    if (entry && packet.time - entry.since > TIMEOUT_MICROSECONDS) this.abandon(key, entry);
    entry = this.waiting.get(key) ?? { fragments: [], since: packet.time, joined: 0, covered: 0, total: Infinity };
    this.waiting.set(key, entry);

    const { fragments } = entry;
    const before = fragments.findLastIndex(({ offset }) => offset <= header.offset);
    if (before < 0 || fragments[before].offset < header.offset || fragments[before].length < header.length) {
      const end = Math.max(at, Math.min(packet.end, at + header.length));
      const bytes = new Uint8Array(packet.bytes.subarray(at, end));
      const origin = fileRanges(packet, at, end);
      const copy = { ...packet, bytes, start: 0, end: bytes.length, wireEnd: header.length, origin };
      fragments.splice(before + 1, 0, { ...header, packet: copy });
      entry.joined = Math.min(entry.joined, before + 1);
      this.waitingBytes += bytes.length + OVERHEAD_BYTES;
    }
    if (!header.more) entry.total = header.offset + header.length;
    for (; entry.joined < fragments.length && fragments[entry.joined].offset <= entry.covered; entry.joined++) {
      entry.covered = Math.max(entry.covered, fragments[entry.joined].offset + fragments[entry.joined].length);
    }
    if (entry.covered >= entry.total) {
      this.forget(key, entry);
      return join(entry, packet);
    }
    if (this.waitingBytes > MAX_WAITING_BYTES) this.abandonOldest(MAX_WAITING_BYTES / 2);
    return undefined;
  }

  abandonOldest(keptBytes = 0): void {
    for (const [key, entry] of this.waiting) {
      if (this.waitingBytes <= keptBytes) return;
      this.abandon(key, entry);
    }
  }

  private abandon(key: string, entry: Waiting): void {
    this.forget(key, entry);
    this.abandoned++;
    if (entry.fragments[0].offset === 0) this.onLost(entry.fragments[0]);
  }

  private forget(key: string, { fragments }: Waiting): void {
    this.waiting.delete(key);
    for (const { packet } of fragments) this.waitingBytes -= packet.end + OVERHEAD_BYTES;
  }
}
