import { READERS } from "../data/readers.ts";
import { findType, isRepeated, type Field, type Layout, type Shape } from "../layout/layout.ts";

export interface Disagreement {
  readerLine: number;
  writerLine: number;
  message: string;
}

export interface Side {
  layout: Layout;
  lines: Map<Shape, number>;
  line: number;
}

/** A field as the wire has it, with the groups around it taken away. */
interface Item {
  name: string;
  line: number;
  shape: Shape;
  isOptional: boolean;
  cases?: Map<string, Item[]>;
  /** Set on the last of the bytes that a value is put together from. */
  isAssembled?: boolean;
  /** Set on the first item of a loop. */
  startsLoop?: boolean;
  isCounted?: boolean;
}

function flatten(side: Side, fields: Field[], isOptional = false, open: string[] = []): Item[] {
  return fields.flatMap((field, at): Item[] => {
    const optional = isOptional || field.if !== undefined;
    const item: Item = {
      name: field.name,
      line: side.lines.get(field) ?? side.line,
      shape: field,
      isOptional: optional,
    };
    const isNew = field.use !== undefined && field.use !== "hadoopVInt" && !open.includes(field.use) && open.length < 3;
    const inner = isNew ? findType(side.layout, field.use ?? "")?.fields : field.fields;
    const cases = Object.entries(field.cases ?? {}).map(([key, shape]): [string, Item[]] => [
      key,
      flatten(side, shape.fields ?? [], false, open),
    ]);
    const items = inner
      ? flatten(side, inner, optional, isNew ? [...open, field.use ?? ""] : open)
      : field.value === undefined
        ? [item]
        : [];
    item.isAssembled = String(fields[at + 1]?.value).includes("<<");
    if (field.switch !== undefined) item.cases = new Map(cases);
    if (isRepeated(field) && items[0]) {
      items[0].startsLoop = true;
      items[0].isCounted ||= typeof field.repeat === "string";
    }
    return items;
  });
}

/** What must be the same on both sides. A sign, or bytes taken as text, changes nothing on the wire. */
function wireOf({ read, use, endian, zigzag }: Shape): string {
  if (!read) return use ? "type" : "switch";
  return READERS[read].takesExtent || read === "readLine"
    ? "bytes"
    : `${read.replace("Unsigned", "").replace("Boolean", "Byte").replace("Char", "Short")} ${endian} ${zigzag}`;
}

function describe({ name, shape }: Item, isWriter: boolean): string {
  const reader = shape.read && READERS[shape.read];
  const call = isWriter
    ? (reader?.writer ?? shape.read?.replace("readString", "write").replace("read", "write"))
    : shape.read;
  const width = reader?.fixed ? `, ${reader.fixed.width} ${reader.fixed.width === 1 ? "byte" : "bytes"}` : "";
  return `\`${name}\` (${call ?? "a nested value"}${width}${shape.endian ? ", little-endian" : ""})`;
}

function differenceOf(read: Item, written: Item, nextRead?: Item, nextWritten?: Item): string | undefined {
  const [reads, writes] = [describe(read, false), describe(written, true)];
  const [mine, theirs] = [read.shape, written.shape];
  if (wireOf(mine) !== wireOf(theirs)) return `The writer writes ${writes} where the reader reads ${reads}.`;
  if (read.name !== written.name && read.name === nextWritten?.name && written.name === nextRead?.name) {
    return `The writer writes \`${written.name}\` before \`${read.name}\`, and the reader reads them the other way round.`;
  }
  if (
    mine.read === "readString" &&
    theirs.read === "readString" &&
    mine.charset !== theirs.charset &&
    theirs.charset !== "US-ASCII"
  ) {
    return `The writer encodes \`${written.name}\` as ${theirs.charset ?? "UTF-8"}, and the reader decodes it as ${mine.charset ?? "UTF-8"}.`;
  }
  const isComparable =
    mine.read === theirs.read && typeof mine.expect === typeof theirs.expect && mine.expect !== undefined;
  if (isComparable && mine.expect !== theirs.expect)
    return `The writer writes ${String(theirs.expect)} where the reader expects ${String(mine.expect)}.`;
  if (typeof mine.size === "number" && typeof theirs.size === "number" && mine.size !== theirs.size) {
    return `The writer writes ${theirs.size} bytes of \`${written.name}\`, and the reader takes ${mine.size}.`;
  }
  if (written.isCounted && !read.startsLoop && read.shape.size === undefined) {
    return `The writer writes ${writes} in a loop, and the reader reads it once.`;
  }
  if (read.isCounted && !written.startsLoop && written.shape.size === undefined) {
    return `The reader reads ${reads} in a loop, and the writer writes it once.`;
  }
  if (read.isOptional !== written.isOptional && read.name === written.name && !read.startsLoop && !written.startsLoop) {
    const [writer, reader] = read.isOptional ? ["always", "only sometimes"] : ["only sometimes", "always"];
    return `The writer ${writer} writes ${writes}, and the reader ${reader} reads it.`;
  }
  return undefined;
}

