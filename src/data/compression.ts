import { deflateSync, Gunzip, gzipSync, Inflate, Unzlib, zlibSync } from "fflate";
import { concatBytes, viewOf } from "./bytes.ts";
import { checksum } from "./checksums.ts";
import { messageOf } from "./input-error.ts";

export const COMPRESSIONS = ["gzip", "zlib", "deflate"] as const;
export type Compression = (typeof COMPRESSIONS)[number];

export interface Decompressed {
  /** All that came out, also when there is a fault. */
  readonly bytes: Uint8Array;
  readonly fault?: { readonly kind: "too-large" | "cut" | "corrupt"; readonly message: string };
}

/** Deflate expands about 1,000 times at most, so a step overshoots the limit by no more than 16 MB. */
const STEP_BYTES = 16384;

/** fflate does not check trailers, but the JDK does. */
function hasRightTrailer(format: Compression, packed: Uint8Array, lastMember: Uint8Array): boolean {
  if (format === "deflate") return true;
  const view = viewOf(packed);
  if (format === "zlib") return view.getUint32(packed.length - 4) === checksum("adler32", [lastMember]);
  return view.getUint32(packed.length - 8, true) === checksum("crc32", [lastMember]);
}

export function decompress(format: Compression, packed: Uint8Array, limit: number): Decompressed {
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
    const cut = messageOf(error) === "unexpected EOF";
    return cut ? failed("cut", "it ends too early") : failed("corrupt", messageOf(error));
  }
  if (size > limit) return failed("too-large", "it is larger than the limit");
  const bytes = concatBytes(parts);
  if (hasRightTrailer(format, packed, bytes.subarray(lastMemberStart))) return { bytes };
  return { bytes, fault: { kind: "corrupt", message: "its own checksum is wrong" } };
}

export function compress(format: Compression, bytes: Uint8Array): Uint8Array {
  if (format === "gzip") return gzipSync(bytes, { mtime: 0 });
  return format === "zlib" ? zlibSync(bytes) : deflateSync(bytes);
}
