import { describe, expect, test } from "vitest";
import { opened } from "../../testing/dumps.ts";

const HEX = "aced00050a2762ff";
const LOG = "2026-03-01 10:11:12,130 [pool-1-thread-12] DEBUG c.e.Link - ";
const raw = String.raw;

const LISTS = [
  "aced00050a2762ff",
  "0xACED00050A2762FF",
  "aced 0005 0a27 62ff",
  "aced0005 0a2762ff",
  ...[" ", ":", "-", ", ", ";", "|", "_", ".", "\t", "\n", " - ", ": "].map((between) =>
    HEX.match(/../g).join(between),
  ),
  ...["0x$&", "0x$& ", "%$&", "[$&]", "$&h ", "\\x$&"].map((each) => HEX.replace(/../g, each).trim()),
  "[ac, ed, 00, 05, 0a, 27, 62, ff]",
  "['0xac', '0xed', '0x0', '0x5', '0xa', '0x27', '0x62', '0xff']",
  "ac ed 0 5 a 27 62 ff",
  "ffffffac ffffffed 0 5 a 27 62 ffffffff",
  "0xffffffac,0xffffffed,0x0,0x5,0xa,0x27,0x62,0xffffffff",
  "10101100 11101101 00000000 00000101 00001010 00100111 01100010 11111111",
  "254 355 000 005 012 047 142 377",
  "[-84, -19, 0, 5, 10, 39, 98, -1]",
  "-84 -19 0 5 10 39 98 -1",
  "172,237,0,5,10,39,98,255",
  "[172 237 0 5 10 39 98 255]",
  "<<172,237,0,5,10,39,98,255>>",
  "<Buffer ac ed 00 05 0a 27 62 ff>",
  '{"type":"Buffer","data":[172,237,0,5,10,39,98,255]}',
  "Uint8Array(8) [\n  172, 237,  0,   5,\n   10,  39, 98, 255\n]",
  JSON.stringify([172, 237, 0, 5, 10, 39, 98, 255], null, 2),
  "[]byte{0xac, 0xed, 0x0, 0x5, 0xa, 0x27, 0x62, 0xff}",
  "byte[] a1 = {(byte) 0xAC, (byte)237, 0, 5, '\\n', 047, 'b', -1};",
  "new byte[] {\n  (byte) 0xAC, (byte) 0xED, // magic 1, 2\n  0x00, 0x05, /* 5 */\n  0x0A, 0x27, 0x62,\n  (byte) 0xFF\n};",
  "byteArrayOf(0xAC.toByte(), 0xED.toByte(), 0x00, 0x05, 0x0A, 0x27, 0x62, (-1).toByte())",
  "unsigned char a_bin[8] = {\n  0xac, 0xed, 0x00, 0x05, 0x0a, 0x27, 0x62,\n  0xff\n};\nunsigned int a_bin_len = 8;",
  raw`b"\xac\xed\x00\x05\n'b\xff"`,
  raw`bytearray(b'\xac\xed\x00\x05\n\'b\xff')`,
  `data = (b'\\xac\\xed\\x00\\x05\\n'\n  b"'b"\n  b'\\xff')`,
  raw`"\254\355\0\5\n'b\377"`,
  raw`"\u00ac\u00ed\u0000\u0005\n'b\u00ff"`,
  raw`\254\355\000\005\012'b\377`,
  raw`\xaced00050a2762ff`,
  raw`'\xaced00050a2762ff'::bytea`,
  raw`E'\\254\\355\\000\\005\\012''b\\377'::bytea`,
  "X'ACED00050A2762FF'",
  raw`read(3, "\254\355\0\5\n'b\377", 8192) = 8`,
  "rO0ABQonYv8=",
  "rO0ABQonYv8",
  "rO0=AAU=Cg==J2L/",
];

describe.each([
  ["alone", (text) => text],
  ["with CRLF and a mark", (text) => `\ufeff${text}\n`.replaceAll("\n", "\r\n")],
  ["quoted", (text) => text.replace(/^/gm, "> ")],
  ["in a fence", (text) => `I get 8 bytes:\n\n\`\`\`text\n${text}\n\`\`\`\nAny idea?\n`],
  ["after a prompt", (text) => `me@box:~$ ./read 10 20 30 40\n${text}\nme@box:~$ `],
  [
    "in a log",
    (text) => `${LOG}Connected to 10.0.0.1:5000\n${LOG}Received 8 bytes: ${text}\n${LOG}Closed after 12 ms\n`,
  ],
])("%s", (_, arrive) => {
  test.each(LISTS)("%s", (text) => expect(opened(arrive(text))).toMatchObject({ hex: HEX, gaps: [] }));
});

