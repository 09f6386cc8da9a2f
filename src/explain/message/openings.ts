import { fromHex } from "../../data/bytes.ts";

/** How a protocol or a file format begins. */
export interface Opening {
  readonly family: "http" | "tls" | "object-stream" | "protocol" | "file" | "text";
  /** With its article, to follow "the start of": "an HTTP GET request". */
  readonly name: string;
  /** What to do when it turns up where a frame should be. */
  readonly advice: string;
  /** `ANY` stands for any byte. */
  readonly pattern: readonly number[];
}

const ANY = -1;
const text = (start: string): number[] => Array.from(start, (character) => character.charCodeAt(0));
const hex = (pairs: string): number[] => pairs.split(" ").map((pair) => (pair === "??" ? ANY : fromHex(pair)[0]));

function rows(family: Opening["family"], name: string, advice: string, ...patterns: number[][]): Opening[] {
  return patterns.map((pattern) => ({ family, name, advice, pattern }));
}

const HTTP_CLIENT =
  "A browser, health check, metrics scraper or scanner is calling this port. Point it at an HTTP port.";
const WRONG_SERVER = "Another kind of server answers at this address. Check the host and the port.";
const WRONG_CLIENT = "A client of another protocol is calling this port. Check its host and port.";
const WRONG_PEER = "The peer speaks another protocol. Check the host and the port on both sides.";
const TLS_MISMATCH = "One side uses TLS and the other does not. Turn it on, or off, on both.";
const WRONG_FILE = "These are a file's own bytes. Open the right file, or send the file's length ahead of it.";
const TEXT_PEER = "The peer writes text with no length in front. Read it as text, or have the peer send a length.";
const unpack = (stream: string): string => `The data is compressed. Read it through ${stream} first.`;

const METHODS = ["GET", "POST", "PUT", "HEAD", "DELETE", "OPTIONS", "PATCH", "CONNECT", "TRACE"];
const tls = (type: string, rest = ""): number[][] => [1, 3, 2, 0].map((minor) => hex(`${type} 03 0${minor}${rest}`));

