import type { ByteSource } from "../data/byte-source.ts";
import { toHex, viewOf } from "../data/bytes.ts";
import { stringOfUnits } from "../data/charsets.ts";
import { LIMITS } from "../data/limits.ts";
import { blockBytes, blockLength, guessValues } from "./block-data.ts";
import { collectionOf, isCollectionData } from "./collections.ts";
import { className, descriptorOf, flagNames, textOf, UNFINISHED } from "./model.ts";
import type { ArrayValue, BlockData, ClassData, Content, Descriptor, Instance, Primitive } from "./model.ts";
import type { Parsed } from "./parser.ts";
import { plainText, primitiveToJson, unbox } from "./plain-values.ts";

type JsonObject = Record<string, unknown>;

/** Levels of JSON. Python's `json` gives up near 1,000, and the layout around the stream takes some of those. */
const MOST_LEVELS = 100;
/** A back reference to a longer string stays a reference, so that a small stream cannot make a huge text. */
const MOST_REPEATED_CHARACTERS = 256;

/** The keys of the format begin with `@`, which no Java field does. docs/serialization.md lists them. */
export function streamToJson(source: ByteSource, parsed: Parsed): JsonObject {
  return new JsonWriter(source).stream(parsed);
}

class JsonWriter {
  private readonly source: ByteSource;
  private readonly written = new Map<Content, JsonObject>();
  private readonly referenced = new Set<Content>();

  constructor(source: ByteSource) {
    this.source = source;
  }

  stream({ contents, descriptors }: Parsed): JsonObject {
    const json: JsonObject = { contents: this.list(contents, 0) };
    // After each reset a stream describes its classes again.
    const distinct = new Map(descriptors.map((descriptor) => [identityOf(descriptor), descriptor]));
    json.classes = Array.from(distinct.values(), (descriptor) => this.descriptor(descriptor));
    const detached: JsonObject[] = [];
    // The set grows while it is walked.
    for (const target of this.referenced) {
      let object = this.written.get(target);
      if (!object) {
        object = target.kind === "string" ? { "@value": target.text } : (this.value(target, 0) as JsonObject);
        detached.push(object);
      }
      object["@id"] = target.start;
    }
    return detached.length > 0 ? { ...json, detached } : json;
  }

  private list(contents: Content[], level: number): unknown[] {
    return contents.map((content) => this.value(content, level + 1));
  }

  private value(content: Content, level: number): unknown {
    switch (content.kind) {
      case "null":
        return null;
      case "reset":
        return { "@reset": true };
      case "string":
        return content.text;
      case "block":
        return this.block(content);
      case "aborted":
        return { "@aborted": content.exception ? this.value(content.exception, level + 1) : null };
      case "descriptor":
        return { "@class": "java.io.ObjectStreamClass", "@value": className(content) };
      case "class":
        return { "@class": "java.lang.Class", "@value": className(content.type) };
      case "enum": {
        const constant = content.constant ? this.value(content.constant, level + 1) : null;
        return { "@class": className(content.type), "@value": constant };
      }
      case "reference": {
        const { target } = content;
        const long =
          (textOf(target.kind === "enum" ? target.constant : target)?.length ?? 0) > MOST_REPEATED_CHARACTERS;
        return long ? this.reference(target) : this.value(target, Infinity);
      }
      default:
        return this.composite(content, level);
    }
  }

  private reference(target: Content): JsonObject {
    this.referenced.add(target);
    return { "@ref": target.start };
  }

  private composite(content: Instance | ArrayValue, level: number): unknown {
    if (content.kind === "object") {
      const boxed = unbox(content);
      if (boxed) return primitiveToJson(...boxed);
    }
    const text = content.kind === "object" ? plainText(this.source, content) : undefined;
    if (text !== undefined && text.length <= MOST_REPEATED_CHARACTERS) {
      return { "@class": className(content.type), "@value": text };
    }
    if (level > MOST_LEVELS || this.written.has(content)) return this.reference(content);
    const json: JsonObject = { "@class": className(content.type) };
    this.written.set(content, json);
    if (text !== undefined) json["@value"] = text;
    else if (content.kind === "object") this.instance(json, content, level + 1);
    else if (content.primitive) this.primitiveArray(json, content, content.primitive);
    else json["@items"] = this.list(content.elements, level + 1);
    if (content.end === UNFINISHED) json["@unfinished"] = true;
    return json;
  }

