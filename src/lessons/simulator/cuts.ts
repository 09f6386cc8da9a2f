import type { Transmission } from "./senders.ts";

/** Ascending offsets at which the network starts a new segment. The start and the end of the stream are not cuts. */
export type Cuts = readonly number[];

export type CutPlan =
  | { readonly kind: "writes" | "bytes" | "merged" }
  | { readonly kind: "random"; readonly seed: number }
  | { readonly kind: "captured" | "by-hand"; readonly cuts: Cuts };

/** One gap in five, on average; the same for the same seed. */
function randomCuts(gaps: Cuts, seed: number): Cuts {
  let state = Math.imul(seed, 0x9e3779b1);
  return gaps.filter(() => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state < 2 ** 32 / 5;
  });
}

export function cutsOf(plan: CutPlan, { bytes, writes }: Transmission): Cuts {
  const gaps = Array.from({ length: Math.max(0, bytes.length - 1) }, (_, i) => i + 1);
  if (plan.kind === "bytes") return gaps;
  if (plan.kind === "merged") return [];
  if (plan.kind === "random") return randomCuts(gaps, plan.seed);
  const wanted = new Set("cuts" in plan ? plan.cuts : writes.map(({ start }) => start));
  return gaps.filter((gap) => wanted.has(gap));
}

export function toggleCut(cuts: Cuts, at: number): Cuts {
  return cuts.includes(at) ? cuts.filter((cut) => cut !== at) : [...cuts, at].sort((a, b) => a - b);
}

/** A cut that lands on another merges with it. */
export function moveCut(cuts: Cuts, from: number, to: number): Cuts {
  return toggleCut(
    cuts.filter((cut) => cut !== from && cut !== to),
    to,
  );
}
