import type { Dump } from "./dump.ts";
import { isPrompt, linesOf } from "./lines.ts";

/** How the captures of text protocols start. */
const TEXT_PROTOCOLS = [
  /^[A-Z]{3,10} \S{1,2000} [A-Z]{3,4}\/\d\.\d\n|^[A-Z]{3,4}\/\d\.\d \d{3}/, // HTTP, SIP, RTSP
  /^220[ -]\S*[g-zG-Z.]|^(?:EHLO|HELO|USER|AUTH) |^\+OK|^\* OK /, // mail, FTP
  /^\*\d+\n[$*:+]|^\$\d+\n/, // Redis
  /^(?:CONNECT|CONNECTED|STOMP|SEND|MESSAGE)\n[\w-]+:/, // STOMP
  /^(?:set|VALUE) \S+ \d+ \d+/, // memcached
  /^SSH-\d|^(?:INFO|CONNECT) \{|^<\d{1,3}>[A-Z\d]|^<\?xml /, // SSH, NATS, syslog, XML
];
const LOG_LINE = /\b(?:TRACE|DEBUG|INFO|WARN|WARNING|ERROR|FINE[RST]{0,2}|SEVERE)\b|\d\d:\d\d:\d\d(?:[.,]\d|[\] Z])/;
/** Words with which a log or a person introduces bytes. */
const INTRODUCTION =
  /bytes?\b|hex|base64|dump|payload|\b(?:buf|buffer|data|frame|packet|message|msg|raw|body|sent|sending|received?|recv|read|wrote|writing|go?e?t|rx|tx)\b["']?(?: is| was|:|=| [^\n]{0,30}:| \W| [\da-f]{2})|[<>]{2}|<-|->/;
/** Characters beside the data that a note can have. */
const SHORT_NOTE = 400;

export function isTextProtocol(text: string): boolean {
  const start = text.slice(0, 4000);
  return TEXT_PROTOCOLS.some((pattern) => pattern.test(start));
}

/** The start of a line, after the last line above it that says anything. */
function surroundings(text: string, number: number): { above: string; own: string } {
  let above = "";
  for (const line of linesOf(text)) {
    if (line.number === number) return { above, own: line.text.slice(0, 300) };
    if (/[\w`]/.test(line.text)) above = line.text.slice(0, 300);
  }
  return { above, own: "" };
}

/**
 * Whether the user means the bytes that the text spells, and not the text. Ids, numbers and quoted bytes occur in any
 * text, so in a file they count only when they are most of it, or a log or a note presents them.
 */
export function isMeantAsDump({ evidence, covered, chunks }: Dump, text: string, isPasted: boolean): boolean {
  const length = text.replace(/\s{2,}/g, " ").trim().length;
  const share = covered / length;
  const isShort = length - covered < SHORT_NOTE;
  const largest = chunks.reduce((a, b) => (b.bytes.length > a.bytes.length ? b : a));
  const { above, own } = surroundings(text, largest.line);
  const isSetOff = above.startsWith("```") || isPrompt(above) || (isShort && own.includes("`"));
  const isLogged = LOG_LINE.test(`${above} ${own}`);
  const isIntroduced = INTRODUCTION.test(`${above} ${own}`.toLowerCase());

  if (evidence === "faint") return (isSetOff && isShort) || (isPasted && (share > 0.5 || isIntroduced));
  if (isPasted && (evidence === "strong" || share > 0.25 || isIntroduced || isLogged || isSetOff)) return true;
  if (/^\s*\{\s*"/.test(text) && !isLogged)
    return /"type": ?"Buffer"/.test(text) || (evidence === "strong" && share > 0.5);
  if (evidence === "strong") {
    return (
      share > 0.3 || isShort || ((isLogged || isSetOff || isIntroduced) && largest.bytes.length >= (isLogged ? 4 : 16))
    );
  }
  if (share > 0.7 || (isShort && isSetOff)) return true;
  const size = largest.bytes.length;
  const isWholeMessage = /(?: -|:|\]) (?:\S{16,}|\[[\d, ]+\]?)$/.test(own);
  if (isLogged) return share > 0.3 || ((isIntroduced || isWholeMessage) && size >= (isShort ? 2 : 8));
  const isProse = /\b[A-Za-z][a-z]* [a-z]+ [a-z]+\b|[a-z]: /.test(`${above} ${own}`);
  const isOneLine = !text.trim().includes("\n");
  if (isShort && isOneLine) return isIntroduced || (isProse && size >= 4);
  return isProse && (share > 0.4 || ((isIntroduced || isSetOff) && (isShort || share > 0.1)));
}
