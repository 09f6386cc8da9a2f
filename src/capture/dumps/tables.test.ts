import { describe, expect, test } from "vitest";
import { opened } from "../../testing/dumps.ts";

const HEX = "aced0005616220636420656620313220ff626520";
const FIRST = "ac ed 00 05 61 62 20 63 64 20 65 66 20 31 32 20";
const LAST = "ff 62 65 20".padEnd(47);
const upper = (text) => text.toUpperCase();
const halves = (row, between) => row.slice(0, 23) + between + row.slice(24);

function netty(event, ...rows) {
  const border = "+--------+-------------------------------------------------+----------------+";
  return [
    `10:11:12.130 [nioEventLoopGroup-3-1] DEBUG io.netty.handler.logging.LoggingHandler - ${event}`,
    "         +-------------------------------------------------+",
    "         |  0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f |",
    border,
    ...rows.map(([offset, cells, text]) => `|${offset.padStart(8, "0")}| ${cells.padEnd(47)} |${text.padEnd(16)}|`),
    `${border}\n`,
  ].join("\n");
}
const CHANNEL = "[id: 0x1a2b3c4d, L:/127.0.0.1:5000 - R:/127.0.0.1:40000]";
const XXD = `00000000: aced 0005 6162 2063 6420 6566 2031 3220  ....ab cd ef 12 \n00000010: ff62 6520${" ".repeat(32)}.be \n`;

describe("one table", () => {
  test.each([
    ["Wireshark dump", `0000   ${FIRST}   ....ab cd ef 12 \n0010   ${LAST}   .be `],
    ["Wireshark dump", `0000   ${FIRST}\n0010   ff 62 65 20`],
    ["Wireshark dump", `00000000  ${halves(FIRST, "  ")}   ....ab c d ef 12 \n00000010  ${LAST}    .be `],
    ["hexdump -C dump", `00000000  ${halves(FIRST, "  ")}  |....ab cd ef 12 |\n00000010  ${LAST}   |.be |\n`],
    [
      "javax.net.debug dump",
      `  0000: ${upper(halves(FIRST, "   "))}  ....ab cd ef 12 \n  0010: ${upper(LAST)}    .be \n)`,
    ],
    ["OpenSSL dump", `0000 - ${halves(FIRST, "-")}   ....ab cd ef 12 \n0010 - ${LAST}   .be `],
    [
      "Format-Hex dump",
      `\n   Path: C:\\a.bin\n\n           00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n\n00000000   ${upper(FIRST)}  ¬í..ab cd ef 12 \n00000010   ${upper(LAST)}  ÿbe `,
    ],
    [
      "Format-Hex dump",
      `   Label: C:\\a.bin\n\n          Offset Bytes                                           Ascii\n                 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n          ------ ----------------------------------------------- -----\n0000000000000000 ${upper(FIRST)} ¬í \ufffdab cd ef 12 \n0000000000000010 ${upper(LAST)} ÿbe `,
    ],
    [
      "tcpdump -X dump",
      `\t0x0000:  aced 0005 6162 2063 6420 6566 2031 3220  ....ab.cd.ef.12.\n\t0x0010:  ff62 6520${" ".repeat(32)}.be.`,
    ],
    ["Netty log", netty(`${CHANNEL} READ: 20B`, ["0", FIRST, "....ab cd ef 12 "], ["10", LAST, ".be "])],
    ["od or hexdump dump", `0000000    ${FIRST.replaceAll(" ", "  ")}\n0000020    ff  62  65  20\n0000024`],
    ["table of bytes", `${FIRST}  ....ab cd ef 12 \n${LAST}  .be `],
    ["table of bytes", `10:11:12 DEBUG ${FIRST} |....ab cd ef 12 |\n10:11:12 DEBUG ${LAST} |.be |`],
    ["table of bytes", `00: ${FIRST}\n10: ${LAST}`],
    ["table of bytes", " edac 0500 6261 6320 2064 6665 3120 2032\n 62ff 2065\n"],
    ["table of bytes", " 166654 002400 061141 061440 020144 063145 030440 020062\n 061377 020145\n"],
    ["xxd dump", XXD.replace(/ +/g, " ")],
    ["xxd dump", XXD.replaceAll(" ", "\u00a0")],
    ["xxd dump", XXD.replaceAll("aced", "\x1b[1;31mac\x1b[0med")],
    ["xxd dump", `me@box:~$ head -c 20 a.bin | xxd\n${XXD}me@box:~$ `],
    ["xxd dump", JSON.stringify({ level: "DEBUG", message: `got\n${XXD}` })],
    ["xxd dump", XXD.replace(/^(?=.)/gm, "a.log:")],
  ])("%s %#", (label, text) => {
    expect(opened(text)).toMatchObject({ hex: HEX, label, gaps: [], others: expect.arrayContaining(["raw"]) });
  });

  test.each([
    ["00000000: 6162 6364  abcd", "61626364"],
    ["0000  31 32 20 33 34   12 34", "3132203334"],
    ["00000000  61 62  |ab|", "6162"],
    ["0000  31 32 12", "313212"],
    ["00000020: 6162 63                                  abc", "616263"],
    ["0000000   a       b\n0000005", "6120622020"],
    ["0000000 6162 6300\n0000003", "616263"],
    ["0000000  61  62  00\n          a   b  \\0\n0000003", "616200"],
  ])("%s", (text, hex) => expect(opened(text).hex).toBe(hex));

  test("swapped words are announced, and the other order is offered", () => {
    const text = "0000000 edac 0500\n0000004";
    expect(opened(text)).toMatchObject({
      hex: "aced0005",
      notices: expect.stringContaining("little-endian"),
      others: ["words-be", "raw"],
    });
    expect(opened(text, { form: "words-be" }).hex).toBe("edac0500");
  });

  test("a control character in the text column leaves it a table", () => {
    expect(opened(netty("READ: 16B", ["0", FIRST, "..\0\x05ab cd ef 12 "])).hex).toBe(HEX.slice(0, 32));
  });

  test("a * cannot ask for any amount of memory", () => {
    expect(() => opened(`00000000  ${FIRST}\n*\nfffffff0`)).toThrow(/line 2.*64 MiB/);
  });
});

