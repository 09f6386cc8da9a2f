import { getInt32, getUint16 } from "./packet.ts";

const MOST_SHARED_ENDPOINTS = 256;

/** The short form of RFC 5952: the longest run of two or more zero groups becomes `::`. */
function formatIpv6(groups: number[]): string {
  let [bestStart, bestLength] = [0, 0];
  for (let at = 0, run = 0; at < groups.length; at++) {
    run = groups[at] === 0 ? run + 1 : 0;
    if (run > bestLength) [bestStart, bestLength] = [at - run + 1, run];
  }
  if (bestStart === 0 && bestLength === 5 && groups[5] === 0xffff) {
    return `::ffff:${groups
      .slice(6)
      .flatMap((group) => [group >> 8, group & 0xff])
      .join(".")}`;
  }
  const hex = (part: number[]): string => part.map((group) => group.toString(16)).join(":");
  if (bestLength < 2) return hex(groups);
  return `${hex(groups.slice(0, bestStart))}::${hex(groups.slice(bestStart + bestLength))}`;
}

/** Gives each IP address a small number, so that a packet's conversation is found without building text. */
export class Hosts {
  private readonly numbers = new Map<number | string, number>();
  private readonly names: string[] = [];
  /** The latest, so that the streams of one server share its text. */
  private readonly endpoints = new Map<number, string>();
  private readonly groups = new Array<number>(8).fill(0);

  get count(): number {
    return this.names.length;
  }

  ipv4(bytes: Uint8Array, at: number): number {
    const key = getInt32(bytes, at);
    return this.numbers.get(key) ?? this.add(key, bytes.subarray(at, at + 4).join("."));
  }

  ipv6(bytes: Uint8Array, at: number): number {
    for (let i = 0; i < 8; i++) this.groups[i] = getUint16(bytes, at + 2 * i);
    const key = String.fromCharCode(...this.groups);
    return this.numbers.get(key) ?? this.add(key, `[${formatIpv6(this.groups)}]`);
  }

  endpoint(host: number, port: number): string {
    const key = host * 65536 + port;
    if (this.endpoints.size >= MOST_SHARED_ENDPOINTS) this.endpoints.clear();
    // A template would keep its parts apart, in three times the memory.
    const text = this.endpoints.get(key) ?? [this.names[host], port].join(":");
    this.endpoints.set(key, text);
    return text;
  }

  private add(key: number | string, name: string): number {
    this.numbers.set(key, this.names.length);
    return this.names.push(name) - 1;
  }
}
