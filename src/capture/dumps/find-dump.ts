import { InputError } from "../../data/input-error.ts";
import { formatCount, quote } from "../../data/wording.ts";
import type { Work } from "../../data/work.ts";
import { readBase64 } from "./base64.ts";
import { type Dump, DUMP_LIMITS } from "./dump.ts";
import { readEscapes } from "./escapes.ts";
import { isPrompt, lineCounter, unquote } from "./lines.ts";
import { readNumberLists } from "./number-lists.ts";
import { type NumberForm, RADIXES } from "./number-values.ts";
import { readTables, TABLE_FORMS } from "./tables.ts";

export const DUMP_FORMS = [...TABLE_FORMS, ...Object.keys(RADIXES), "escapes", "base64"];

export interface Finding {
  /** The best reading of the text as a dump. */
  readonly dump?: Dump;
  /** False when the text is more likely a capture by itself, in which something looks like a dump. */
  readonly isLikely: boolean;
  /** Why a text that looks like a dump gives no bytes. */
  readonly fault?: string;
}

/** How the captures of text protocols start: HTTP, SIP and RTSP, mail and FTP, Redis, STOMP, SSH, memcached, NATS. */
const TEXT_PROTOCOL =
  /^(?:[A-Z]{3,10} \S{1,2000} [A-Z]{3,4}\/\d\.\d\r?\n|[A-Z]{3,4}\/\d\.\d \d{3}|220[ -]\S*[g-zG-Z.]|(?:EHLO|HELO|USER|AUTH) |\+OK|\* OK |[*$]\d+\r\n|(?:CONNECT|CONNECTED|STOMP|SEND|MESSAGE)\r?\n[\w-]+:|SSH-\d|(?:set|VALUE) \S+ \d+ \d+|(?:INFO|CONNECT) \{)/;
const LOG_OR_NOTE =
  /\b(?:TRACE|DEBUG|INFO|WARN|ERROR|FINE)\b|\d\d:\d\d:\d\d[.,\] ]|`|\b(?:bytes?|hex|base64|dump|payload|buffer|sent|received|got)\b[^"\n]{0,30}[:= ]/i;
const ARRAY_IDENTITY =
  /\[(?:B|Ljava\.lang\.Byte;)@[\da-f]{1,8}\b|java\.nio\.\w+ByteBuffer\w?\[pos=\d+ lim=\d+ cap=\d+\]/;

function isNumberForm(form: string): form is NumberForm {
  return Object.hasOwn(RADIXES, form);
}

function refuseLongList(text: string): void {
  if (text.length > DUMP_LIMITS.listCharacters) {
    const limit = `${DUMP_LIMITS.listCharacters / 2 ** 20} MiB`;
    throw new InputError(`A list or string of bytes can be ${limit} of text at most. Open the binary file instead.`);
  }
}

function checked(dump: Dump): Dump {
  if (dump.chunks.length <= DUMP_LIMITS.chunks) return dump;
  throw new InputError(`The dump has more than ${formatCount(DUMP_LIMITS.chunks)} tables, lists or strings.`);
}

/** Reads tidied text in one of `DUMP_FORMS`. Gives a sentence or nothing where it does not fit. */
export function* readDump(text: string, form: string): Work<Dump | string | undefined> {
  if (!TABLE_FORMS.includes(form)) refuseLongList(text);
  const dump = isNumberForm(form)
    ? yield* readNumberLists(unquote(text), form)
    : form === "escapes"
      ? yield* readEscapes(unquote(text))
      : form === "base64"
        ? yield* readBase64(unquote(text), true)
        : yield* readTables(text, form);
  return typeof dump === "object" ? checked(dump) : dump;
}

function identityFault(text: string): string | undefined {
  const found = ARRAY_IDENTITY.exec(text);
  return found
    ? `${quote(found[0])} at line ${lineCounter(text)(found.index)} holds no bytes: it is what toString() gives for ` +
        "the object. Print the array with Arrays.toString(bytes) or HexFormat.of().formatHex(bytes)."
    : undefined;
}

/** In a file, what could be an id or a word is a dump only when it is all there is, or a log or a note presents it. */
function isLikely({ evidence, covered }: Dump, text: string, isPasted: boolean): boolean {
  const share = covered / text.replace(/\s{2,}/g, " ").trim().length;
  const isPresented = LOG_OR_NOTE.test(text) || text.split("\n", 5).some(isPrompt);
  if (evidence === "faint") return isPasted ? share > 0.5 || isPresented : share > 0.1 && /^(?:```|\$ )/m.test(text);
  const isJson = /^\s*\{\s*"/.test(text) && !/"type": ?"Buffer"/.test(text);
  if (evidence === "strong") return isPasted || !isJson || isPresented || share > 0.5;
  const isSentence = /\b[a-z]+ [a-z]+ [a-z]+\b/i.test(text) && share > 0.4;
  return isPasted || share > (isJson ? 0.9 : 0.7) || (!isJson && (isPresented || isSentence));
}

/** Finds the reading that explains most of a tidied text. */
export function* findDump(text: string, isPasted: boolean): Work<Finding> {
  const isProtocol = !isPasted && TEXT_PROTOCOL.test(text.slice(0, 4000).replaceAll("\n", "\r\n"));
  const table = yield* readTables(text);
  const isProved = table?.evidence === "strong" && (table.covered > text.length / 50 || table.covered > 200);
  const isTrace = /^.{0,80}\b(?:read|write|recv\w*|send\w*)\(\d+, "/m.test(text.slice(0, 4000));
  if (table && isProved && (!isTrace || table.covered > text.length / 2)) {
    return { dump: checked(table), isLikely: !isProtocol };
  }

  refuseLongList(text);
  const plain = unquote(text);
  const numbers = yield* readNumberLists(plain);
  const others = [yield* readEscapes(plain), yield* readBase64(plain, false)];
  const dumps = [table, numbers, ...others].filter((dump) => typeof dump === "object");
  // A trace id in Base64's alphabet must not outweigh a short list that can only be bytes.
  const weight = ({ covered, evidence }: Dump): number => covered * { strong: 2, weak: 1, faint: 0.5 }[evidence];
  const [best, ...rest] = table?.evidence === "weak" ? dumps : dumps.sort((a, b) => weight(b) - weight(a));
  const identity = identityFault(text);
  if (identity && !isProtocol && best?.evidence !== "strong" && (best?.covered ?? 0) < 20 && text.length < 4000) {
    throw new InputError(`${identity} To see the text itself, open it as raw bytes.`);
  }
  if (!best) return { isLikely: false, fault: typeof numbers === "string" ? numbers : identity };

  const rivals = rest
    .filter((dump) => dump.covered >= best.covered * 0.6 && best !== table)
    .map(({ reading }) => reading);
  const notices = [...best.notices, ...rivals.map(({ label }) => `The text could also be read as ${label}.`)];
  const dump = { ...best, notices, alternatives: [...best.alternatives, ...rivals] };
  return { dump: checked(dump), isLikely: !isProtocol && isLikely(best, plain, isPasted) };
}
