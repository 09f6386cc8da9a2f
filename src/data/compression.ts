import { deflateSync, gzipSync, Inflate, zlibSync } from "fflate";
import { concatBytes, viewOf } from "./bytes.ts";
import { checksum } from "./checksums.ts";
import { messageOf } from "./input-error.ts";
import { complete, type Work } from "./work.ts";

export const COMPRESSIONS = ["gzip", "zlib", "deflate"] as const;
export type Compression = (typeof COMPRESSIONS)[number];

interface Fault {
  readonly kind: "too-large" | "cut" | "corrupt";
  readonly message: string;
  /** What `InflaterInputStream` or `GZIPInputStream` throws, where its words are known. */
  readonly java?: string;
}

export interface Decompressed {
  /** All that came out, also when there is a fault. */
  readonly bytes: Uint8Array;
  /** How many bytes follow the end of the compressed data. Absent after a fault. */
  readonly unread?: number;
  readonly fault?: Fault;
}

/** Deflate expands about 1,000 times at most, so a step overshoots the limit by no more than 16 MB. */
const STEP_BYTES = 16384;
const TRAILER_BYTES = { gzip: 8, zlib: 4, deflate: 0 };
const [HEADER_SUM, EXTRA, NAME, COMMENT] = [2, 4, 8, 16];
const PRESET_DICTIONARY = 0x20;

const TOO_LARGE: Fault = { kind: "too-large", message: "it is larger than the limit" };

function corrupt(message: string, thrown?: string): Fault {
  return { kind: "corrupt", message, java: thrown && `java.util.zip.ZipException: ${thrown}` };
}

/** `GZIPInputStream` reads its header and trailer itself, and has no words for their end. */
function cut(format: Compression, inData = false): Fault {
  const words = format === "gzip" && !inData ? "" : ": Unexpected end of ZLIB input stream";
  return { kind: "cut", message: "it ends too early", java: `java.io.EOFException${words}` };
}

/** True when the first two bytes rule the format out, which costs no unpacker. */
export function hasWrongHeader(format: Compression, [first, second]: Uint8Array): boolean {
  if (format === "deflate" || second === undefined) return false;
  return format === "gzip" ? first !== 0x1f || second !== 0x8b : (256 * first + second) % 31 !== 0;
}

function gzipHeaderLength(packed: Uint8Array): number {
  const flags = packed[3];
  let length = flags & EXTRA ? 12 + (packed[10] | (packed[11] << 8)) : 10;
  for (const text of [NAME, COMMENT]) if (flags & text) length = packed.indexOf(0, length) + 1 || Infinity;
  return length + (flags & HEADER_SUM ? 2 : 0);
}

function headerLength(format: Compression, packed: Uint8Array): number | Fault {
  const wrong = (thrown: string): Fault => corrupt("its header is wrong", thrown);
  if (format === "deflate") return 0;
  if (hasWrongHeader(format, packed)) return wrong(format === "gzip" ? "Not in GZIP format" : "incorrect header check");
  if (packed.length < 3) return cut(format);
  if (format === "gzip") {
    if (packed[2] !== 8) return wrong("Unsupported compression method");
    const length = gzipHeaderLength(packed);
    return length <= packed.length ? length : cut(format);
  }
  if ((packed[0] & 15) !== 8) return wrong("unknown compression method");
  if (packed[0] >> 4 > 7) return wrong("invalid window size");
  return packed[1] & PRESET_DICTIONARY ? corrupt("it needs a preset dictionary") : 2;
}

/**
 * How many of the bytes pushed lie behind the last block; undefined before that has ended. fflate has no public way to
 * tell, and would go on copying all that follows. `p` is its unread input, `s.p` the bits used of that, `s.f` marks the
 * last block and `s.l` one that is under way.
 */
function bytesBehindEnd(inflater: Inflate): number | undefined {
  const { p, s } = inflater as unknown as { p: Uint8Array; s: { f?: number; l?: unknown; p: number } };
  return s.f && !s.l ? p.length - Math.ceil(s.p / 8) : undefined;
}

/** Reads headers and trailers itself, since fflate checks no sum and the JDK checks each. */
class Unpacker {
  readonly parts: Uint8Array[] = [];
  position = 0;
  private size = 0;
  /** The first wrong trailer. The gzip members behind it can still be read. */
  private wrongSum?: Fault;

  constructor(
    private readonly format: Compression,
    private readonly packed: Uint8Array,
    private readonly limit: number,
  ) {}

  *run(): Work<Fault | undefined> {
    const { format, packed } = this;
    let header = headerLength(format, packed);
    if (typeof header !== "number") return header;
    // As in the JDK, gzip goes on for as long as a whole header follows.
    while (typeof header === "number") {
      this.position += header;
      const fault = yield* this.member();
      if (fault) return this.wrongSum ?? fault;
      if (format !== "gzip") break;
      header = headerLength(format, packed.subarray(this.position));
    }
    return this.wrongSum;
  }

  private *member(): Work<Fault | undefined> {
    const { format, packed } = this;
    const sizeBefore = this.size;
    const algorithm = format === "gzip" ? "crc32" : "adler32";
    let sum = checksum(algorithm, []);
    const inflater = new Inflate((part) => {
      this.parts.push(part);
      this.size += part.length;
      if (format !== "deflate") sum = checksum(algorithm, [part], sum);
    });
    let behind: number | undefined;
    while (behind === undefined) {
      if (this.position === packed.length) return cut(format, true);
      const step = packed.subarray(this.position, this.position + STEP_BYTES);
      try {
        inflater.push(step);
      } catch (error) {
        return corrupt(messageOf(error));
      }
      if (this.size > this.limit) return TOO_LARGE;
      behind = bytesBehindEnd(inflater);
      this.position += step.length - (behind ?? 0);
      yield Math.max(this.position / packed.length, this.size / this.limit || 0);
    }
    return this.trailer(sum, this.size - sizeBefore);
  }

  private trailer(sum: number, size: number): Fault | undefined {
    const { format, packed, position } = this;
    if ((this.position += TRAILER_BYTES[format]) > packed.length) return cut(format);
    const view = viewOf(packed);
    if (format === "zlib" && view.getUint32(position) !== sum) {
      this.wrongSum ??= corrupt("its own checksum is wrong", "incorrect data check");
    }
    if (format === "gzip" && (view.getUint32(position, true) !== sum || view.getUint32(position + 4, true) !== size)) {
      this.wrongSum ??= corrupt("its own checksum is wrong", "Corrupt GZIP trailer");
    }
    return undefined;
  }
}

export function* decompressWork(format: Compression, packed: Uint8Array, limit: number): Work<Decompressed> {
  const unpacker = new Unpacker(format, packed, limit);
  const fault = yield* unpacker.run();
  const bytes = concatBytes(unpacker.parts);
  return fault ? { bytes, fault } : { bytes, unread: packed.length - unpacker.position };
}

export function decompress(format: Compression, packed: Uint8Array, limit: number): Decompressed {
  return complete(decompressWork(format, packed, limit));
}

export function compress(format: Compression, bytes: Uint8Array): Uint8Array {
  if (format === "gzip") return gzipSync(bytes, { mtime: 0 });
  return format === "zlib" ? zlibSync(bytes) : deflateSync(bytes);
}
