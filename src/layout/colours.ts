import { allShapes, formatPath, type Layout, type LayoutPath } from "./layout.ts";

export const COLOUR_COUNT = 8;

/** Gives each field that covers bytes of its own a colour from 1 to 8, in layout order; 0 for any other. */
export function fieldColours(layout: Layout): (path: LayoutPath) => number {
  const coloured = allShapes(layout).filter(([, shape]) => shape.read ?? shape.decompress);
  const colours = new Map(coloured.map(([path], index) => [formatPath(path), 1 + (index % COLOUR_COUNT)]));
  const known = new WeakMap<LayoutPath, number>();
  return (path) => {
    if (!known.has(path)) known.set(path, colours.get(formatPath(path)) ?? 0);
    return known.get(path) ?? 0;
  };
}
