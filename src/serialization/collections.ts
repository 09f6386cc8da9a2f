import { className, objectField, primitiveField, withoutPackage } from "./model.ts";
import type { ClassData, Content, Instance } from "./model.ts";

export interface Collection {
  /** Such as `ArrayList` or `List.of`. */
  label: string;
  /** For a map, keys and values in turn. */
  items: Content[];
  isMap: boolean;
  /** What shapes the collection without being in it: its `comparator` or `defaults`. */
  extras: [name: string, value: Content][];
}

type Found = Partial<Collection> & Pick<Collection, "items">;
type Finder = (data: ClassData, wrappers: number) => Found | undefined;

const MOST_WRAPPERS = 8;

const objectsIn = (data: ClassData): Content[] => data.written.filter(({ kind }) => kind !== "block");

const written: Finder = (data) => ({ items: objectsIn(data) });

/** Concurrent collections hold no null, so they end with one. */
const nullEnded: Finder = (data) => ({ items: objectsIn(data).filter(({ kind }) => kind !== "null") });

const asMap =
  (find: Finder): Finder =>
  (data, wrappers) => {
    const found = find(data, wrappers);
    return found && { ...found, isMap: true };
  };

const fields =
  (...names: string[]): Finder =>
  (data) => ({ items: names.flatMap((name) => objectField(data, name) ?? []) });

// Neither of the next two follows a back reference: the elements would then lie outside the collection's own bytes.
const arrayField =
  (name: string, countName = ""): Finder =>
  (data) => {
    const array = objectField(data, name);
    const count = primitiveField(data, countName);
    if (array?.kind !== "array" || array.primitive) return undefined;
    return { items: typeof count === "number" ? array.elements.slice(0, count) : array.elements };
  };

const wrapping =
  (name: string): Finder =>
  (data, wrappers) => {
    const inner = objectField(data, name);
    const found = inner?.kind === "object" && wrappers < MOST_WRAPPERS && collectionOf(inner, wrappers + 1);
    return found ? { items: found.items, isMap: found.isMap, extras: found.extras } : undefined;
  };

const treeSet: Finder = (data) => {
  const [comparator, ...items] = objectsIn(data);
  return { items, extras: comparator ? [["comparator", comparator]] : [] };
};

/** `List.of`, `Set.of`, `Map.of` and `Stream.toList` share one serial form, told apart by a tag. */
const immutable: Finder = (data) => {
  const label = ["List.of", "Set.of", "Map.of", "List.of"][(Number(primitiveField(data, "tag")) & 0xff) - 1];
  return label ? { label, items: objectsIn(data), isMap: label === "Map.of" } : undefined;
};

/** By the class, in `java.util`, that writes the elements. Its subclasses are found through it. */
const FINDERS: ReadonlyMap<string, Finder> = new Map(
  Object.entries({
    ArrayList: written,
    LinkedList: written,
    ArrayDeque: written,
    PriorityQueue: written,
    HashSet: written,
    TreeSet: treeSet,
    Vector: arrayField("elementData", "elementCount"),
    HashMap: asMap(written),
    TreeMap: asMap(written),
    Hashtable: asMap(written),
    IdentityHashMap: asMap(written),
    EnumMap: asMap(written),
    CollSer: immutable,
    Arrays$ArrayList: arrayField("a"),
    EnumSet$SerializationProxy: arrayField("elements"),
    Collections$SingletonList: fields("element"),
    Collections$SingletonSet: fields("element"),
    Collections$SingletonMap: asMap(fields("k", "v")),
    Collections$UnmodifiableCollection: wrapping("c"),
    Collections$SynchronizedCollection: wrapping("c"),
    Collections$CheckedCollection: wrapping("c"),
    Collections$UnmodifiableMap: wrapping("m"),
    Collections$SynchronizedMap: wrapping("m"),
    Collections$CheckedMap: wrapping("m"),
    "concurrent.CopyOnWriteArrayList": written,
    "concurrent.CopyOnWriteArraySet": wrapping("al"),
    "concurrent.ConcurrentLinkedQueue": nullEnded,
    "concurrent.ConcurrentLinkedDeque": nullEnded,
    "concurrent.LinkedBlockingQueue": nullEnded,
    "concurrent.LinkedBlockingDeque": nullEnded,
    "concurrent.ConcurrentHashMap": asMap(nullEnded),
    "concurrent.ConcurrentSkipListMap": asMap(nullEnded),
  }).map(([name, find]) => [`java.util.${name}`, find]),
);

export function collectionOf(instance: Instance, wrappers = 0): Collection | undefined {
  const name = className(instance.type);
  const label = withoutPackage(name).replace(/^Collections\$|\$SerializationProxy$/, "");
  // These write no data at all.
  if (/^java\.util\.Collections\$Empty(List|Set|Map)$/.test(name)) {
    return { label, items: [], isMap: name.endsWith("Map"), extras: [] };
  }
  for (const data of instance.data) {
    const found = FINDERS.get(data.descriptor.name)?.(data, wrappers);
    if (!found) continue;
    const extras = [...(found.extras ?? []), ...extrasOf(instance)].filter(([, value]) => value.kind !== "null");
    return { label, isMap: false, ...found, extras };
  }
  return undefined;
}

/** True for the classes whose data a collection's items and extras stand in for. */
export const isCollectionData = ({ descriptor }: ClassData): boolean => descriptor.name.startsWith("java.util.");

function extrasOf({ data }: Instance): Collection["extras"] {
  return data.filter(isCollectionData).flatMap((part) =>
    ["comparator", "defaults"].flatMap((name): Collection["extras"] => {
      const value = objectField(part, name);
      return value ? [[name, value]] : [];
    }),
  );
}
