import { matchesAt } from "../../data/bytes.ts";

/** A message sent, beside the one received in its place, as indices. Either may be absent. */
export interface Pair {
  readonly sent?: number;
  readonly received?: number;
  readonly intact: boolean;
}

/** Equal messages stand side by side, so that one lost or split message does not put all later ones in the wrong. */
export function pairUp(sent: readonly Uint8Array[], received: readonly Uint8Array[]): Pair[] {
  const pairs: Pair[] = [];
  let [nextSent, nextReceived] = [0, 0];
  function pairMismatches(sentEnd: number, receivedEnd: number): void {
    while (nextSent < sentEnd || nextReceived < receivedEnd) {
      pairs.push({
        sent: nextSent < sentEnd ? nextSent++ : undefined,
        received: nextReceived < receivedEnd ? nextReceived++ : undefined,
        intact: false,
      });
    }
  }
  received.forEach((message, index) => {
    const match = sent.findIndex(
      (one, i) => i >= nextSent && one.length === message.length && matchesAt(one, 0, message),
    );
    if (match < 0) return;
    pairMismatches(match, index);
    pairs.push({ sent: nextSent++, received: nextReceived++, intact: true });
  });
  pairMismatches(sent.length, received.length);
  return pairs;
}
