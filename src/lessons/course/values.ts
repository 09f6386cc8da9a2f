import { formatCount } from "../../data/wording.ts";
import { stringsIn, textsFault } from "../exercise.ts";
import type { Lesson } from "../lesson.ts";

export const numbers: Lesson = {
  teaser: "Why `write(40000)` sends one byte.",
  paragraphs: [
    "A socket carries bytes and nothing else. To send a number, both ends must agree on three things that the bytes do not record: its width, its sign and its byte order.",
    "Width first. `out.write(40000)` takes an `int`, compiles without a murmur, and sends one byte: the lowest, `40`. The reader gets 64. `writeShort` keeps two bytes and `writeInt` four, and none of them complains about what it drops.",
    "The bytes `9C 40` are 40,000 to `readUnsignedShort` and −25,536 to `readShort`. Java sends the high byte first; C on a PC and C#'s BinaryWriter send the low byte first. Their 5 is `05 00 00 00`, which `readInt` takes for 83,886,080.",
  ],
  lab: "numbers",
  tries: [
    "Find the largest number that survives `writeShort` and `readShort`.",
    "Which numbers read the same in both byte orders?",
  ],
  rule: "Pair each write with the read of the same name, and read a short length as unsigned.",
  exercise: {
    kind: "bytes",
    task: "Be the sender. Type bytes that give this reader what its comments ask for.",
    java: `int port = in.readUnsignedShort(); // 50000
int change = in.readInt();         // -2
byte level = in.readByte();        // any number below zero`,
    hint: "That is 2 + 4 + 1 bytes. The lab above works out the first two, and a byte is negative from `80` up.",
    moral: "Seven bytes, and nothing in them says where one number stops. Only the reader's code knows.",
    layout: {
      readfully: 1,
      fields: [
        { name: "port", read: "readUnsignedShort" },
        { name: "change", read: "readInt" },
        { name: "level", read: "readByte" },
      ],
    },
    starter: "",
    fault({ port, change, level }) {
      if (port !== 50000) return `\`port\` reads as ${formatCount(Number(port))}, not 50,000.`;
      if (change !== -2) return `\`change\` reads as ${formatCount(Number(change))}, not -2.`;
      return Number(level) < 0 ? undefined : `\`level\` reads as ${level}, which is not below zero.`;
    },
  },
};

export const strings: Lesson = {
  teaser: "Four ways to write one, and what each does to an emoji.",
  paragraphs: [
    "`writeBytes` keeps the low byte of each `char`, so € arrives as ¬. `writeChars` keeps both. `getBytes(UTF_8)` gives what the rest of the world expects. None of the three tells the reader where the string ends.",
    "`writeUTF` does: two bytes of length, counted in bytes and not in characters, then the text. But the text is Java's own modified UTF-8. NUL becomes `C0 80`, and an emoji becomes two halves of three bytes each. Give `readUTF` the standard four-byte emoji and it throws.",
    "Two bytes count to 65,535. One byte more, and `writeUTF` throws before it sends anything. The way past is the last row below: take the bytes yourself, and send their count as an `int`.",
  ],
  lab: "strings",
  tries: [
    "Add an emoji, and count its bytes in each row.",
    "How many copies of € does `writeUTF` take before it throws?",
  ],
  rule: "Name the charset, and count the bytes, never the characters.",
  exercise: {
    kind: "bytes",
    task: "A C program sent these bytes for a string of three characters: é, NUL and Z. Mend them into what `writeUTF` would have sent.",
    java: String.raw`String s = in.readUTF(); // "é\0Z"`,
    hint: "é takes two bytes, NUL takes two, and the length counts bytes. Type `é\\0Z` in the lab.",
    moral: "Three characters, five bytes, and no zero byte in the text. That is what the modification is for.",
    layout: { readfully: 1, fields: [{ name: "s", read: "readUTF" }] },
    starter: "00 03 E9 00 5A",
    fault: (values) => textsFault(stringsIn(values), ["é\0Z"]),
  },
};
