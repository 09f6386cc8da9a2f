// Bytes that exported code must not accept.
import { frames, layoutOf } from "../decoding.ts";
import { hex, join } from "../pcap.ts";
import { CHAT, CHAT_HEADER, chatFrame, chatFrames } from "./chat.ts";

const flipped = Buffer.from(chatFrames[1]);
flipped[4] ^= 1;
const faulty = (name, ...parts) => ({ ...CHAT, name, bytes: join(...parts) });

export const FAULTS = {
  magic: faulty("magic must be 0xCAFE", hex("cafd 02")),
  bound: faulty("total must be at most 1000", CHAT_HEADER, hex("02 7fff")),
  case: faulty("no case", CHAT_HEADER, chatFrame(9, "")),
  checksum: faulty("crc is not the crc32", CHAT_HEADER, flipped),
  stall: {
    name: "repeats without reading",
    layout: layoutOf([frames({ name: "empty", repeat: true, fields: [] })]),
    bytes: hex("00"),
  },
};