test.each([
  "The server sent a AC ED 00 05 0A 27 62 FF bad frame, I think.",
  "I get [-84, -19, 0, 5, 10, 39, 98, -1] but it's not what I wrote.",
  raw`It's b'\xac\xed\x00\x05\n\'b\xff' and that's wrong`,
  "The payload is rO0ABQonYv8=. What is it?",
  "The payload is aced00050a2762ff.",
  `${LOG}ac ed 00 05 0a 27 62\n${LOG}ff`,
  "Mar  1 10:11:12 ac ed 00 05 0a 27 62 ff",
  `${LOG}len=8 ac ed 00 05 0a 27 62 ff (8 bytes)`,
  `${LOG}traceId=4bf92f3577b34da6a3ce929d0e0e4736 payload=aced00050a2762ff`,
  "[-84, -19, 0, 5, 10, 3\n9, 98, -1]",
  "aced00050a2\n762ff",
  "C:\\Users\\a>java Dump\nAC ED 00 05 0A 27 62 FF\nC:\\Users\\a>",
  "D/Link( 4711): ac ed 00 05\nD/Link( 4711): 0a 27 62 ff",
  "web-1  | AC-ED-00-05-0A-27-62-FF",
  "// ac ed 00 05\n// 0a 27 62 ff",
  `${LOG}[-84, -19, 0,\n${LOG}5, 10, 39, 98,\n${LOG}-1]`,
  "ac ed 00 05   header\n0a 27 62      text\nff            end",
  raw`\xac \xed \x00 \x05 \x0a \x27 \x62 \xff`,
  raw`[b'\xac\xed\x00\x05\n', b"'b", b'\xff']`,
  "byte[] b = {-84, -19, 0, 5, 012, 39, 98, -1};",
  "{0b1010_1100, 0xed, 0, 5, 10, 39, 98, -1}",
  `${LOG}http-outgoing-0 << "[0xac][0xed][0x0][0x5][\\n]'b[0xff]"`,
  "        data\n--------------------\n \\xaced00050a2762ff\n(1 row)\n",
  "        data\n--------------------\n \\254\\355\\000\\005\\012'b\\377\n(1 row)\n",
  '>>> sock.recv(8)\nb"\\xac\\xed\\x00\\x05\\n\'b\\xff"\n',
  "rO0ABQ==\nCidi_w==\n",
])("%s", (text) => expect(opened(text)).toMatchObject({ hex: HEX, gaps: [] }));

test.each([
  [`${LOG}Sent: 00 01 02 03\n${LOG}Received: 0a\n${LOG}Sent: 04 05`, ["WRITE 000102030405", "READ 0a"]],
  [
    "char peer0_0[] = { /* Packet 4 */\n0x00, 0x01 };\nchar peer1_0[] = { /* Packet 6 */\n0x61 };\nchar peer0_1[] = {\n0x02 };",
    ["peer 0 000102", "peer 1 61"],
  ],
  ["Node 0: 10.0.0.1:1\nNode 1: 10.0.0.2:2\n00010203\n\t6162\n04\n", ["10.0.0.1:1 0001020304", "10.0.0.2:2 6162"]],
  [
    'sendto(5, "\\0\\1\\2", 3, 0, {sin_addr=inet_addr("10.0.0.1")}, 16) = 2\nread(5, 0x7ffc, 8) = -1 EAGAIN\n' +
      '[pid 7] read(5,  <unfinished ...>\nwritev(5, [{iov_base="a", iov_len=1}, {iov_base="b", iov_len=1}], 2) = 2\n[pid 7] <... read resumed>"ok", 8) = 2',
    ["WRITE 00016162", "READ 6f6b"],
  ],
])("two directions in %s", (text, sides) => expect(opened(text).sides).toEqual(sides));

