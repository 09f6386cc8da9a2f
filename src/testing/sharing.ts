// Bundles and links around any content, with the right lengths and checksum.
import { crc32, deflateSync } from "node:zlib";
import { join } from "./pcap.ts";

export const bundleOf = (json, capture = "") =>
  join(`readFully bundle 1 ${Buffer.byteLength(json)} ${crc32(json)}\n`, json, capture);

export function linkOf(bundle) {
  const data = deflateSync(bundle).toString("base64url");
  return `#share=1.${data.length}.${data}`;
}
