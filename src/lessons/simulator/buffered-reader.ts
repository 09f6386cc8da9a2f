import { concatBytes } from "../../data/bytes.ts";
import { plural } from "../../data/wording.ts";
import { showMessage } from "../notation.ts";
import type { Connection } from "./connection.ts";

/** Both the BufferedReader and the InputStreamReader under it have a buffer of this size. */
const BUFFER = 8192;

/** The first `readLine` of a BufferedReader over Latin-1, with the reads that OpenJDK 17 makes for it. */
export function readFirstLine(connection: Connection): Uint8Array | undefined {
  const start = connection.position;
  let undecoded: Uint8Array = new Uint8Array(0);

  /** The decoder reads on for as long as bytes are waiting, until it holds some that the characters have no room for. */
  function fill(): Uint8Array {
    let characters: Uint8Array = new Uint8Array(0);
    for (;;) {
      const room = BUFFER - characters.length;
      characters = concatBytes([characters, undecoded.subarray(0, room)]);
      undecoded = undecoded.subarray(room);
      if (undecoded.length > 0 || (characters.length > 0 && connection.available() === 0)) return characters;
      const got = connection.read(BUFFER, "The BufferedReader");
      if (!got) return characters;
      undecoded = got;
    }
  }

  const pieces: Uint8Array[] = [];
  for (let characters = fill(); characters.length > 0; characters = fill()) {
    const end = characters.findIndex((character) => character === 0x0a || character === 0x0d);
    pieces.push(end < 0 ? characters : characters.subarray(0, end));
    if (end < 0) continue;
    const line = concatBytes(pieces);
    const kept = connection.position - start - line.length - 1;
    const rest = kept > 0 ? `${plural(kept, "byte")} more in its buffer, out of the stream's reach` : "nothing back";
    connection.say(`readLine returns ${showMessage(line)} and keeps ${rest}.`);
    return line;
  }
  return pieces.length > 0 ? concatBytes(pieces) : undefined;
}