  private instance(json: JsonObject, instance: Instance, level: number): void {
    const collection = collectionOf(instance);
    const parts = collection ? instance.data.filter((data) => !isCollectionData(data)) : instance.data;
    const interfaces = descriptorOf(instance.type)?.interfaces ?? [];
    if (interfaces.length > 0) json["@interfaces"] = interfaces.slice(0, 8).map(({ name }) => name);
    if (collection?.isMap) {
      const items = this.list(collection.items, level + 1);
      json["@entries"] = items.flatMap((key, i) => (i % 2 ? [] : [{ key, value: items[i + 1] ?? null }]));
    } else if (collection) json["@items"] = this.list(collection.items, level);
    for (const [name, value] of collection?.extras ?? []) json[name] = this.value(value, level);
    for (const data of parts) this.classData(json, data, level);
  }

  private classData(json: JsonObject, { descriptor, primitives, objects, written }: ClassData, level: number): void {
    // A name that a superclass has taken, or that is no safe key, is qualified by its class.
    const keyFor = (name: string): string =>
      Object.hasOwn(json, name) || name === "__proto__" ? `${descriptor.name}.${name}` : name;
    const fieldKey = (name: string): string => (name.startsWith("@") ? `.${name}` : keyFor(name));
    primitives.forEach((value, i) => {
      const { name, primitive } = descriptor.primitiveFields[i];
      json[fieldKey(name)] = primitiveToJson(primitive, value);
    });
    objects.forEach((value, i) => (json[fieldKey(descriptor.objectFields[i].name)] = this.value(value, level)));
    if (written.length > 0) json[keyFor("@written")] = this.list(written, level);
  }

  /** The elements are read only as they are written out, so that large arrays are not all in memory at once. */
  private primitiveArray(json: JsonObject, { dataStart, present }: ArrayValue, primitive: Primitive): void {
    const { width, get } = primitive.codec;
    const shown = Math.min(present, LIMITS.textBytes / width);
    const bytes = (): Uint8Array => this.source.read(dataStart, shown * width);
    function* items(): Generator<unknown> {
      const view = viewOf(bytes());
      for (let i = 0; i < shown; i++) yield primitiveToJson(primitive, get(view, i * width, false));
    }
    function text(): string {
      const view = viewOf(bytes());
      return stringOfUnits(new Uint16Array(shown).map((_, i) => view.getUint16(2 * i)));
    }
    if (primitive.name === "byte") json["@value"] = { toJSON: () => toHex(bytes()) };
    else if (primitive.name === "char") json["@value"] = { toJSON: text };
    else json["@items"] = { [Symbol.iterator]: items, toJSON: () => [...items()] };
    if (shown < present) json["@omitted"] = present - shown;
  }

  private block(block: BlockData): JsonObject {
    const bytes = blockBytes(this.source, block, LIMITS.textBytes);
    const omitted = blockLength(block) - bytes.length;
    return { "@blockData": toHex(bytes), ...guessValues(bytes), ...(omitted > 0 && { "@omitted": omitted }) };
  }

  private descriptor(descriptor: Descriptor): JsonObject {
    const { name, serialVersionUID, interfaces, annotation } = descriptor;
    const superclass = descriptorOf(descriptor.superclass);
    const fields = [...descriptor.primitiveFields, ...descriptor.objectFields];
    return {
      name,
      ...(serialVersionUID === undefined ? { interfaces: interfaces.map((one) => one.name) } : { serialVersionUID }),
      flags: flagNames(descriptor.flags),
      fields: fields.map((field) => ({ name: field.name, type: field.signature })),
      ...(annotation.length > 0 && { annotation: this.list(annotation, 2) }),
      ...(superclass && { superclass: superclass.name }),
    };
  }
}

function identityOf({ name, serialVersionUID, start, annotation }: Descriptor): string {
  return serialVersionUID === undefined || annotation.length > 0 ? String(start) : `${name} ${serialVersionUID}`;
}
