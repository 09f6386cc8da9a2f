import { memorySource } from "../../data/byte-source.ts";
import { concatBytes, fromHex } from "../../data/bytes.ts";
import { complete } from "../../data/work.ts";
import { checkStream } from "../../decode/check.ts";
import type { Problem } from "../../decode/problem.ts";
import { explainProblems, type CauseId, type ExplainedCause } from "../../explain/explain-problems.ts";
import type { Attempt } from "../exercise.ts";
import { bigEndian, utf8 } from "../notation.ts";
import { framesOf } from "../simulator/senders.ts";

/** A broken capture. Its cause is stored nowhere: the engine works it out from the bytes. */
export interface Patient extends Attempt {
  readonly id: string;
  readonly title: string;
  readonly complaint: string;
  /** The layout, as Java. */
  readonly java: string;
  readonly hint: string;
}

/** The answers on offer, the same for every capture. */
export const SUSPECTS = {
  "length-includes-header": "The length counts itself",
  "length-in-chars": "The length counts characters, not bytes",
  "wrong-endian": "The sender is little-endian",
  "signed-length": "An unsigned length is read as signed",
  "standard-utf8": "Standard UTF-8 is read with readUTF",
  "stray-text": "Text was printed into the stream",
  "buffer-padding": "The whole buffer was written",
  "object-stream": "The sender is an ObjectOutputStream",
} satisfies Partial<Record<CauseId, string>>;

const INT_PREFIXED = {
  java: "byte[] text = new byte[in.readInt()];\nin.readFully(text);",
  layout: framesOf([
    { name: "length", read: "readInt" },
    { name: "text", read: "readString", size: "length" },
  ]),
};
const UTF = { java: "String text = in.readUTF();", layout: framesOf([{ name: "text", read: "readUTF" }]) };

function send(texts: string[], frame: (bytes: Uint8Array, text: string) => Uint8Array[]): Uint8Array {
  return concatBytes(texts.flatMap((text) => frame(utf8(text), text)));
}

export const PATIENTS: readonly Patient[] = [
  {
    id: "sensor",
    title: "The greedy sensor",
    complaint: "The new sensor sends a few short readings. The server allocates 151 MB for the first, and hangs.",
    hint: "The first reading is 9 bytes long. Where is the 9?",
    ...INT_PREFIXED,
    bytes: send(["temp=21.5", "rh=40", "temp=21.75", "rh=41", "door=open", "temp=20.0"], (bytes) => [
      bigEndian(bytes.length, 4).reverse(),
      bytes,
    ]),
  },
  {
    id: "launch",
    title: "Launch day",
    complaint:
      "The Python client has chatted with the Java server for months. Today a user was in a good mood, and the server threw.",
    hint: "The lengths are right. Which byte does the reader stop at, and would `writeUTF` ever send it?",
    ...UTF,
    bytes: send(["tests are green", "café at five?", "ship it 🚀", "on my way", "well done 🎉"], (bytes) => [
      bigEndian(bytes.length, 2),
      bytes,
    ]),
  },
  {
    id: "travel",
    title: "Trouble abroad",
    complaint: "Bookings work for London and Paris. After one for Switzerland, nothing does.",
    hint: "Compare the third length with the bytes that follow it.",
    ...INT_PREFIXED,
    bytes: send(["London", "Paris", "Zürich", "Oslo", "São Paulo", "Rome", "Málaga", "Dublin"], (bytes, text) => [
      bigEndian(text.length, 4),
      bytes,
    ]),
  },
  {
    id: "worker",
    title: "The talkative worker",
    complaint: "A child process reports over its standard output. It fails only on the machine with the slow disk.",
    hint: "Read the characters under the bytes. Does every piece of text have a length before it?",
    ...INT_PREFIXED,
    bytes: send(["job 1 ok", "job 2 ok", "job 3 ok", "job 4 ok", "job 5 ok", "job 6 ok"], (bytes, text) => [
      utf8(text === "job 4 ok" ? "WARN disk is slow\n" : ""),
      bigEndian(bytes.length, 4),
      bytes,
    ]),
  },
  {
    id: "twins",
    title: "The matching pair",
    complaint: "One side calls `writeUTF`, the other `readUTF`. What could go wrong? Not one string arrives.",
    hint: "You have met the first four bytes before.",
    ...UTF,
    bytes: concatBytes([
      fromHex("aced 0005"),
      send(["login ada", "join #java", "say hello", "quit"], (bytes) => [
        Uint8Array.of(0x77, bytes.length + 2),
        bigEndian(bytes.length, 2),
        bytes,
      ]),
    ]),
  },
];

/** The first problem, and the engine's best cause for it. */
export function examine({ bytes, layout }: Attempt): { problem: Problem; cause: ExplainedCause } {
  const stream = memorySource(bytes);
  const { problems } = checkStream(layout, stream);
  const [{ causes }] = complete(explainProblems(layout, stream, problems));
  return { problem: problems[0], cause: causes[0] };
}
