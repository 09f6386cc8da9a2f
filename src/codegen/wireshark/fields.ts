import { inert } from "../../data/wording.ts";
import { labelsOf } from "../model/checks.ts";
import type { Member, Struct } from "../model/model.ts";
import { fits, INT, integer } from "../model/types.ts";
import { Names } from "../names.ts";
import { literal } from "./terms.ts";

const INTEGER_KINDS = [8, 16, 24, 32, 64].flatMap((bits) =>
  [false, true].map((signed) => ({ name: `${signed ? "" : "u"}int${bits}`, range: integer(bits, signed) })),
);

/** The ProtoField constructor for it; "hex" is for bytes that are worked out and so have no range of their own. */
function kindOf({ item: { type }, content }: Member): string {
  if (type.kind === "int") {
    if (content.kind === "value")
      return fits(type, INT) ? "int32" : fits(type, integer(64, false)) ? "uint64" : "int64";
    return INTEGER_KINDS.find(({ range }) => fits(type, range))?.name ?? "int64";
  }
  if (type.kind === "bytes") return content.kind === "value" ? "hex" : "bytes";
  const kinds = { boolean: "bool", char: "string", text: "string", list: "none", defined: "none" };
  return type.kind === "float" || type.kind === "double" ? type.kind : kinds[type.kind];
}

/** The dissector's ProtoFields, one for each member. */
export class Fields {
  readonly declarations: string[] = [];
  private readonly groups = new Names("snake", "type");
  private readonly members = new Map<Struct, Names>();

  constructor(
    private readonly protocol: string,
    private readonly root: Struct,
  ) {}

  /** Declares the member's field, and gives the code that names it. */
  declare(struct: Struct, member: Member): string {
    const names = this.members.get(struct) ?? new Names("snake", "field", ["fault"]);
    this.members.set(struct, names);
    const own = names.fresh(member.variable.name);
    const key = struct === this.root ? own : `${this.groups.of(struct, struct.title)}.${own}`;
    const { doc, show } = member.shape;
    const kind = kindOf(member);
    const label = struct.wrapper ? struct.title : member.variable.name;
    const options: string[] = [];
    if (kind.includes("int")) {
      const labels = kind.endsWith("64")
        ? []
        : labelsOf(member).map(([value, text]) => `[${value}] = ${literal(inert(text))}`);
      const base = show === "hex" && kind.startsWith("u") ? "base.HEX" : "base.DEC";
      options.push(base, labels.length > 0 ? `{ ${labels.join(", ")} }` : "nil", "nil");
    } else if (kind === "bool") options.push("base.NONE", "nil", "nil");
    else if (kind !== "none") options.push(kind === "float" || kind === "double" ? "nil" : "base.NONE");
    const args = [
      `"${this.protocol}.${key}"`,
      literal(inert(label) || own),
      ...options,
      doc ? literal(inert(doc)) : "nil",
    ];
    while (args.at(-1) === "nil" || args.at(-1) === "base.NONE") args.pop();
    const made = `ProtoField.${kind === "hex" ? "string" : kind}(${args.join(", ")})`;
    this.declarations.push(`f["${key}"] = { kind = "${kind}", proto = ${made} }`);
    return `f["${key}"]`;
  }
}
