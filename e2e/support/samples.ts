import { readFileSync } from "node:fs";
import { join, number } from "../../src/testing/pcap.ts";

export const int = (value) => number(4, value);
/** As writeUTF writes text without NUL or emoji. */
export const utf = (text) => join(number(2, Buffer.byteLength(text)), text);
export const framed = (...parts) => join(int(join(...parts).length), ...parts);

export const layoutOf = (...fields) => ({ readfully: 1, fields });
/** Told from other layouts by its name alone. */
export const layoutNamed = (name) => ({ ...layoutOf({ name, read: "readByte", repeat: true }), name });
/** Frames of a 4-byte length and a body with these options. */
export const framesOf = (body) =>
  layoutOf({
    name: "frames",
    repeat: true,
    fields: [
      { name: "length", read: "readInt" },
      { name: "body", size: "length", ...body },
    ],
  });

const [chat] = JSON.parse(readFileSync("src/library/examples.json", "utf8"));
export const CHAT_LAYOUT = chat.layout;
export const CHAT_BYTES = Buffer.from(chat.base64, "base64");

/** One table of Netty's LoggingHandler. */
export function nettyTable(event, bytes) {
  const rule = "+--------+-------------------------------------------------+----------------+";
  const rows = [];
  for (let at = 0; at < bytes.length; at += 16) {
    const row = bytes.subarray(at, at + 16);
    const text = row.toString("latin1").replace(/[^ -~]/g, ".");
    rows.push(
      `|${at.toString(16).padStart(8, "0")}| ${row.toString("hex").replace(/../g, "$& ").padEnd(48)}|${text.padEnd(16)}|`,
    );
  }
  return [
    `12:00:01.250 DEBUG [id: 0x5e1f00aa, L:/127.0.0.1:7000 - R:/127.0.0.1:51000] ${event}: ${bytes.length}B`,
    "         +-------------------------------------------------+",
    "         |  0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f |",
    rule,
    ...rows,
    rule,
    "",
  ].join("\n");
}
