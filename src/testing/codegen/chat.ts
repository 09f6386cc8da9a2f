// A small protocol that the tests of every export read, whole and damaged.
import { checksum } from "../../data/checksums.ts";
import { field, frames } from "../decoding.ts";
import { hex, join, number } from "../pcap.ts";
import { sample, utf } from "./sample.ts";

const chat = [
  field("magic", "Short", { expect: "0xCAFE" }),
  field("version", "UnsignedByte"),
  frames(
    field("type", "Byte", { enum: { 1: "LOGIN", 2: "SCORE", "0xFF": "BYE" } }),
    field("total", "UnsignedShort", { min: 3, max: 1000 }),
    {
      name: "body",
      size: "total - 3",
      switch: "type",
      cases: {
        1: { fields: [field("user", "UTF"), field("level", "Int", { if: "version > 1" })] },
        2: { read: "readInt" },
        A: { read: "readString" },
        "0xFF": { fields: [] },
      },
    },
    field("crc", "Int", { checksum: { algorithm: "crc32", from: "type", to: "body" } }),
  ),
];

export function chatFrame(type, body) {
  const covered = join([type], number(2, body.length + 3), body);
  return join(covered, number(4, checksum("crc32", [covered])));
}

export const CHAT_HEADER = hex("cafe 02");
export const chatFrames = [
  chatFrame(1, join(utf("Zoë"), number(4, 7))),
  chatFrame(2, number(4, -5)),
  chatFrame(65, "hi"),
];
export const CHAT = sample("chat", chat, [CHAT_HEADER, ...chatFrames, chatFrame(255, "")]);
