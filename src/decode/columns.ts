import { framesIndex, isRepeated, type Layout, type LayoutPath, type Shape } from "../layout/layout.ts";
import type { Value } from "../layout/value.ts";

/** One column of the frame table: a field of the frame, reached through its plain groups. */
export interface Column {
  /** The names that lead to it from the frame; empty when the frame is a single value. */
  readonly names: readonly string[];
  /** Such as `body.user`; also the expression that gives it. */
  readonly key: string;
  /** Its own name, unless another column has that too. */
  readonly label: string;
  readonly shape: Shape;
  readonly layoutPath: LayoutPath;
}

function leavesOf(
  shape: Shape,
  layoutPath: LayoutPath,
  names: string[],
): Pick<Column, "names" | "shape" | "layoutPath">[] {
  if (shape.read === "skipBytes") return [];
  if (!shape.fields || (names.length > 0 && isRepeated(shape))) return [{ names, shape, layoutPath }];
  return shape.fields.flatMap((field, index) =>
    leavesOf(field, [...layoutPath, "fields", index], [...names, field.name]),
  );
}

/** Where nothing repeats, the columns are the top-level fields. */
export function columnsOf(layout: Layout): Column[] {
  const at = framesIndex(layout);
  const leaves = at < 0 ? leavesOf({ fields: layout.fields }, [], []) : leavesOf(layout.fields[at], ["fields", at], []);
  const uses = new Map<string | undefined, number>();
  for (const { names } of leaves) uses.set(names.at(-1), 1 + (uses.get(names.at(-1)) ?? 0));
  return leaves.map((leaf) => {
    const name = leaf.names.at(-1) ?? layout.fields[at].name;
    const key = leaf.names.join(".") || name;
    return { ...leaf, key, label: (uses.get(name) ?? 0) > 1 ? key : name };
  });
}

export function cellOf({ names }: Column, frame: Value | undefined): Value | undefined {
  return names.reduce<Value | undefined>((owner, name) => (owner instanceof Map ? owner.get(name) : undefined), frame);
}
