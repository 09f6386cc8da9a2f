import type { ReactNode } from "react";
import { formatBytes } from "../../data/wording.ts";
import { printable } from "../bytes/printable.ts";

export const hexOf = (byte: number): string => formatBytes(Uint8Array.of(byte));

/** The class that colours the message with this index, wherever its bytes go. */
export const tintOf = (index: number): string => `colour-${[1, 3, 2, 4][index % 4]}`;

/** A run of bytes in one colour, cut off after `most`. */
export function Bytes({ bytes, tint, most = 48 }: { bytes: Uint8Array; tint: string; most?: number }): ReactNode {
  return bytes.length > 0 && <span className={`byte-run ${tint}`}>{formatBytes(bytes, most)}</span>;
}

/** A small capture, each byte over its character. `marked` is a problem's range. */
export function ByteGrid({
  bytes,
  marked,
}: {
  bytes: Uint8Array;
  marked?: { offset: number; length: number };
}): ReactNode {
  const isMarked = (at: number): boolean => !!marked && at >= marked.offset && at < marked.offset + marked.length;
  return (
    <div className="byte-grid" role="img" aria-label={`The bytes: ${formatBytes(bytes, Infinity)}`}>
      {Array.from(bytes, (byte, at) => (
        <span key={at} data-marked={isMarked(at) || undefined}>
          {hexOf(byte)}
          <span>{printable(byte)}</span>
        </span>
      ))}
    </div>
  );
}
