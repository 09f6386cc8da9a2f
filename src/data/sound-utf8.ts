import { UTF_8, type Charset } from "./charsets.ts";
import { plainAsciiEnd } from "./modified-utf8.ts";

/**
 * A quick yes for text that needs no closer look. Text that mixes scripts makes a loop with branches mispredict, so
 * this is an automaton without any. A state is a shift: a table entry holds the next state for each of the six
 * states, five bits apiece, and `entry >> state` picks one. The table takes two bytes at a time.
 */
const enum State {
  Refused = 0,
  Between = 5,
  OneMore = 10,
  TwoMore = 15,
  AfterE0 = 20,
  /** After C0 in modified UTF-8, and after ED in the standard form. */
  AfterSpecial = 25,
}

const SPACES = 0x20202020;
/** All bytes from one of these up to the next lead to the same state. */
const CLASS_STARTS = [0x00, 0x01, 0x80, 0x81, 0xa0, 0xc0, 0xc1, 0xc2, 0xe0, 0xe1, 0xed, 0xee, 0xf0, 0x100];

function afterLead(byte: number, modified: boolean): State {
  if (byte < 0x80) return byte === 0 && modified ? State.Refused : State.Between;
  if (byte === (modified ? 0xc0 : 0xed)) return State.AfterSpecial;
  if (byte < 0xc2 || byte >= 0xf0) return State.Refused;
  return byte < 0xe0 ? State.OneMore : byte === 0xe0 ? State.AfterE0 : State.TwoMore;
}

function nextState(state: State, byte: number, modified: boolean): State {
  if (state === State.Between) return afterLead(byte, modified);
  if (state === State.Refused || (byte & 0xc0) !== 0x80) return State.Refused;
  if (state === State.OneMore) return State.Between;
  if (state === State.TwoMore) return State.OneMore;
  if (state === State.AfterE0) return byte >= 0xa0 ? State.OneMore : State.Refused;
  if (modified) return byte === 0x80 ? State.Between : State.Refused;
  return byte < 0xa0 ? State.OneMore : State.Refused;
}

function pairTable(modified: boolean): Int32Array {
  const table = new Int32Array(0x10000);
  const classes = CLASS_STARTS.slice(0, -1).map((start, index) => [start, CLASS_STARTS[index + 1]]);
  for (const [second, secondEnd] of classes) {
    const row = table.subarray(256 * second, 256 * second + 256);
    for (const [first, firstEnd] of classes) {
      let entry = 0;
      for (let state = State.Between; state <= State.AfterSpecial; state += 5)
        entry |= nextState(nextState(state, first, modified), second, modified) << state;
      row.fill(entry, first, firstEnd);
    }
    for (let byte = second + 1; byte < secondEnd; byte++) table.set(row, 256 * byte);
  }
  return table;
}

const [MODIFIED, STANDARD] = [pairTable(true), pairTable(false)];

function accepts(table: Int32Array, view: DataView, start: number, end: number): boolean {
  if (start === end) return true;
  if (end < 4) return false;
  let state: number = State.Between;
  let at = start;
  for (; at < end - 4; at += 4) {
    const word = view.getInt32(at, true);
    state = table[word >>> 16] >> (table[word & 0xffff] >> state);
    if ((state & 31) === State.Refused) return false;
  }
  // The last one to four bytes, padded with spaces.
  const padding = (at + 4 - end) << 3;
  const word = (view.getInt32(end - 4, true) >>> padding) | (SPACES & ~(-1 >>> padding));
  return ((table[word >>> 16] >> (table[word & 0xffff] >> state)) & 31) === State.Between;
}

/** True only for bytes that `writeUTF` writes. False proves nothing. */
export const isSoundModifiedUtf8 = (view: DataView, start: number, end: number): boolean =>
  accepts(MODIFIED, view, start, end);

/** True only for valid text that `decodeModifiedUtf8` reads rightly: ASCII, or UTF-8 without a 4-byte character. */
export function isSimpleText(charset: Charset, view: DataView, start: number, end: number): boolean {
  if (charset === UTF_8) return accepts(STANDARD, view, start, end);
  return charset.asciiSafe && plainAsciiEnd(view, start, end) === end;
}
