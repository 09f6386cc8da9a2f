import type { ByteSource } from "../data/byte-source.ts";

/** `block` over and over, `before` times, then `middle`, then `block` `behind` times, with none of it stored twice. */
export function longStream(block: Uint8Array, before: number, middle: Uint8Array, behind: number) {
  const start = before * block.length;
  const end = start + middle.length;
  const stream = {
    length: end + behind * block.length,
    /** How much has been read of it. */
    bytesRead: 0,
    read(offset: number, wanted: number): Uint8Array {
      const bytes = new Uint8Array(Math.max(0, Math.min(wanted, stream.length - offset)));
      for (let done = 0; done < bytes.length;) {
        const at = offset + done;
        const part =
          at >= start && at < end
            ? middle.subarray(at - start)
            : block.subarray((at < start ? at : at - end) % block.length);
        bytes.set(part.subarray(0, bytes.length - done), done);
        done += part.length;
      }
      stream.bytesRead += bytes.length;
      return bytes;
    },
  };
  return stream satisfies ByteSource;
}
