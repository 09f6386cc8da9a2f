import { plural } from "../../data/wording.ts";
import { isRepeated, type Field, type Layout, type Shape } from "../../layout/layout.ts";
import { testFix, type Detector } from "../finding.ts";
import { readStatement, writeStatement } from "../java.ts";
import { amend, amountKey, constantSize, groupsAround, replaceShapes, widthOf } from "../shapes.ts";

/** What a length may count besides the body, by number of bytes. Of two equal numbers, the first wording stays. */
function countable(layout: Layout, length: Field): Map<number, string> {
  const own = widthOf(length) ?? 1;
  const around = { before: 0, between: 0, after: 0 };
  let pastBody = false;
  for (const [group, index] of groupsAround(layout, length)) {
    const sizes = group.fields.map((field) => constantSize(layout, field));
    for (const size of sizes.slice(0, index)) around.before += size ?? 0;
    for (const size of sizes.slice(index + 1)) {
      if (size === undefined) pastBody = true;
      else around[pastBody ? "after" : "between"] += size;
    }
    if (pastBody || isRepeated(group)) break;
  }
  const { before, between, after } = around;
  const choices: [number, string][] = [
    [0, "nothing but the body"],
    [own, "itself"],
    [before + own + between, "the whole header"],
    [own + between, "itself and the rest of the header"],
    [before + own + between + after, "the whole frame"],
    [between, "the rest of the header"],
    [between + after, "all that follows it"],
    [own + between + after, "itself and all that follows it"],
    [before + between, "the header's other fields"],
  ];
  return new Map(choices.filter(([bytes], i) => choices.findIndex(([other]) => other === bytes) === i));
}

/** `length` and `length - 2` both become `length - 4`. */
function lessBy(formula: string, bytes: number): string {
  const base = /^([\w$.]+)(?:\s*[-+]\s*\d+)?$/.exec(formula.trim())?.[1] ?? `(${formula})`;
  return bytes === 0 ? base : `${base} - ${bytes}`;
}

export const lengthIncludesHeader: Detector = function* (scene) {
  for (const { field, users } of scene.lengths) {
    // A count of anything but bytes cannot count a header.
    if (users.some((user) => user.size === undefined && widthOf(user) !== 1)) continue;
    const { name, read = "readInt" } = field;
    for (const [bytes, what] of countable(scene.layout, field)) {
      const adjust = (user: Shape): Shape =>
        amend(user, { [amountKey(user)]: lessBy(String(user[amountKey(user)]), bytes) });
      const account = {
        title: bytes === 0 ? "The length leaves the header out" : `The length counts ${what}`,
        message:
          bytes === 0
            ? `\`${name}\` counts nothing but the body, while the reader takes the header's size off it.`
            : `\`${name}\` counts ${what} as well as the body, so the body is ${plural(bytes, "byte")} shorter than it says.`,
        fix: replaceShapes(scene.layout, users, adjust),
        fixLabel: bytes === 0 ? `Read ${name} bytes` : `Subtract ${bytes} from ${name}`,
        java: {
          writer: users.some((user) => /[-+]/.test(String(user[amountKey(user)])))
            ? undefined
            : writeStatement(read, "body.length"),
          reader: `${readStatement(read, name)}\nbyte[] body = new byte[${widthOf(field) === 8 ? `Math.toIntExact(${lessBy(name, bytes)})` : lessBy(name, bytes)}];\nin.readFully(body);`,
        },
      };
      yield testFix(scene, account, -1);
    }
  }
};
