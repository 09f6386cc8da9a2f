import { lastAtOrBefore } from "../../data/bytes.ts";
import type { Machine } from "../machine.ts";
import type { Sink, Wanted } from "../sink.ts";
import type { Repeat } from "./repeat.ts";
import { skim } from "./skim.ts";

/** Where one element of a long array starts. Elements do not depend on each other, so reading can resume there. */
interface Landmark {
  readonly index: number;
  readonly used: number;
  readonly offset: number;
}

const ELEMENTS_PER_LANDMARK = 2048;
const landmarksOf = new WeakMap<Machine, Map<string, Landmark[]>>();

/** Reads an array, telling the sink of the wanted elements only, and jumping over the others where it can. */
export function readWanted(m: Machine, repeat: Repeat, count: number, { by, from, to }: Wanted): boolean {
  const sink = m.sink as Sink;
  const { plan } = repeat;
  const arrays = landmarksOf.get(m) ?? new Map<string, Landmark[]>();
  landmarksOf.set(m, arrays);
  const start = m.position;
  const key = `${repeat.site.id} ${m.wire(start)} ${start}`;
  const landmarks = arrays.get(key) ?? [{ index: 0, used: 0, offset: start }];
  let index = 0;
  let used = 0;
  const place = (): number => (by === "index" ? index : m.position);

  function jumpTowards(target: number): void {
    let next =
      landmarks[
        Math.max(
          0,
          lastAtOrBefore(landmarks.length, (at) => landmarks[at][by], target),
        )
      ];
    if (plan?.stride) {
      const wanted = by === "index" ? target : (target - start) / plan.stride;
      const elements = Math.floor(Math.min(wanted, count, (m.end - start) / plan.stride));
      next = { index: elements, used: elements, offset: start + elements * plan.stride };
    }
    if (next.index <= index || next.offset > m.end) return;
    ({ index, used } = next);
    m.seek(next.offset);
  }

  function leaveLandmark(): void {
    if (index < landmarks[landmarks.length - 1].index + ELEMENTS_PER_LANDMARK || m.spareBits > 0) return;
    landmarks.push({ index, used, offset: m.position });
    arrays.set(key, landmarks);
    sink.passing(m.position);
  }

  /** Checks elements unheard. If they reach into the wanted bytes, it takes that back and gives 0. */
  function passOver(most: number): [elements: number, taken: number] {
    const { position, bitsLeft, bitsByte, bitsEnd } = m;
    m.sink = null;
    const skimmed = plan ? skim(plan, m, most, by === "offset" && position < from ? from : Infinity) : 0;
    const taken = skimmed || repeat.read(m, index, count);
    m.sink = sink;
    if (by === "index" || position >= to || (m.position <= from && taken >= 0)) return [skimmed || 1, taken];
    m.seek(position);
    Object.assign(m, { bitsLeft, bitsByte, bitsEnd });
    return [0, 0];
  }

  jumpTowards(from);
  let going = true;
  let past = false;
  while (going && repeat.hasNext(m, count, used)) {
    if (!past && place() >= to) {
      past = true;
      jumpTowards(Infinity);
      continue;
    }
    leaveLandmark();
    const most = Math.min(ELEMENTS_PER_LANDMARK, count - used, by === "index" && !past ? from - index : Infinity);
    let [elements, taken] = past || place() < from ? passOver(most) : [0, 0];
    if (elements === 0) [elements, taken] = [1, repeat.read(m, index, count)];
    index += elements;
    used += taken;
    going = taken >= 0;
  }
  sink.close(index);
  return going;
}