function compareItems(reader: Item[], writer: Item[], ends: Omit<Disagreement, "message">): Disagreement | undefined {
  for (let i = 0; i < Math.max(reader.length, writer.length); i++) {
    const [read, written] = [reader.at(i), writer.at(i)];
    const place = {
      readerLine: (read ?? reader.at(-1))?.line ?? ends.readerLine,
      writerLine: (written ?? writer.at(-1))?.line ?? ends.writerLine,
    };
    if (!read || !written) {
      const message = written
        ? `The writer goes on with ${describe(written, true)}, which the reader does not read.`
        : `The reader goes on with ${describe(reader[i], false)}, which the writer does not write.`;
      return { ...place, message };
    }
    // One side may spell as conditions what the other spells as cases.
    const spread = (items: Item[]): Item[] => [
      ...[...(items[i].cases?.values() ?? [])].flat().map((item) => ({ ...item, isOptional: true })),
      ...items.slice(i + 1),
    ];
    if (read.cases && !written.cases)
      return (
        compareItems(spread(reader), writer.slice(i), place) &&
        compareOneCase(read, writer.slice(i), reader.slice(i + 1), place)
      );
    if (written.cases && !read.cases) return compareItems(reader.slice(i), spread(writer), place);
    // Recursion that is cut at different places, or an integer taken byte by byte, cannot be compared field by field.
    if ((wireOf(read.shape) === "type") !== (wireOf(written.shape) === "type")) return undefined;
    const [width, readWidth] = [written, read].map(
      ({ shape }) => (shape.read && READERS[shape.read].fixed?.width) ?? 0,
    );
    const parts = reader.slice(i, i + width);
    if (
      width > 1 &&
      readWidth === 1 &&
      parts.length === width &&
      parts.every(({ shape }) => shape.read === read.shape.read) &&
      parts[width - 1].isAssembled
    ) {
      return compareItems(reader.slice(i + width), writer.slice(i + 1), place);
    }
    const message = differenceOf(read, written, reader[i + 1], writer[i + 1]);
    if (message) return { ...place, message };
    for (const [key, items] of written.cases ?? []) {
      const chosen =
        read.cases?.get(key) ?? [-256, 256].map((shift) => read.cases?.get(String(Number(key) + shift))).find(Boolean);
      if (!chosen && (read.shape.default?.fields?.length || (read.shape.default && items.length === 0))) continue;
      const found = chosen
        ? compareItems(chosen, items, place)
        : {
            ...place,
            writerLine: items[0]?.line ?? place.writerLine,
            message: `The writer has a case ${key}, which the reader lacks.`,
          };
      if (found) return found;
    }
  }
  return undefined;
}

/** A writer of one kind of message agrees with a reader of many if one of its cases fits. */
function compareOneCase(
  choice: Item,
  writer: Item[],
  after: Item[],
  place: Omit<Disagreement, "message">,
): Disagreement | undefined {
  const results = [...(choice.cases?.values() ?? [])].map((items) =>
    compareItems(
      [...items.map((item, i) => ({ ...item, isOptional: writer[i]?.isOptional })), ...after],
      writer,
      place,
    ),
  );
  return results.includes(undefined)
    ? undefined
    : results.toSorted((a, b) => (b?.writerLine ?? 0) - (a?.writerLine ?? 0))[0];
}

/** The first place where what one method writes is not what the other reads. */
export function firstDisagreement(reader: Side, writer: Side): Disagreement | undefined {
  const [read, written] = [reader, writer].map((side) => flatten(side, side.layout.fields));
  return compareItems(read, written, { readerLine: reader.line, writerLine: writer.line });
}
