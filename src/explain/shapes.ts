import { READERS } from "../data/readers.ts";
import {
  allShapes,
  findType,
  integerRange,
  isRepeated,
  type Field,
  type Layout,
  type LayoutPath,
  type Shape,
} from "../layout/layout.ts";
import { allNodes, resolveLayout } from "../layout/resolve.ts";
import type { Variable } from "../layout/scope.ts";

/** A field that gives a size or a count, with the shapes whose `size` or `repeat` it gives. */
export interface LengthField {
  /** What reads it: the field, or the type that the field uses. */
  field: Shape;
  /** The field as it stands in its group. */
  placed: Field;
  users: Shape[];
}

export function lengthFields(layout: Layout): LengthField[] {
  const found = new Map<Shape, LengthField>();
  function note(variable: Variable, user: Shape, seen: Set<Variable>): void {
    if (seen.has(variable)) return;
    seen.add(variable);
    const { shape, used: field = shape, name } = variable;
    if (shape && field && integerRange(field)) {
      const placed = "name" in shape ? (shape as Field) : { name };
      if (!found.has(field)) found.set(field, { field, placed, users: [] });
      found.get(field)?.users.push(user);
    }
    for (const source of variable.sources) note(source, user, seen);
  }
  for (const node of allNodes(resolveLayout(layout))) {
    const seen = new Set<Variable>();
    for (const variable of (node.size ?? node.count)?.amounts ?? []) note(variable, node.shape, seen);
  }
  return [...found.values()];
}

/** The key of a user of a length that holds the formula. */
export const amountKey = (user: Shape): "size" | "repeat" => (user.size === undefined ? "repeat" : "size");

export const nameOf = (shape: Shape): string => (shape as Partial<Field>).name ?? "value";

export const widthOf = (shape: Shape): number | undefined => shape.read && READERS[shape.read].fixed?.width;

/** The bytes that a shape always takes, if that is constant. */
export function constantSize(layout: Layout, top: Shape): number | undefined {
  // Types that use each other many times would take time exponential in their depth.
  const known = new Map<Shape, number>();
  function sizeOf(shape: Shape, depth: number): number | undefined {
    if (isRepeated(shape) || shape.if !== undefined || shape.until !== undefined || depth > 8) return undefined;
    if (shape.size !== undefined) return typeof shape.size === "number" ? shape.size : undefined;
    if (shape.value !== undefined) return 0;
    const type = shape.use === undefined ? undefined : findType(layout, shape.use);
    let total = 0;
    for (const part of type ? [type] : (shape.fields ?? [])) {
      const size = known.get(part) ?? sizeOf(part, depth + 1);
      if (size === undefined) return undefined;
      known.set(part, size);
      total += size;
    }
    return type || shape.fields ? total : widthOf(shape);
  }
  return sizeOf(top, 0);
}

/** The groups around a shape, the nearest first, each with the index of the field that leads to it. */
export function groupsAround(layout: Layout, shape: Shape): [group: Shape & { fields: Field[] }, index: number][] {
  const path: LayoutPath = allShapes(layout).find(([, other]) => other === shape)?.[0] ?? [];
  const groups: [Shape & { fields: Field[] }, number][] = [];
  let holder: unknown = layout;
  path.forEach((key, i) => {
    const index = path[i + 1];
    if (key === "fields" && typeof index === "number") groups.unshift([holder as Layout, index]);
    holder = (holder as Record<string, unknown>)[key];
  });
  return groups;
}

/** A name that no field has, so that it hides none from an expression. */
export function unusedName(layout: Layout, wanted: string): string {
  const taken = new Set(allShapes(layout).map(([, shape]) => nameOf(shape)));
  let name = wanted;
  for (let n = 2; taken.has(name); n++) name = wanted + n;
  return name;
}

/** Without the keys whose value is undefined, so that a layout stays plain JSON. */
export function amend<Part extends object>(part: Part, changes: Partial<Part>): Part {
  return Object.fromEntries(Object.entries({ ...part, ...changes }).filter(([, value]) => value !== undefined)) as Part;
}

/**
 * The layout with some shapes replaced, and all else shared. A field of a group may give way to several or to none.
 * `replace` gets a shape whose own content is done already.
 */
export function replaceShapes(
  layout: Layout,
  targets: readonly Shape[],
  replace: (shape: Shape) => Shape | Field[],
): Layout {
  function rewrite(part: unknown): unknown {
    if (typeof part !== "object" || part === null) return part;
    const entries = Object.entries(part).map(([key, value]) => [key, rewrite(value)] as const);
    const isSame = entries.every(([key, value]) => value === (part as Record<string, unknown>)[key]);
    const done = isSame
      ? part
      : Array.isArray(part)
        ? entries.flatMap(([, value]) => value)
        : Object.fromEntries(entries);
    return targets.includes(part) ? replace(done as Shape) : done;
  }
  return rewrite(layout) as Layout;
}

export function amendShapes(layout: Layout, targets: readonly Shape[], changes: Shape): Layout {
  return replaceShapes(layout, targets, (shape) => amend(shape, changes));
}

export function utfShapes(layout: Layout): Shape[] {
  return allShapes(layout).flatMap(([, shape]) => (shape.read === "readUTF" ? [shape] : []));
}

/** Reads `readUTF` fields as a length of their own, and text of that many units in a charset. */
export function respellStrings(
  layout: Layout,
  strings: readonly Shape[],
  prefix: Shape,
  { charset, unit = 1 }: { charset?: string; unit?: number } = {},
): Layout {
  return replaceShapes(layout, strings, (shape) => {
    const sized = (length: string): Shape =>
      amend<Shape>({ read: "readString" }, { charset, size: unit === 1 ? length : `${length} * ${unit}` });
    const { name } = shape as Partial<Field>;
    // Side by side, the text keeps its name and its place, and expressions that use it stay true.
    if (name !== undefined && !isRepeated(shape) && shape.size === undefined && shape.until === undefined) {
      const length = amend<Field>({ name: unusedName(layout, `${name}Length`), ...prefix }, { if: shape.if });
      return [length, { ...shape, ...sized(length.name), name }];
    }
    const text = amend<Field>({ name: "text", ...sized("length") }, { expect: shape.expect });
    return amend(shape, { read: undefined, expect: undefined, fields: [{ name: "length", ...prefix }, text] });
  });
}
