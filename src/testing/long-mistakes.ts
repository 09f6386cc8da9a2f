import { concatBytes } from "../data/bytes.ts";
import type { CauseId } from "../explain/cause.ts";
import type { Layout } from "../layout/layout.ts";
import { longStream } from "./long-stream.ts";
import {
  frameAround,
  joinFrames,
  layoutOf,
  PLAIN,
  randomFrames,
  randomProtocol,
  seededRandom,
  utf8,
  writeValue,
  type Protocol,
} from "./random-protocol.ts";

/** Mistakes in a stream of about `size` bytes: at its start, nine tenths in, or at its end. */
export function longMistakes(
  size: number,
): { id: CauseId; where: string; layout: Layout; stream: ReturnType<typeof longStream> }[] {
  const random = seededRandom(1);
  const fields = randomProtocol(random, {
    ...PLAIN,
    hasType: true,
    lengthReader: "readInt",
    body: "fields",
    fields: ["readLong", "readUTF", "readDouble"],
  });
  const opaque: Protocol = { ...fields, body: "bytes", lengthReader: "readShort", payloadBytes: [20, 200] };
  function make(id: CauseId, writer: Protocol, where: "start" | "deep" | "end", middle: Uint8Array, reader = writer) {
    const block = joinFrames(writer, randomFrames(seededRandom(2), writer, 500));
    const blocks = Math.round(size / block.length);
    const before = { start: 0, deep: Math.floor(0.9 * blocks), end: blocks }[where];
    return { id, where, layout: layoutOf(reader), stream: longStream(block, before, middle, blocks - before) };
  }
  const one = (protocol: Protocol, ...body: Uint8Array[]) => joinFrames(protocol, [frameAround(protocol, body, 0)]);
  const text = (bytes: Uint8Array) => concatBytes([writeValue("readShort", bytes.length), bytes]);
  const emoji = one(fields, writeValue("readLong", 1.7e12), text(utf8("ok 😀")), writeValue("readDouble", 1.5));
  const none = new Uint8Array();
  return [
    make("wrong-endian", { ...fields, endian: "little" }, "start", none, fields),
    make("field-mismatch", fields, "start", none, { ...fields, fields: ["readUTF", "readDouble"] }),
    make("standard-utf8", fields, "deep", emoji),
    make("stray-text", fields, "deep", utf8("DEBUG still here\n")),
    make("signed-length", opaque, "deep", one(opaque, random.bytes(40_000))),
    make("cut-capture", fields, "end", emoji.subarray(0, 12)),
  ];
}
