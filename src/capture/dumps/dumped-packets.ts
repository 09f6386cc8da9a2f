import { viewOf } from "../../data/bytes.ts";
import type { LoosePacket } from "../packets/open-packets.ts";
import type { Chunk } from "./dump.ts";

/** Where the IP header starts and where its EtherType stands: Ethernet, with a VLAN tag, Linux cooked v1 and v2. */
const LINK_HEADERS = [
  [14, 12],
  [18, 16],
  [16, 14],
  [20, 0],
] as const;
const BSD_LOOPBACK_BYTES = 4;
const ETHERNET_PADDED_BYTES = 50;

/** A header whose length agrees with the bytes, which may be snapped or padded. */
function isIpPacket(bytes: Uint8Array): boolean {
  if (bytes.length < 28) return false;
  const view = viewOf(bytes);
  const isVersion4 = bytes[0] >= 0x45 && bytes[0] <= 0x4f && [1, 2, 6, 17].includes(bytes[9]) && bytes[6] < 0x80;
  const isVersion6 = bytes[0] >> 4 === 6 && [0, 6, 17, 44, 58].includes(bytes[6]) && bytes.length >= 48;
  const length = isVersion4 ? view.getUint16(2) : view.getUint16(4) + 40;
  return (isVersion4 || isVersion6) && bytes.length <= Math.max(length + 4, ETHERNET_PADDED_BYTES);
}

function ipPacketIn(bytes: Uint8Array): Uint8Array | undefined {
  for (const [start, typeAt] of LINK_HEADERS) {
    const type = (bytes[typeAt] << 8) | bytes[typeAt + 1];
    if ((type === 0x0800 || type === 0x86dd) && isIpPacket(bytes.subarray(start))) return bytes.subarray(start);
  }
  if (isIpPacket(bytes)) return bytes;
  const isLoopback = [2, 24, 28, 30].includes(bytes[0] + bytes[3]) && bytes[1] + bytes[2] === 0;
  return isLoopback && isIpPacket(bytes.subarray(BSD_LOOPBACK_BYTES)) ? bytes.subarray(BSD_LOOPBACK_BYTES) : undefined;
}

/** The chunks that are IP packets, each up to its first missing row. */
export function packetsIn(chunks: readonly Chunk[]): LoosePacket[] {
  return chunks.flatMap(({ bytes, gaps, time }) => {
    const packet = ipPacketIn(bytes.subarray(0, gaps[0]?.offset));
    return packet ? [{ bytes: packet, time }] : [];
  });
}
