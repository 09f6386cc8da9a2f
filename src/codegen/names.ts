export type Style = "camel" | "pascal" | "snake";

const MAX_WORDS = 12;
const MAX_WORD_LENGTH = 30;

/** ASCII letters and digits only, so that no text of a layout can act in an identifier. */
function wordsOf(text: string): string[] {
  const plain = text.slice(0, 400).normalize("NFD").replace(/\p{M}/gu, "");
  const words = plain.match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g) ?? [];
  return words.slice(0, MAX_WORDS).map((word) => word.slice(0, MAX_WORD_LENGTH).toLowerCase());
}

function spell(words: string[], style: Style): string {
  if (style === "snake") return words.join("_");
  return words.map((word, i) => (i === 0 && style === "camel" ? word : word[0].toUpperCase() + word.slice(1))).join("");
}

/** Names that differ only in case or underscores collide as file names, and in the languages that Kaitai writes. */
const keyOf = (identifier: string): string => identifier.toLowerCase().replaceAll("_", "");

/** Hands out the identifiers of one scope, each only once. */
export class Names {
  private readonly taken = new Set<string>();
  private readonly given = new Map<object | string, string>();
  /** The last number that each name was given, so that many of one name do not each count up from 2. */
  private readonly numbers = new Map<string, number>();
  private readonly reserved: ReadonlySet<string>;

  /** `filler` is the word that mends a reserved name, an empty one, or one that starts with a digit. */
  constructor(
    private readonly style: Style,
    private readonly filler: string,
    reserved: Iterable<string> = [],
  ) {
    this.reserved = reserved instanceof Set ? reserved : new Set(reserved);
  }

  fresh(text: string): string {
    const words = wordsOf(text);
    if (words.length === 0 || /^\d/.test(words[0])) words.unshift(this.filler);
    if (this.reserved.has(spell(words, this.style))) words.push(this.filler);
    let identifier = spell(words, this.style);
    const plain = identifier;
    while (this.taken.has(keyOf(identifier)) || this.reserved.has(identifier)) {
      const number = (this.numbers.get(plain) ?? 1) + 1;
      this.numbers.set(plain, number);
      identifier = spell([...words, String(number)], this.style);
    }
    this.taken.add(keyOf(identifier));
    return identifier;
  }

  /** The same identifier each time for the same thing. */
  of(thing: object | string, text: string): string {
    const identifier = this.given.get(thing) ?? this.fresh(text);
    this.given.set(thing, identifier);
    return identifier;
  }
}

export const wordList = (text: string): string[] => text.trim().split(/\s+/);
