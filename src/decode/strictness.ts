import { READERS } from "../data/readers.ts";
import { childShapes, findType, isRepeated, type Layout, type Shape } from "../layout/layout.ts";

/** The shape and those inside it, through types. */
function within(layout: Layout, top: Shape): Shape[] {
  const found = new Set([top]);
  for (const shape of found) {
    const type = shape.use === undefined ? undefined : findType(layout, shape.use);
    if (type) found.add(type);
    for (const [, child] of childShapes(shape)) found.add(child);
  }
  return [...found];
}

/** The shapes that every frame holds: a magic in one case says nothing of the others. */
function certain(layout: Layout, top: Shape): Shape[] {
  const found = new Set([top]);
  for (const shape of found) {
    const type = shape.use === undefined ? undefined : findType(layout, shape.use);
    for (const part of type ? [type] : (shape.fields ?? [])) {
      if (part.if === undefined && (!isRepeated(part) || typeof part.repeat === "number")) found.add(part);
    }
  }
  return [...found];
}

function magicBytes({ expect, read }: Shape): number {
  if (expect === undefined || !read) return 0;
  return READERS[read].fixed?.width ?? Math.floor(String(expect).length / (read === "readFully" ? 2 : 1));
}

const takesRest = (shape: Shape): boolean =>
  shape.repeat === true ||
  (!!shape.read && !!READERS[shape.read].takesExtent && shape.size === undefined && shape.until === undefined);

/** How many clean frames in a row prove a frame's start: the less likely it is that stray bytes pass, the fewer. */
export function framesNeeded(layout: Layout, frame: Shape): number {
  const shapes = within(layout, frame);
  const always = certain(layout, frame);
  const magic = always.reduce((total, shape) => total + magicBytes(shape), 0);
  if (magic >= 2 || always.some((shape) => shape.decompress || shape.checksum?.algorithm.includes("32"))) return 1;
  const fillsExactly = (shape: Shape): boolean =>
    typeof shape.size === "string" && !shape.read && !isRepeated(shape) && !within(layout, shape).some(takesRest);
  if (magic === 1 || always.some((shape) => shape.checksum || fillsExactly(shape))) return 2;
  const wideLength =
    shapes.some((shape) => typeof shape.size === "string") && shapes.some((shape) => shape.read === "readInt");
  return wideLength ? 4 : 6;
}
