/** The forms of a list of numbers, and the radix of a number that has no `0x`. */
export const RADIXES = { hex: 16, decimal: 10, octal: 8, bits: 2 } as const;
export type NumberForm = keyof typeof RADIXES;

const DIGITS = { hex: /^[\da-f]+$/i, decimal: /^-?\d{1,3}$/, octal: /^[0-7]{1,4}$/, bits: /^[01]{1,8}$/ };
const SIGN_EXTENDED = /^(?:f{6}|f{14})[89a-f][\da-f]$/i;
const HEX_MARKS = /^(?:0x|\\+x)|h$/gi;
const CHARACTER_ESCAPES: Readonly<Record<string, number>> = { 0: 0, n: 10, r: 13, t: 9, "\\": 92, "'": 39 };

export function hasHexMark(token: string): boolean {
  return /^-?0x|^\\|h$/i.test(token);
}

/** In source code, where each number carries its own radix. */
function literalValue(token: string): number {
  if (token.startsWith("'")) return token[1] === "\\" ? CHARACTER_ESCAPES[token[2]] : token.charCodeAt(1);
  const digits = token.replace(/^-|_/, "");
  if (SIGN_EXTENDED.test(digits.slice(2))) return parseInt(digits.slice(-2), 16);
  const value = /^0\d+$/.test(digits) ? Number(`0o${digits}`) : /^0[xb]|^\d+$/i.test(digits) ? Number(digits) : NaN;
  return token.startsWith("-") ? -value : value;
}

function isLiteralList(tokens: readonly string[]): boolean {
  const hasOctal = tokens.some((token) => /^0[0-7]{2}$/.test(token)) && tokens.some((token) => token.length < 3);
  if (hasOctal && !hasLetters(tokens)) return true;
  if (tokens.some((token) => /^'|^-0x|^0b[01_]{3,9}$/i.test(token) && !/^0b[01]{2}$|^0b[01]{6}$/i.test(token)))
    return true;
  return (
    tokens.some((token) => /^0x/i.test(token)) && tokens.some((token) => !hasHexMark(token)) && !hasLetters(tokens)
  );
}

function hasLetters(tokens: readonly string[]): boolean {
  return tokens.some((token) => !hasHexMark(token) && /[a-f]/i.test(token));
}

export interface Values {
  readonly bytes: number[];
  /** Where each of `marks` lies in the bytes. */
  readonly offsets: number[];
  /** The first token that is no byte. */
  readonly wrong?: string;
}

/** What all the tokens of a text say about each. */
export interface Notation {
  readonly form: NumberForm;
  readonly isLiteral: boolean;
  /** Each token is one byte. */
  readonly isOneEach: boolean;
  /** All tokens look like ffffffac, which may as well be four bytes. */
  readonly isAllExtended: boolean;
}

function hexDigits(token: string): string {
  return token.length > 2 ? token.replace(HEX_MARKS, "") : token;
}

export function notationOf(tokens: readonly string[], form: NumberForm): Notation {
  // Integer.toHexString pads nothing and extends the sign. Among longer groups, ffffffac is four bytes.
  const isExtended = (token: string): boolean => tokens.length > 1 && SIGN_EXTENDED.test(hexDigits(token));
  return {
    form,
    isLiteral: (form === "hex" || form === "decimal") && isLiteralList(tokens),
    isOneEach: form !== "hex" || tokens.every((token) => hexDigits(token).length <= 2 || isExtended(token)),
    isAllExtended: tokens.every(isExtended),
  };
}

/** Reads tokens as bytes. `marks` are ascending token indexes, whose offsets in the bytes are wanted. */
export function valuesOf(tokens: readonly string[], notation: Notation, marks: readonly number[]): Values {
  const { form, isLiteral, isOneEach } = notation;
  const bytes: number[] = [];
  const offsets: number[] = [];
  for (const [index, token] of tokens.entries()) {
    while (marks[offsets.length] === index) offsets.push(bytes.length);
    const digits = form === "hex" ? hexDigits(token) : token;
    if (!isLiteral && !DIGITS[form].test(digits)) return { bytes, offsets, wrong: token };
    if (isLiteral || isOneEach) {
      const value = isLiteral
        ? literalValue(token)
        : parseInt(form === "hex" ? digits.slice(-2) : digits, RADIXES[form]);
      if (!(value >= -128 && value <= 255)) return { bytes, offsets, wrong: token };
      bytes.push(value & 255);
    } else {
      if (digits.length % 2 !== 0) return { bytes, offsets, wrong: token };
      for (let at = 0; at < digits.length; at += 2) bytes.push(parseInt(digits.slice(at, at + 2), 16));
    }
  }
  return { bytes, offsets };
}

/** The forms that the tokens could be meant in, the likeliest first. `isArray`: they stand in brackets or with commas. */
export function likelyForms(tokens: readonly string[], isArray: boolean): NumberForm[] {
  const all = (pattern: RegExp): boolean => tokens.every((token) => pattern.test(token));
  const some = (pattern: RegExp): boolean => tokens.some((token) => pattern.test(token));
  if (isLiteralList(tokens)) return [some(/0x/i) ? "hex" : "decimal"];
  if (!all(/^-?\d+$/)) return ["hex"];
  if (some(/^-/)) return ["decimal"];
  if (tokens.length > 1 && all(/^[01]{8}$/)) return ["bits", "hex"];
  if (tokens.length > 1 && all(/^[01]{1,8}$/) && some(/^.{5,7}$/)) return ["bits"];
  if (all(/^[0-3][0-7]{2}$/) && !isArray) return some(/^0/) ? ["octal", "decimal"] : ["decimal", "octal"];
  if (some(/^.{4}/)) return all(/^(?:\d\d)+$/) && !isArray ? ["hex"] : ["decimal"];
  if (some(/^.{3}/)) return ["decimal"];
  if (some(/^0\d/)) return ["hex"];
  return all(/^..$/) && !isArray ? ["hex", "decimal"] : ["decimal", "hex"];
}
