import { formatCount, inert, quote } from "../data/wording.ts";
import { badObject, overLimit } from "./cursor.ts";
import { OBJECT_LIMITS } from "./limits.ts";
import { FLAGS, PRIMITIVES, resolve, textOf, UNFINISHED, type Content, type Descriptor } from "./model.ts";
import { TAG, type Tokens } from "./tokens.ts";

export const STRING_TAGS = [TAG.STRING, TAG.LONGSTRING, TAG.REFERENCE];
export const DESCRIPTOR_TAGS = [TAG.CLASSDESC, TAG.PROXYCLASSDESC, TAG.REFERENCE, TAG.NULL];
const MOST_INTERFACES = 65535;

const invalidClass = ({ name }: Descriptor, reason: string): string =>
  `java.io.InvalidClassException: ${inert(name)}; ${reason}`;

/** What stands between a descriptor's serialVersionUID, or a proxy's tag, and its annotation. */
export function readMembers(tokens: Tokens, descriptor: Descriptor): void {
  if (descriptor.serialVersionUID === undefined) return readInterfaces(tokens, descriptor);
  const { cursor } = tokens;
  const flags = (descriptor.flags = cursor.byte("a class's flags"));
  if (flags & FLAGS.SERIALIZABLE && flags & FLAGS.EXTERNALIZABLE) {
    const message = `${inert(descriptor.name)} is marked as both Serializable and Externalizable.`;
    const java = invalidClass(descriptor, "serializable and externalizable flags conflict");
    throw badObject(cursor.position - 1, 1, message, java);
  }
  // The JDK reads the count as a signed short, and takes a negative one for none.
  const count = (cursor.unsignedShort("a class's field count") << 16) >> 16;
  for (let i = 0; i < count; i++) readField(tokens, descriptor);
}

function readInterfaces(tokens: Tokens, descriptor: Descriptor): void {
  const { cursor } = tokens;
  descriptor.flags = FLAGS.SERIALIZABLE;
  const count = cursor.int("a proxy's interface count");
  if (count < 0 || count > MOST_INTERFACES) {
    throw badObject(cursor.position - 4, 4, `A proxy class cannot have ${formatCount(count)} interfaces.`);
  }
  for (let i = 0; i < count; i++) {
    const start = cursor.position;
    const name = tokens.name("an interface name");
    tokens.keep(descriptor.interfaces, { start, end: cursor.position, name });
  }
}

function readField(tokens: Tokens, descriptor: Descriptor): void {
  const { cursor } = tokens;
  const start = cursor.position;
  const code = String.fromCharCode(cursor.byte("a field's type code"));
  const name = tokens.name("a field name");
  const primitive = PRIMITIVES.get(code);
  if (primitive) {
    if (descriptor.objectFields.length > 0) {
      const message = `The primitive field ${quote(name)} stands behind an object field.`;
      throw badObject(start, cursor.position - start, message, invalidClass(descriptor, "illegal field order"));
    }
    descriptor.primitiveFields.push({ start, end: cursor.position, name, signature: code, primitive });
    descriptor.primitiveBytes += primitive.codec.width;
  } else if (code === "L" || code === "[") {
    const signature = stringIn(tokens.openOneOf(STRING_TAGS, "a field's type name")).slice(0, OBJECT_LIMITS.nameBytes);
    descriptor.objectFields.push({ start, end: cursor.position, name, signature });
  } else {
    const java = invalidClass(descriptor, `invalid descriptor for field ${inert(name)}`);
    throw badObject(start, 1, `The field ${quote(name)} has the unknown type code ${quote(code)}.`, java);
  }
}

export function stringIn(content: Content): string {
  const text = textOf(content);
  if (text !== undefined) return text;
  throw badObject(content.start, content.end - content.start, "This back reference must point to a string.");
}

/** Refusing an unfinished descriptor also refuses a class that extends itself. */
export function descriptorIn(type: Content): Descriptor {
  const target = resolve(type);
  if (target?.kind === "descriptor" && target.end !== UNFINISHED) return target;
  const length = type.end - type.start;
  if (type.kind === "null") throw badObject(type.start, length, "Expected a class descriptor, but found null.");
  throw badObject(type.start, length, "This back reference must point to a finished class descriptor.");
}

export function linkSuperclass(descriptor: Descriptor, superclass: Content): void {
  const above = superclass.kind === "null" ? undefined : descriptorIn(superclass);
  descriptor.height = above ? above.height + 1 : 0;
  if (descriptor.height > OBJECT_LIMITS.superclasses) {
    throw overLimit(
      descriptor.start,
      `${inert(descriptor.name)} has too many superclasses`,
      OBJECT_LIMITS.superclasses,
    );
  }
  const { flags, primitiveBytes, objectFields } = descriptor;
  const inherited = above?.writers ?? [];
  const writes = flags & FLAGS.WRITE_METHOD || primitiveBytes > 0 || objectFields.length > 0;
  if (flags & FLAGS.EXTERNALIZABLE) descriptor.writers = [descriptor];
  else descriptor.writers = writes ? [...inherited, descriptor] : inherited;
}
