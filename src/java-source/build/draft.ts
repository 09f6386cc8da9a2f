import type { Shape } from "../../layout/layout.ts";
import type { Loop, Read, Recursion } from "../trace/steps.ts";
import type { Term } from "../trace/terms.ts";

/** A field whose name may still change, and whose expressions are still terms. */
export interface Draft {
  name: string;
  line: number;
  scope: Scope;
  shape: Shape;
  read?: Read;
  if?: Term;
  repeat?: Term | true;
  repeatUntil?: Term;
  size?: Term;
  value?: Term;
  switch?: Term;
  group?: Scope;
  cases?: { labels: Term[]; scope: Scope }[];
  call?: { type: Recursion; args: Term[] };
  checksum?: { algorithm: NonNullable<Shape["checksum"]>["algorithm"]; from: Draft; to: Draft };
  /** It takes all that is left of its extent. */
  isOpenEnded?: boolean;
}

/** The fields of one group. */
export interface Scope {
  fields: Draft[];
  owner?: Draft;
  loop?: Loop;
}

export function scopesAround(scope: Scope | undefined): Scope[] {
  return scope ? [scope, ...scopesAround(scope.owner?.scope)] : [];
}

/** The fields that lead from one in sight of `from` down to `target`; undefined where a repeat hides it. */
export function pathTo(target: Draft, from: Scope): Draft[] | undefined {
  const inSight = scopesAround(from);
  const path = [target];
  while (!inSight.includes(path[0].scope)) {
    const { owner, loop } = path[0].scope;
    if (!owner || loop) return undefined;
    path.unshift(owner);
  }
  return path;
}

/** A repeated or sized group of one plain field is that field. */
export function soleField({ group, size, shape }: Draft): Draft | undefined {
  const [only, other] = group?.fields ?? [];
  if (!only || other || only.if || only.repeat || only.repeatUntil || (size && only.size)) return undefined;
  const wraps = group?.loop ?? size ?? shape.decompress;
  return wraps && !(shape.decompress && (only.size || only.shape.decompress)) ? only : undefined;
}
