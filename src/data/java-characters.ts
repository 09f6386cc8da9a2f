type Reading = readonly [hex: string, character: string];

const JIS_MARKS = [..."\u2014\u301c\u2016\u2212\u00a2\u00a3\u00ac"];
const jisMarks = (codes: string): Reading[] => codes.split(" ").map((code, i) => [code, JIS_MARKS[i]]);

/** What Java reads for the codes that TextDecoder reads otherwise, in a browser or in some version of Node. */
export const JAVA_CHARACTERS: Readonly<Partial<Record<string, readonly Reading[]>>> = {
  "windows-1253": [["aa", "\ufffd"]],
  "windows-1255": [["ca", "\ufffd"]],
  "KOI8-U": [
    ["ae", "\u255d"],
    ["be", "\u256c"],
  ],
  Shift_JIS: [["1a", "\x1a"], ["1c", "\x1c"], ["7f", "\x7f"], ...jisMarks("815c 8160 8161 817c 8191 8192 81ca")],
  "EUC-JP": jisMarks("a1bd a1c1 a1c2 a1dd a1f1 a1f2 a2cc"),
};