describe("several tables", () => {
  test("Netty's reads and writes are two streams with their segments", () => {
    const { sides, starts } = opened(
      `${CHANNEL} ACTIVE\n` +
        netty(`${CHANNEL} READ: 2B`, ["0", "00 01", ".."]) +
        `${CHANNEL} READ COMPLETE\n` +
        netty(`${CHANNEL} WRITE: 2B`, ["0", "61 62", "ab"]) +
        `${CHANNEL} FLUSH\n` +
        netty(`${CHANNEL} READ: 1B`, ["0", "02", "."]),
    );
    expect({ sides, starts }).toEqual({ sides: ["READ 000102", "WRITE 6162"], starts: [0, 2] });
  });

  test("Netty's channels stay apart", () => {
    const text = netty("[id: 0x01] READ: 1B", ["0", "01", "."]) + netty("[id: 0x02] READ: 1B", ["0", "02", "."]);
    expect(opened(text).sides).toEqual(["READ 0x01 01", "READ 0x02 02"]);
  });

  test("Follow Stream indents the answer", () => {
    const text = "00000000  00 01 02   ...\n    00000000  61 62   ab\n00000003  03   .\n    00000002  63   c\n";
    expect(opened(text)).toMatchObject({ sides: ["client 00010203", "server 616263"], starts: [0, 3] });
  });

  test("tshark names the endpoints", () => {
    const text =
      "Follow: tcp,hex\nNode 0: 10.0.0.1:4000\nNode 1: 10.0.0.2:80\n00000000  00 01   ..\n\t00000000  61 62   ab\n";
    expect(opened(text)).toMatchObject({ sides: ["10.0.0.1:4000 0001", "10.0.0.2:80 6162"], to: "10.0.0.2:80" });
  });

  test("javax.net.debug keeps records and plaintext apart", () => {
    const entry = (title, cells) =>
      `javax.net.ssl|DEBUG|01|main|2026-03-01 10:11:12.130 UTC|SSLCipher.java:1|${title} (\n  0000: ${cells}\n)\n`;
    const text =
      entry("Plaintext before ENCRYPTION", "68 69   hi") +
      entry("Raw write", "17 03   ..") +
      entry("Raw read", "15 03   ..");
    expect(opened(text).sides).toEqual(["WRITE plaintext 6869", "WRITE 1703", "READ 1503"]);
  });

  test("OpenSSL's -debug", () => {
    const text =
      "write to 0x55d0 [0x55e0] (2 bytes => 2 (0x2))\n0000 - 16 03   ..\nread from 0x55d0 [0x55f0] (5 bytes => 1 (0x1))\n0000 - 15   .\n";
    expect(opened(text)).toMatchObject({ sides: ["WRITE 1603", "READ 15"], notices: "" });
  });

  test.each([
    ["-X", ""],
    ["-XX", "0000000000000000000000000800"],
    ["-XX on any interface", "0800000000000001030400060000000000000000"],
  ])("tcpdump %s gives the payloads", (_, link) => {
    const packet = (sequence, data) =>
      "10:11:12.130000 IP 10.0.0.1.4000 > 10.0.0.2.80: Flags [P.], length 2\n" +
      `${link}4500002a00004000400600000a0000010a0000020fa00050${sequence}000000015018020000000000${data}`
        .match(/.{1,32}/g)
        .map((row, i) => `\t0x00${i}0:  ${row.replace(/(.{4})(?=.)/g, "$1 ")}\n`)
        .join("");
    const result = opened(packet("00000001", "aced") + packet("00000003", "0005"));
    expect(result).toMatchObject({ form: "packets", sides: ["10.0.0.1:4000 aced0005"], others: ["table", "raw"] });
  });
});

describe("what is missing is reported with its line", () => {
  test.each([
    ["a row", `0000  ${FIRST}\n0020  ${FIRST}\n0030  ff`, 16, 16, 2],
    ["the end of a row", `0000  ${FIRST}\n0010  ff 62\n0020  ff`, 18, 14, 2],
    ["Netty's last row", netty("READ: 20B", ["0", FIRST, "....ab cd ef 12 "]), 16, 4, 5],
    ["Netty's first row", netty("READ: 20B", ["10", LAST, ".be "]), 0, 16, 5],
    ["what a last * stands for", `00000000  ${FIRST}\n*`, 16, 0, 2],
    ["what a * without offsets stands for", ` ${FIRST}\n*\n ff 62`, 16, 0, 2],
    ["OpenSSL's blanks", `0000 - ${FIRST}   ....ab cd ef 12 \n0014 - <SPACES/NULS>`, 16, 4, 2],
  ])("%s", (_, text, offset, missing, line) => {
    expect(opened(text)).toMatchObject({
      gaps: [{ offset, missing }],
      missing,
      notices: expect.stringContaining(`line ${line}`),
    });
  });

  test("a mistyped digit in the last row", () => {
    expect(opened(XXD.replace("6520", "65Z0")).notices).toContain("line 2");
  });
});

test("a first row that cannot be read is named", () => {
  const row = (offset) => `000000${offset}: ${"6162 ".repeat(8)} ${"ab".repeat(8)}\n`;
  expect(opened(`00000000: abc\n${row(10)}${row(20)}`).notices).toContain("the row at line 1 cannot be read");
});
