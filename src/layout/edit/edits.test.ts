import { describe, expect, it } from "vitest";
import { layoutIssues } from "../validate-layout.ts";
import { addFraming } from "./framings.ts";
import { readerOptions, setKind, setOptions } from "./options.ts";
import { lineage, namer, shapeAt, visibleNames } from "./paths.ts";
import { rename, setParams } from "./rename.ts";
import { addCase, duplicate, moveField, remove, slotToward, wrapInGroup } from "./structure.ts";

const of = (fields, more = {}) => ({ readfully: 1, fields, ...more });
const int = (name, more = {}) => ({ name, read: "readInt", ...more });
const at = (...indices) => indices.flatMap((index) => ["fields", index]);
const outline = (fields) =>
  fields.map(({ name, fields: inner }) => (inner ? `${name}(${outline(inner)})` : name)).join(" ");

function valid({ layout }) {
  expect(layoutIssues(layout)).toEqual([]);
  return layout;
}

describe("rename", () => {
  it("follows into expressions, and leaves strings, functions and numbers alone", () => {
    const value = (name) => `${name}+length('length') * 0xAL + 1e3 + (true ? ${name} : 0)`;
    const layout = of([int("length"), { name: "sum", value: value("length") }]);
    expect(valid(rename(layout, at(0), "size")).fields[1].value).toBe(value("size"));
    expect(layout.fields[0].name).toBe("length");
  });

  it("tells a field from another of its name", () => {
    const layout = of([
      int("n"),
      { name: "g", fields: [int("n"), int("a", { repeat: "n" })] },
      int("b", { repeat: "n + g.n" }),
    ]);
    const inner = valid(rename(layout, at(1, 0), "m"));
    expect([inner.fields[1].fields[1].repeat, inner.fields[2].repeat]).toEqual(["m", "n + g.m"]);
    expect(valid(rename(layout, at(0), "m")).fields[2].repeat).toBe("m + g.n");
    expect(valid(rename(layout, at(1), "head")).fields[2].repeat).toBe("n + head.n");
  });

  it("follows through elements, last(), types and arguments", () => {
    const layout = of(
      [
        { name: "list", repeatUntil: "last().n == 0", fields: [int("n")] },
        { name: "one", use: "T", with: { p: "list[0].n" } },
        int("rest", { repeat: "one.k" }),
      ],
      { types: { T: { params: ["p"], fields: [int("k")] } } },
    );
    const [list, one] = valid(rename(layout, at(0, 0), "id")).fields;
    expect([list.repeatUntil, one.with.p]).toEqual(["last().id == 0", "list[0].id"]);
    expect(valid(rename(layout, ["types", "T", ...at(0)], "key")).fields[2].repeat).toBe("one.key");
    expect(valid(rename(layout, ["types", "T"], "Pair")).fields[1].use).toBe("Pair");
  });

  it("follows into checksums", () => {
    const layout = of([int("a"), int("crc", { checksum: { algorithm: "crc32", from: "a", to: "a" } })]);
    expect(valid(rename(layout, at(0), "b")).fields[1].checksum).toMatchObject({ from: "b", to: "b" });
  });

  it("refuses a name that is taken, is no identifier, or would change what an expression means", () => {
    const layout = of([int("n"), { name: "g", fields: [int("m"), int("a", { repeat: "n" })] }]);
    expect(() => rename(layout, at(0), "g")).toThrow("already has");
    expect(() => rename(layout, at(0), "a b")).toThrow("Java identifier");
    expect(() => rename(layout, at(1, 0), "n")).toThrow("mix this field up");
  });

  it("renames, adds and reorders params", () => {
    const layout = of([{ name: "x", use: "T", with: { p: 4 } }], {
      types: { T: { params: ["p"], read: "readFully", size: "p" } },
    });
    const changed = valid(setParams(layout, ["types", "T"], ["size", "q"]));
    expect([changed.types.T.size, changed.fields[0].with]).toEqual(["size", { size: 4, q: 0 }]);
    expect(valid(setParams(layout, ["types", "T"], ["q", "p"])).fields[0].with).toEqual({ q: 0, p: 4 });
  });
});