/** Of two that match equally well, the earlier wins. */
export const OPENINGS: readonly Opening[] = [
  ...METHODS.flatMap((method) => rows("http", `an HTTP ${method} request`, HTTP_CLIENT, text(`${method} `))),
  ...rows("http", "an HTTP response", "A web server or proxy answers at this address. Check the port.", text("HTTP/")),
  ...rows(
    "http",
    "an HTTP/2 connection, as gRPC opens it",
    "An HTTP/2 or gRPC client is calling a port that does not speak HTTP/2.",
    text("PRI * HTTP/2.0"),
  ),
  ...rows("tls", "a TLS handshake", TLS_MISMATCH, ...tls("16")),
  ...rows("tls", "a TLS handshake (ClientHello)", TLS_MISMATCH, ...tls("16", " ?? ?? 01")),
  ...rows("tls", "a TLS handshake (ServerHello)", TLS_MISMATCH, ...tls("16", " ?? ?? 02")),
  ...rows("tls", "a TLS alert", "The peer expects TLS and refuses plain bytes. Connect with TLS.", ...tls("15")),
  ...rows("tls", "a TLS data record", TLS_MISMATCH, ...tls("17")),
  ...rows(
    "object-stream",
    "a Java serialization stream",
    "The peer writes with an ObjectOutputStream. Use object streams on both sides or on neither, one for each connection.",
    hex("ac ed 00 05"),
  ),
  ...rows("protocol", "an SSH greeting", WRONG_PEER, text("SSH-2.0"), text("SSH-1.")),
  ...rows("protocol", "an SMTP or FTP greeting", WRONG_SERVER, text("220 "), text("220-")),
  ...rows("protocol", "an SMTP session", WRONG_CLIENT, text("EHLO "), text("HELO ")),
  ...rows("protocol", "a POP3 or Redis reply", WRONG_SERVER, text("+OK"), text("-ERR"), text("+PONG"), text("-NOAUTH")),
  ...rows("protocol", "an IMAP greeting", WRONG_SERVER, text("* OK ")),
  ...rows("protocol", "a Redis command", WRONG_CLIENT, ...[1, 2, 3, 4, 5].map((count) => text(`*${count}\r\n$`))),
  ...rows(
    "protocol",
    "a PROXY protocol header",
    "A load balancer sends the client's address first. Turn that off there, or read the header here.",
    text("PROXY "),
    text("\r\n\r\n\0\r\nQUIT\n"),
  ),
  ...rows("protocol", "a Java debugger's handshake (JDWP)", WRONG_CLIENT, text("JDWP-Handshake")),
  ...rows("protocol", "a Java RMI or JMX call", WRONG_CLIENT, text("JRMI")),
  ...rows("protocol", "a CORBA message (GIOP)", WRONG_PEER, text("GIOP")),
  ...rows("protocol", "an AMQP connection", WRONG_PEER, text("AMQP")),
  ...rows("protocol", "an MQTT connection", WRONG_CLIENT, hex("10 ?? 00 04 4d 51 54 54")),
  ...rows("protocol", "a Hadoop RPC connection", WRONG_CLIENT, text("hrpc")),
  ...rows("protocol", "an HBase RPC connection", WRONG_CLIENT, text("HBas")),
  ...rows("protocol", "a VNC greeting", WRONG_SERVER, text("RFB 00")),
  ...rows("protocol", "a FIX message", WRONG_PEER, text("8=FIX")),
  ...rows("protocol", "an RTSP response", WRONG_SERVER, text("RTSP/")),
  ...rows("protocol", "a Remote Desktop connection", WRONG_CLIENT, hex("03 00 00 ?? ?? e0 00 00")),
  ...rows("protocol", "a PostgreSQL connection", WRONG_CLIENT, hex("00 00 00 08 04 d2 16 2f")),
  ...rows(
    "protocol",
    "a ZooKeeper four-letter command",
    "A monitor sends this command. Check its port, and the server's 4lw.commands.whitelist.",
    ...["ruok", "stat", "srvr", "mntr", "isro", "envi"].map(text),
  ),
  ...rows(
    "protocol",
    "an unframed Thrift message",
    "One side uses TFramedTransport and the other does not. Use the same transport on both.",
    ...[1, 2, 3, 4].map((type) => hex(`80 01 00 0${type}`)),
  ),
  ...rows(
    "protocol",
    "a telnet command",
    "Someone has connected with telnet. It is harmless unless it keeps happening.",
    hex("ff f4 ff fd 06"),
    ...["fb", "fd"].flatMap((first) => [hex(`ff ${first} ?? ff fb`), hex(`ff ${first} ?? ff fd`)]),
  ),
  ...rows("file", "gzip data", unpack("a GZIPInputStream"), hex("1f 8b 08")),
  ...rows("file", "zlib data", unpack("an InflaterInputStream"), hex("78 9c"), hex("78 da")),
  ...rows("file", "a zip or jar file", unpack("a ZipInputStream"), hex("50 4b 03 04")),
  ...rows("file", "Zstandard data", unpack("a Zstandard decoder"), hex("28 b5 2f fd")),
  ...rows("file", "LZ4 data", unpack("an LZ4 decoder"), hex("04 22 4d 18")),
  ...rows("file", "Snappy data", unpack("a Snappy decoder"), text("\x82SNAPPY"), text("\xff\x06\0\0sNaPpY")),
  ...rows("file", "xz data", unpack("an xz decoder"), text("\xfd7zXZ")),
  ...rows("file", "bzip2 data", unpack("a bzip2 decoder"), text("BZh")),
  ...rows("file", "a Java class file", WRONG_FILE, hex("ca fe ba be")),
  ...rows("file", "a Java key store", WRONG_FILE, hex("fe ed fe ed")),
  ...rows("file", "a PNG image", WRONG_FILE, text("\x89PNG\r\n")),
  ...rows("file", "a JPEG image", WRONG_FILE, hex("ff d8 ff")),
  ...rows("file", "a GIF image", WRONG_FILE, text("GIF8")),
  ...rows("file", "a PDF file", WRONG_FILE, text("%PDF-")),
  ...rows("file", "a WAV, AVI or WebP file", WRONG_FILE, text("RIFF")),
  ...rows("file", "an ELF program", WRONG_FILE, text("\x7fELF")),
  ...rows("file", "an Avro file", WRONG_FILE, text("Obj\x01")),
  ...rows("file", "a Parquet file", WRONG_FILE, text("PAR1")),
  ...rows("text", "an XML document", TEXT_PEER, text("<?xml")),
  ...rows(
    "text",
    "an HTML page",
    "A web server sent a page, often an error or a login form, in place of the data. Read the page.",
    ...["<!DOCTYPE", "<!doctype", "<html", "<HTML"].map(text),
  ),
  ...rows("text", "JSON text", TEXT_PEER, ...['{"', '[{"', '["', "{\n ", "{\r\n", '{ "'].map(text)),
  ...rows("text", "a PEM key or certificate", WRONG_FILE, text("-----BEGIN")),
  ...rows("text", "UTF-8 text with a byte-order mark", TEXT_PEER, hex("ef bb bf")),
  ...rows("text", "UTF-16 text with a byte-order mark", TEXT_PEER, hex("ff fe ?? 00"), hex("fe ff 00")),
];

export interface OpeningMatch extends Opening {
  /** How many bytes agree. Two can agree by chance; four hardly do. */
  readonly matched: number;
}

/**
 * What `bytes` are the start of. They may end before the pattern does, as the four bytes of a length do, provided that
 * `fewest` of them agree.
 */
export function findOpening(bytes: Uint8Array, fewest = 2): OpeningMatch | undefined {
  let best: OpeningMatch | undefined;
  for (const opening of OPENINGS) {
    const shared = opening.pattern.slice(0, bytes.length);
    if (!shared.every((byte, i) => byte === ANY || byte === bytes[i])) continue;
    const matched = shared.filter((byte) => byte !== ANY).length;
    // A pattern that is mostly zeros looks like any small length until it is seen whole.
    if (shared.length < opening.pattern.length && shared.includes(0) && shared.filter((byte) => byte > 0).length < 2) {
      continue;
    }
    if (matched >= fewest && matched > (best?.matched ?? 0)) best = { ...opening, matched };
  }
  return best;
}
