import { describe, expect, test } from "vitest";
import { importJava } from "./import-java.ts";

describe("a writer beside its reader", () => {
  const pair = (writer, reader) =>
    `class P {\nvoid write(DataOutput out) { ${writer} }\nvoid read(DataInput in) { ${reader} } }`;

  test.each([
    ["out.writeInt(a); out.writeShort(b);", "a = in.readInt(); b = in.readInt();", "`b` (writeShort, 2 bytes)"],
    ["out.writeInt(a); out.writeInt(b);", "b = in.readInt(); a = in.readInt();", "other way round"],
    ["out.writeInt(a); out.writeUTF(b);", "a = in.readInt();", "does not read"],
    ["out.writeInt(a);", "a = in.readInt(); b = in.readUTF();", "does not write"],
    ["out.writeInt(0xCAFE);", "if (in.readInt() != 0xBEEF) throw new E();", "expects 0xBEEF"],
    [
      "out.writeBoolean(b != null); if (b != null) out.writeUTF(b);",
      "in.readBoolean(); b = in.readUTF();",
      "only sometimes",
    ],
    ["out.writeInt(xs.size()); for (int x : xs) out.writeInt(x);", "in.readInt(); x = in.readInt();", "in a loop"],
    [
      "out.writeByte(t); if (t == 1) out.writeInt(a); else if (t == 2) out.writeLong(b);",
      "switch (in.readByte()) { case 1 -> in.readInt(); case 2 -> in.readInt(); }",
      "writeLong",
    ],
    ["out.writeUTF(a);", "a = in.readLine();", "(readLine)"],
    ["out.writeByte(t); out.writeUTF(a);", "a = in.readUTF();", "(readUTF)"],
    ["out.writeFloat(a);", "a = in.readInt();", "(writeFloat"],
    [
      "out.writeInt(a); out.writeShort(b); out.writeShort(c);",
      "a = in.readShort(); b = in.readShort(); c = in.readInt();",
      "`a` (writeInt",
    ],
    ["out.writeBoolean(has); if (has) out.writeLong(a);", "if (in.readBoolean()) a = in.readInt();", "`a` (writeLong"],
  ])("%s", (writer, reader, words) => {
    expect(importJava(pair(writer, reader)).comparison).toEqual({
      reader: "read",
      writer: "write",
      disagreement: { writerLine: 2, readerLine: 3, message: expect.stringContaining(words) },
    });
  });

  test.each([
    ["out.writeShort(a);", "a = in.readUnsignedShort();"],
    ["out.writeInt(a);", "a = in.readInt(); if (a > limit) throw new E();"],
    ["out.writeLong(0x10);", "if (in.readLong() != 16) throw new E();"],
    ["out.writeInt(Float.floatToIntBits(a));", "a = in.readFloat();"],
    ['out.writeBytes("AB");', "a = new String(in.readNBytes(2), UTF_8);"],
  ])("%s agrees with %s", (writer, reader) => {
    expect(importJava(pair(writer, reader), "write").comparison).toEqual({ reader: "read", writer: "write" });
  });

  const SPELLING = "in two ways. They first differ in lines 2 and 3.";

  test.each([
    ["out.writeInt(b.length); out.write(b);", "b = Util.exactly(in, in.readInt());", "line 3 was not followed"],
    ["out.writeInt(a); Util.more(out);", "a = in.readInt();", "line 2 was not followed"],
    ["out.writeInt(0); out.writeInt(a);", "in.skipBytes(4); a = in.readInt();", SPELLING],
    ["out.writeLong(a);", "high = in.readInt(); low = in.readInt();", SPELLING],
    ["out.writeByte(major); out.writeByte(minor);", "version = in.readShort();", SPELLING],
    ["out.writeShort(b.length); out.write(b);", "a = in.readUTF();", SPELLING],
    ["out.writeInt(b.length); out.write(b);", "n = in.readInt(); while (n-- > 0) sum += in.read();", SPELLING],
    ["out.writeInt(2); out.writeUTF(a);", "if (in.readInt() >= 2) a = in.readUTF();", SPELLING],
    ["out.writeInt(2); out.writeInt(a);", "if (in.readInt() < 2) old = in.readInt(); a = in.readInt();", SPELLING],
    [
      "out.writeBoolean(wide); if (wide) out.writeLong(a); else out.writeInt(a);",
      "if (!in.readBoolean()) a = in.readInt(); else a = in.readLong();",
      SPELLING,
    ],
  ])("cannot tell whether %s agrees with %s", (writer, reader, words) => {
    const { comparison, notes } = importJava(pair(writer, reader));
    expect(comparison).toBeUndefined();
    expect(notes.find(({ message }) => message.startsWith("Cannot tell whether write and read")).message).toContain(
      words,
    );
  });

  test("a request is not held against its response", () => {
    const { comparison, notes } = importJava(
      pair("out.writeUTF(query);", "status = in.readInt();")
        .replace("write(", "sendRequest(")
        .replace("read(", "readResponse("),
    );
    expect(comparison).toBeUndefined();
    expect(notes).toMatchObject([{ line: 3, message: expect.stringContaining("for different messages") }]);
  });
});