describe("structure", () => {
  const layout = of([int("a"), { name: "g", fields: [int("b"), int("c")] }, int("d")]);

  it.each([
    [at(0), "down", "g(b c) a d", at(1)],
    [at(2), "up", "a d g(b c)", at(1)],
    [at(2), "in", "a g(b c d)", at(1, 2)],
    [at(0), "in", "g(a b c) d", at(0, 0)],
    [at(1, 0), "out", "a g(c) b d", at(2)],
  ])("moves %j %s", (path, direction, expected, landed) => {
    const edit = moveField(layout, path, slotToward(layout, path, direction));
    expect([outline(valid(edit).fields), edit.path]).toEqual([expected, landed]);
  });

  it("has no step past the ends, and no group inside itself", () => {
    expect(["up", "out"].map((direction) => slotToward(layout, at(0), direction))).toEqual([undefined, undefined]);
    expect(() => moveField(layout, at(1), { group: at(1), index: 0 })).toThrow("inside itself");
  });

  it("duplicates, removes and wraps", () => {
    expect(outline(valid(duplicate(layout, at(1))).fields)).toBe("a g(b c) g2(b c) d");
    expect(remove(layout, at(1, 1)).path).toEqual(at(1, 0));
    expect(valid(wrapInGroup(of([int("x", { repeat: 3 })]), at(0))).fields).toEqual([
      { name: "items", repeat: 3, fields: [int("x")] },
    ]);
  });

  it("knows a case called default from the default", () => {
    const choice = of([int("t"), { name: "s", switch: "t", default: { fields: [] } }]);
    const added = addCase(choice, at(1), "default");
    expect(lineage(added.path).map(({ role }) => role)).toEqual(["layout", "field", "case"]);
    expect(valid(remove(added.layout, added.path)).fields[1].default).toBeDefined();
    expect(valid(remove(choice, [...at(1), "default"])).fields[1].cases).toEqual({});
  });

  it("names what an expression can see, and gives new names that hide nothing", () => {
    expect(visibleNames(layout, at(1, 1))).toEqual(["b", "a"]);
    expect(visibleNames(layout, at(2))).toEqual(["g.c", "g.b", "g", "a"]);
    expect(["a", "a", "z"].map(namer(layout, at(1)))).toEqual(["a2", "a3", "z"]);
  });
});

describe("options", () => {
  it("drops what no longer goes with the reader", () => {
    const layout = of([{ name: "x", read: "readString", size: 4, charset: "US-ASCII", expect: "abcd", doc: "kept" }]);
    const edit = setOptions(layout, at(0), readerOptions(layout.fields[0], "readInt"));
    expect(valid(edit).fields).toEqual([int("x", { doc: "kept" })]);
  });

  it("leaves bounds that contradict each other for the check to refuse", () => {
    const { layout } = setOptions(of([int("x", { min: 5 })]), at(0), { max: 1 });
    expect(layoutIssues(layout)[0].message).toContain("more than max");
  });

  it("turns each kind into each other", () => {
    const kinds = ["read", "fields", "switch", "use", "value"];
    for (const from of kinds)
      for (const to of kinds) {
        const first = valid(setKind(of([int("t"), int("x", { max: 9, expect: 1 })]), at(1), from));
        const shape = shapeAt(valid(setKind(first, at(1), to)), at(1));
        expect(kinds.filter((kind) => kind in shape)).toEqual([to]);
      }
  });
});

describe("framings", () => {
  it("takes earlier fields into the frames and leaves a header outside", () => {
    const layout = of([int("version"), int("total")]);
    const edit = addFraming(layout, { group: [], index: 2 }, { kind: "length", length: "total", extra: -4 }, 1);
    expect(outline(valid(edit).fields)).toBe("version frames(total body())");
    expect(shapeAt(edit.layout, edit.path).size).toBe("total - 4");
  });

  it("refuses to repeat what repeats already", () => {
    const layout = of([{ name: "frames", repeat: true, fields: [int("a")] }]);
    expect(() => addFraming(layout, { group: at(0), index: 1 }, { kind: "repeat" }, 0)).toThrow("already");
  });
});
