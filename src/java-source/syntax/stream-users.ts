import { BARE_STATEMENTS, type JavaClass, type Method } from "./syntax.ts";

const STREAM_WORDS =
  /\b(?:read|write|skip)\w{0,30} ?\(|::(?:read|write)|ByteBuf|putStream|\.(?:get|put)(?:Short|Int|Long|Char|Float|Double)\(/;
const CALLED_NAME = /(?<![\w$])([\w$]{1,100}) ?\(|::([\w$]{1,100})/g;

function mayUseStream({ name, text, params, owner }: Method): boolean {
  if (name === BARE_STATEMENTS || STREAM_WORDS.test(text)) return true;
  const usesField =
    /\.(?:get\(\)|put\()/.test(text) && [...owner.fields.values()].some(({ type }) => type === "ByteBuffer");
  return usesField || params.some(({ type = "" }) => /Input|Output|ByteBuf/.test(type));
}

/** The methods that may touch a stream, themselves or through others, going by names alone. */
export function streamUsers(classes: readonly JavaClass[]): Set<Method> {
  const methods = classes.flatMap((type) => type.methods);
  const callers = new Map<string, Set<Method>>();
  for (const method of methods) {
    for (const [, called, referenced] of method.text.matchAll(CALLED_NAME)) {
      const name = called ?? referenced;
      callers.set(name, (callers.get(name) ?? new Set<Method>()).add(method));
    }
  }
  const users = new Set(methods.filter(mayUseStream));
  for (const { name, isConstructor } of users) {
    for (const key of isConstructor ? [name, "this", "super", "new"] : [name]) {
      for (const caller of callers.get(key) ?? []) users.add(caller);
      callers.delete(key);
    }
  }
  return users;
}
