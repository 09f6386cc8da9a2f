import { memorySource } from "../../data/byte-source.ts";
import { fromHex, lastAtOrBefore, matchesAt } from "../../data/bytes.ts";
import { decompress, type Compression } from "../../data/compression.ts";
import { LIMITS } from "../../data/limits.ts";
import { formatSize } from "../../data/wording.ts";
import type { Resolved } from "../../layout/resolve.ts";
import type { Context } from "../context.ts";
import type { Inner } from "../cursor.ts";
import type { Machine, Step } from "../machine.ts";
import type { Site } from "../site.ts";
import { readExtent } from "./extent.ts";

/** Turns the extent's bytes, which start at `start`, into inner bytes. Undefined after a problem. */
type Transform = (m: Machine, wire: Uint8Array, start: number) => Inner | undefined;

function reportTooLarge(m: Machine, site: Site, start: number): false {
  return m.report(site, "limit", m.span(start, m.end), () => [
    `\`${site.name}\` unpacks to more than the limit of ${formatSize(LIMITS.decompressedBytes)}.`,
  ]);
}

function unescaping(table: Record<string, string>): Transform {
  const escapes = Object.entries(table).map(([wire, data]) => [fromHex(wire), fromHex(data)]);
  escapes.sort((a, b) => b[0].length - a[0].length);
  const leads = new Set(escapes.map(([wire]) => wire[0]));
  return (_, wire, start) => {
    const data: number[] = [];
    const shifts = [{ inner: 0, outer: 0 }];
    for (let at = 0; at < wire.length && data.length <= LIMITS.decompressedBytes;) {
      const escape = leads.has(wire[at]) ? escapes.find(([pattern]) => matchesAt(wire, at, pattern)) : undefined;
      if (escape) {
        for (const byte of escape[1]) data.push(byte);
        shifts.push({ inner: data.length, outer: (at += escape[0].length) });
      } else data.push(wire[at++]);
    }
    function locate(offset: number): number {
      const { inner, outer } = shifts[lastAtOrBefore(shifts.length, (index) => shifts[index].inner, offset)];
      return start + Math.min(wire.length, outer + offset - inner);
    }
    return { source: memorySource(Uint8Array.from(data)), label: "unescaped", locate };
  };
}

/** Nested fields share one limit, or each level would multiply it. */
const roomLeft = (m: Machine): number => LIMITS.decompressedBytes - m.unpackedBytes;

function decompressing(format: Compression, site: Site): Transform {
  return (m, wire, start) => {
    const { bytes, fault } = decompress(format, wire, roomLeft(m));
    if (!fault) {
      const locate = (offset: number): number => (offset > 0 && offset >= bytes.length ? start + wire.length : start);
      return { source: memorySource(bytes), label: "decompressed", locate };
    }
    m.unpackedBytes += bytes.length;
    if (fault.kind === "too-large") reportTooLarge(m, site, start);
    else {
      m.report(site, "bad-compression", m.span(start, m.end), () => [
        `These ${formatSize(wire.length)} are not sound ${format} data: ${fault.message}.`,
        fault.kind === "cut" ? "java.io.EOFException: Unexpected end of ZLIB input stream" : undefined,
      ]);
    }
    return undefined;
  };
}

function transformed(body: Step, site: Site, transform: Transform): Step {
  const readAll: Step = (m) => readExtent(m, body, site, m.end);
  return (m) => {
    const { position, left } = m;
    if (m.inners.length === 0) m.unpackedBytes = 0;
    if (left > LIMITS.decompressedBytes || roomLeft(m) < 0) return reportTooLarge(m, site, position);
    const inner = transform(m, m.windowed.read(position, left), position);
    if (!inner) return false;
    m.unpackedBytes += inner.source.length;
    if (roomLeft(m) < 0) return reportTooLarge(m, site, position);
    m.seek(m.end);
    return m.readInner(inner, readAll);
  };
}

export function withTransforms(body: Step, node: Resolved, context: Context): Step {
  const { unescape, decompress: format } = node.shape;
  if (!unescape && !format) return body;
  const site = context.compiler.site(node, context);
  const inflated = format ? transformed(body, site, decompressing(format, site)) : body;
  return unescape ? transformed(inflated, site, unescaping(unescape)) : inflated;
}