test.each([
  ["<Buffer 10 20 ... 115 more bytes>", "1020", 2, 115, 1],
  ["Uint8Array(9) [\n  1, 2,\n  ... 7 more items\n]", "0102", 2, 7, 2],
  ["\n[-84, -19, 0, 5,", "aced0005", 4, 0, 2],
  ["[-84, -19, ..., 0, 5]", "aced0005", 2, 0, 1],
  ["-84, -19, 0, 5]", "aced0005", 0, 0, 1],
  ["ac ed 00 05 ...", "aced0005", 4, 0, 1],
  ["ac ed 00 05 0G 27", "aced000527", 4, 0, 1],
  ["aced00050a2", "aced00050a", 5, 0, 1],
  [raw`b'\xac\xed\x0`, "aced", 2, 0, 1],
  [raw`read(3, "\254\355"..., 8192) = 165`, "aced", 2, 163, 1],
  ["rO0ABQonY", "aced00050a27", 6, 0, 1],
])("%s is cut off", (text, hex, offset, missing, line) => {
  expect(opened(text)).toMatchObject({
    hex,
    gaps: [{ offset, missing }],
    notices: expect.stringContaining(`line ${line}`),
  });
});

test.each([
  ["10 20 30", "hex", "102030", "decimal", "0a141e"],
  ["[10, 20, 30]", "decimal", "0a141e", "hex", "102030"],
  ["1 2 30", "decimal", "01021e", "hex", "010230"],
])("%s says which reading it took, and offers the other", (text, form, hex, other, otherHex) => {
  expect(opened(text)).toMatchObject({ form, hex, others: [other, "raw"], notices: expect.stringContaining(other) });
  expect(opened(text, { form: other }).hex).toBe(otherHex);
});

test.each(["[B@1b6d3586", `${LOG}got [B@1b6d3586\n`, "java.nio.HeapByteBuffer[pos=0 lim=8 cap=8]"])(
  "%s holds no bytes",
  (text) => {
    expect(() => opened(text)).toThrow(/line 1.*Arrays\.toString/);
    expect(opened(text, { form: "raw" }).bytes).toBe(text.length);
  },
);

test("a list with a number that is no byte says so", () => {
  expect(opened("[1, 2, 300, 4]")).toMatchObject({ form: "raw", notices: expect.stringContaining('"300"') });
});

test.each([
  "",
  "hello",
  "cafe",
  "PING\r\nPONG\r\n",
  "10\n20\n30\n",
  "12345678\n",
  "FILE: a SIZE: 5\r\nhelloFILE a FINISHED\r\n",
  "LOGIN alice 5f4dcc3b5aa765d61d8327deb882cf99\r\nOK\r\nLIST\r\nQUIT\r\n",
  'POST /a HTTP/1.1\r\nAuthorization: Basic dXNlcjpwYXNzd29yZA==\r\n\r\n{"data":[1,2,3,4]}',
  "220 mail.example.com ESMTP\r\n334 VXNlcm5hbWU6\r\n",
  "*2\r\n$3\r\nGET\r\n$4\r\ncafe\r\n",
  '{"id":1,"values":[1,2,3,4],"name":"caf\\u00e9"}\n{"id":2,"values":[5,6],"name":"b"}\n',
  "MOVE 10 20\nMOVE 30 40\nFIRE 1 2 3 4\n",
  "2026-03-01,12.5,13.25\n2026-03-02,11.5,10.75\n",
  "1001 alice joined\n1002 bob joined\n1003 bad face\n",
  "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n",
  "C:\\logs\\2026\\001\\002.txt\n",
  "java.io.EOFException\n\tat java.base/java.io.DataInputStream.readFully(DataInputStream.java:203)\n",
  "\0\x0bac ed 00 05",
])("%j stays raw", (text) =>
  expect(opened(text)).toMatchObject({ form: "raw", hex: Buffer.from(text).toString("hex") }),
);

test.each([
  ["cafe", "cafe"],
  ["00 01", "0001"],
  ["1234", "1234"],
  ["ff", "ff"],
  ["AAU=", "0005"],
  ["[5]", "05"],
  ["hello", "68656c6c6f"],
  ["GET /aced00050a2762ff HTTP/1.1\n", Buffer.from("GET /aced00050a2762ff HTTP/1.1\n").toString("hex")],
])("pasted %s", (text, hex) => expect(opened(text, { pasted: true }).hex).toBe(hex));
