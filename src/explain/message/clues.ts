import { fromHex } from "../../data/bytes.ts";
import type { NumberClue } from "./read-number.ts";

const MOST_CLUES = 40;
const NUMBER = String.raw`\d+(?:,\d{3})*`;

/** What a log puts around a message. Every repeat is bounded or ends at a fixed character, to keep the time linear. */
const NOISE = [
  /\bat [\w$./<>@-]{1,300}\([^()]{0,200}\)(?: ~?\[[^\]]{0,200}\])?/g,
  /\.\.\. \d+ (?:more|common frames)/g,
  /\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b/gi,
  /\b\d{2,4}[-/]\d\d[-/]\d{2,4}T?|\b\d{1,2}:\d\d:\d\d(?:[.,]\d+)?(?: ?[+-]\d{4})?/g,
  /\b\d+(?:\.\d+){1,3}(?::\d{1,5}\b)?(?:-\d+)?/g,
  /(?<=[a-z\]])(?<!size|len|length):\d{1,5}\b(?![,.]\d)/gi,
  /(?:@|\b0x(?=[\da-f]{9,15}\b))[\da-f]+/gi,
  /(?<=(?:\b|_)(?:[pt]?id|port|offset|position|time|timestamp|timeout|thread|partition|line|errno|ts|session|sessionid|zxid|allocated|used|free))["':=#\s]{1,4}(?:0x[\da-f]+|-?\d+)/gi,
  /(?<=[a-z](?:Id|ID|Port|Offset|Time|Timestamp|Ms))["':=#\s]{1,4}(?:0x[\da-f]+|-?\d+)/g,
  /(?<=[a-z])(?<!len)[-_#]\d+(?:-\d+)*/gi,
  /\b\d+ ?(?:ms|[kmg]i?b|free bytes)\b/gi,
  /^\[?\d{10,13}\]?(?= +(?:\[|[A-Z]{4,5}\b))/g,
];

/** The number that follows these words is the reader's limit. */
const LIMIT = new RegExp(
  String.raw`(?:(?:larger|greater|longer|bigger|more) than|exceed(?:s|ed|ing)?|\bmax|\blimit|\bmin\b|>=?)[a-z_. ]{0,45}[\s:=(\[]{0,3}(${NUMBER})`,
  "gi",
);
const SIZE_WORDS = /size|len\b|len\d|length|frame|packet|alloc|reserve|capacity|bytes|magic|header|count/i;
const HEX_AFTER_WORDS =
  /(?:header|record|bytes|magic(?: number| value)?|signature|hex|dump|got|preamble)\W{1,4}(?:0x)?((?:[\da-f]{2} ?){3,})(?![\da-z])/gi;

export interface Clues {
  readonly numbers: NumberClue[];
  readonly bytes: Uint8Array[];
}

const toBigInt = (digits: string): bigint => {
  const plain = digits.replace(/[,_]|^\+|L$/g, "");
  return plain.startsWith("-") ? -BigInt(plain.slice(1)) : BigInt(plain);
};

/** A number with nothing around it: decimal, `0x` hex, or hex that has letters in it. */
export function bareNumber(text: string): bigint | undefined {
  const word = text.trim();
  if (/^[-+]?(?:\d{1,20}|\d{1,3}(?:[,_]\d{3}){1,6})L?$|^-?0x[\da-f]{1,16}$/i.test(word))
    return toBigInt(word.replace(/l$/, "L"));
  return /^[\da-f]{8}$/i.test(word) ? BigInt(`0x${word}`) : undefined;
}

/** Netty prints the length with its header added, and Spark with its own 8 bytes taken off. */
function frameworkIn(line: string): Partial<NumberClue> {
  if (/Adjusted frame length/i.test(line)) return { added: 4 };
  return /Too large frame|Frame length should be positive/i.test(line) ? { added: -8, width: 8 } : {};
}

function cluesInLine(line: string): Clues {
  const bytes: Uint8Array[] = [];
  let rest = line.replace(HEX_AFTER_WORDS, (whole, digits: string) => {
    // Digits alone may be a decimal number, except where Java and Netty are known to print hex.
    if (!/[a-f ]/i.test(digits.trim()) && !/0x/.test(whole) && !/stream header|TLS record|hex/i.test(line))
      return whole;
    bytes.push(fromHex(digits));
    return " ";
  });
  for (const noise of NOISE) rest = rest.replace(noise, " ");

  const numbersIn = (text: string): bigint[] =>
    Array.from(
      text.matchAll(new RegExp(String.raw`(?<![\w.])0x[\da-f]{1,16}\b|(?:(?<![\w.])|(?<=len))-?${NUMBER}(?!\w)`, "gi")),
    )
      .filter(([digits]) => digits.length <= 27)
      .map(([digits]) => toBigInt(digits))
      .filter((value) => value >= -(2n ** 63n) && value < 2n ** 64n);
  const limits = Array.from(rest.matchAll(LIMIT)).flatMap(([, digits]) => numbersIn(digits));
  const others = numbersIn(rest.replace(LIMIT, " "));
  const isLarge = (value: bigint): boolean => value < 0n || value > 0xffffn;
  const named = others.filter((value) => isLarge(value) || (value > 0xffn && SIZE_WORDS.test(rest)));
  // "Max frame size exceeded: N" names no limit after all.
  const values =
    named.length > 0 || bytes.length > 0
      ? named
      : limits.filter((value) => isLarge(value) && value % 1000n !== 0n && value % 1024n !== 0n);
  const limit = named.length > 0 ? limits.findLast((value) => value > 0xffn) : undefined;
  return { bytes, numbers: values.map((value) => ({ value, limit, ...frameworkIn(line) })) };
}

/** The numbers and bytes that came off the wire, without the line numbers, ports, limits and times around them. */
export function findClues(lines: readonly string[]): Clues {
  const telling = lines.filter((line) => /Exception|Error/.test(line) || SIZE_WORDS.test(line));
  const found = (telling.length > 0 ? telling : lines).map(cluesInLine);
  const numbers = new Map(found.flatMap((clues) => clues.numbers).map((clue) => [clue.value, clue]));
  return {
    numbers: [...numbers.values()].slice(0, MOST_CLUES),
    bytes: found.flatMap((clues) => clues.bytes).slice(0, MOST_CLUES),
  };
}

/** Every number as large as an int of text, whatever words stand around it. */
export function largeNumbers(lines: readonly string[]): bigint[] {
  const digits = lines.flatMap((line) => line.match(/-?(?<!\d)\d{9,19}(?!\d)/g) ?? []);
  return [...new Set(digits)].slice(0, MOST_CLUES).map(BigInt);
}
