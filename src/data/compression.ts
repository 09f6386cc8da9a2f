import { deflateSync, Gunzip, gzipSync, Inflate, Unzlib, zlibSync } from "fflate";
import { concatBytes, indexOfBytes, viewOf } from "./bytes.ts";
import { checksum } from "./checksums.ts";
import { messageOf } from "./input-error.ts";

export const COMPRESSIONS = ["gzip", "zlib", "deflate"] as const;
export type Compression = (typeof COMPRESSIONS)[number];

export interface Decompressed {
  /** All that came out, also when there is a fault. */
  readonly bytes: Uint8Array;
  /** How many bytes follow the end of the compressed data. Not known for raw deflate, which has no trailer. */
  readonly unread?: number;
  readonly fault?: { readonly kind: "too-large" | "cut" | "corrupt"; readonly message: string };
}

/** Deflate expands about 1,000 times at most, so a step overshoots the limit by no more than 16 MB. */
const STEP_BYTES = 16384;

/** How many bytes follow the right trailer, or -1 without one. fflate does not check trailers, but the JDK does. */
function behindTrailer(format: Compression, packed: Uint8Array, lastMember: Uint8Array): number {
  if (format === "deflate") return 0;
  const trailer = new Uint8Array(format === "zlib" ? 4 : 8);
  const view = viewOf(trailer);
  if (format === "zlib") view.setUint32(0, checksum("adler32", [lastMember]));
  else {
    view.setUint32(0, checksum("crc32", [lastMember]), true);
    view.setUint32(4, lastMember.length, true);
  }
  if (indexOfBytes(packed, trailer, packed.length - trailer.length) >= 0) return 0;
  const at = indexOfBytes(packed, trailer, format === "zlib" ? 4 : 12);
  return at < 0 ? -1 : packed.length - at - trailer.length;
}

/** Recovery asks at every offset, and fflate takes long to set up and to refuse. */
export function hasWrongHeader(format: Compression, [first, second]: Uint8Array): boolean {
  if (format === "deflate" || second === undefined) return false;
  return format === "gzip" ? first !== 0x1f || second !== 0x8b : (256 * first + second) % 31 !== 0;
}

export function decompress(format: Compression, packed: Uint8Array, limit: number): Decompressed {
  if (hasWrongHeader(format, packed))
    return { bytes: new Uint8Array(), fault: { kind: "corrupt", message: "its header is wrong" } };
  const parts: Uint8Array[] = [];
  let size = 0;
  let lastMemberStart = 0;
  const inflater = new { gzip: Gunzip, zlib: Unzlib, deflate: Inflate }[format]((part: Uint8Array) => {
    parts.push(part);
    size += part.length;
  });
  if (inflater instanceof Gunzip) inflater.onmember = () => (lastMemberStart = size);
  const failed = (kind: "too-large" | "cut" | "corrupt", message: string): Decompressed => ({
    bytes: concatBytes(parts),
    fault: { kind, message },
  });

  if (packed.length < { gzip: 20, zlib: 8, deflate: 2 }[format]) return failed("cut", "it is too short");
  try {
    for (let at = 0; at < packed.length && size <= limit; at += STEP_BYTES) {
      inflater.push(packed.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= packed.length);
    }
  } catch (error) {
    if (messageOf(error) === "unexpected EOF") return failed("cut", "it ends too early");
    const noFurtherMember = size > 0 && messageOf(error) === "invalid gzip data";
    if (!noFurtherMember) return failed("corrupt", messageOf(error));
  }
  if (size > limit) return failed("too-large", "it is larger than the limit");
  const bytes = concatBytes(parts);
  const unread = behindTrailer(format, packed, bytes.subarray(lastMemberStart));
  if (unread >= 0) return { bytes, unread };
  return { bytes, fault: { kind: "corrupt", message: "its own checksum is wrong" } };
}

export function compress(format: Compression, bytes: Uint8Array): Uint8Array {
  if (format === "gzip") return gzipSync(bytes, { mtime: 0 });
  return format === "zlib" ? zlibSync(bytes) : deflateSync(bytes);
}
