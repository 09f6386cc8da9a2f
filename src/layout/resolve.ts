import { messageOf } from "../data/input-error.ts";
import { operandsOf, parseExpression, type Expression } from "./expression.ts";
import type { LayoutIssue } from "./layout-error.ts";
import { findType, isRepeated, type Field, type Formula, type Layout, type LayoutPath, type Shape } from "./layout.ts";
import { amountsIn, markAsLength, reachesIn, Scope, type Bound, type Variable } from "./scope.ts";
import { didYouMean } from "./suggest.ts";

/** A shape with its expressions parsed and their names resolved. */
export interface Resolved {
  readonly shape: Shape;
  readonly path: LayoutPath;
  /** Absent for a case or a type. */
  variable?: Variable;
  /** What `last()` gives, where it repeats. */
  element?: Variable;
  condition?: Bound;
  count?: Bound;
  countsAs?: Bound;
  repeatUntil?: Bound;
  size?: Bound;
  selector?: Bound;
  value?: Bound;
  /** In the order of the type's params. */
  args?: Bound[];
  fields?: Resolved[];
  cases?: [key: string, chosen: Resolved][];
  fallback?: Resolved;
  blockData?: Resolved;
  /** For a `use`: the shape at the end of the chain of types. */
  used?: Shape;
}

export interface ResolvedType {
  readonly params: Variable[];
  body?: Resolved;
  slotCount: number;
}

export interface ResolvedLayout {
  readonly fields: Resolved[];
  readonly slotCount: number;
  readonly types: ReadonlyMap<string, ResolvedType>;
  readonly issues: LayoutIssue[];
}

/** A suggestion compares with every name, which is too slow for a layout that is wrong throughout. */
const MOST_ISSUES_MENDED = 100;
const LONGEST_TYPE_CHAIN = 16;

class Resolver {
  readonly issues: LayoutIssue[] = [];
  readonly types = new Map<string, ResolvedType>();
  private readonly lengths: Variable[] = [];
  /** Fields that give a length from inside a type, a case or an array, where no slot reaches them. */
  private readonly lengthShapes: Shape[] = [];
  private readonly holders = new Map<Shape, Variable>();
  slotCount = 0;
  private repeats = 0;
  private readonly layout: Layout;

  constructor(layout: Layout) {
    this.layout = layout;
    for (const [name, type] of Object.entries(layout.types ?? {})) {
      const params = (type.params ?? []).map((param, slot) => ({ name: param, slot, sources: [] }));
      this.types.set(name, { params, slotCount: 0 });
    }
  }

  resolveTypes(): void {
    // A type may be used inside a repeat, so index() is allowed in it.
    this.repeats = 1;
    for (const [name, type] of this.types) {
      const scope = new Scope();
      for (const param of type.params) scope.own.set(param.name, param);
      this.slotCount = type.params.length;
      type.body = this.shape(findType(this.layout, name) as Shape, ["types", name], scope);
      type.slotCount = this.slotCount;
    }
    this.repeats = this.slotCount = 0;
  }

  fields(fields: Field[], path: LayoutPath, scope: Scope): Resolved[] {
    const resolved = fields.map((field, index) => {
      const variable: Variable = { name: field.name, shape: field, sources: [] };
      const node = this.shape(field, [...path, "fields", index], scope, variable);
      if (scope.own.has(field.name))
        this.complain([...node.path, "name"], `this group already has a \`${field.name}\``);
      scope.own.set(field.name, variable);
      return node;
    });
    for (const node of resolved) this.checksum(node, fields);
    return resolved;
  }

  markLengths(): void {
    this.lengths.forEach(markAsLength);
    for (const holder of this.lengthShapes.flatMap((shape) => this.holders.get(shape) ?? []))
      holder.limitsLength = true;
  }

  private suggest(word: string, known: () => string[]): string {
    return this.issues.length < MOST_ISSUES_MENDED ? didYouMean(word, known()) : "";
  }

  private complain(path: LayoutPath, message: string): void {
    this.issues.push({ path, message });
  }

  private keep(variable: Variable): void {
    variable.slot ??= this.slotCount++;
  }

  private checksum({ shape, path, variable }: Resolved, group: Field[]): void {
    if (!shape.checksum || !variable) return;
    this.keep(variable);
    const names = group.map((field) => field.name);
    const [from, to] = (["from", "to"] as const).map((key) => {
      const name = shape.checksum?.[key];
      if (name !== undefined && !names.includes(name)) {
        this.complain(
          [...path, "checksum", key],
          `this group has no field \`${name}\`${this.suggest(name, () => names)}`,
        );
      }
      return names.indexOf(name ?? "");
    });
    if (to >= 0 && to < from) this.complain([...path, "checksum", "to"], "lies before `from`; swap them");
    if (isRepeated(shape)) this.complain([...path, "checksum"], "cannot stand on a field that repeats");
  }

  private shape(shape: Shape, path: LayoutPath, scope: Scope, variable?: Variable): Resolved {
    const bind = (key: keyof Shape, last?: Variable): Bound | undefined =>
      shape[key] === undefined ? undefined : this.bind(shape[key] as Formula, [...path, key], scope, last);
    const node: Resolved = { shape, path, variable, condition: bind("if") };
    if (typeof shape.repeat !== "boolean") node.count = bind("repeat");
    if (shape.checksum && !variable) this.complain([...path, "checksum"], "goes only on a field of a group");
    if (isRepeated(shape)) {
      node.element = { name: "last()", shape: { ...shape, repeat: undefined, repeatUntil: undefined }, sources: [] };
      this.repeats++;
    }
    node.size = bind("size");
    node.selector = bind("switch");
    node.value = bind("value");
    const holder = node.element ?? variable;
    holder?.sources.push(...(node.value?.amounts ?? []));
    if (holder) this.holders.set(shape, holder);
    if (shape.fields) {
      const members = new Scope(scope);
      node.fields = this.fields(shape.fields, path, members);
      if (holder) holder.members = members;
    }
    if (shape.use !== undefined) {
      node.args = this.args(shape.use, shape.with ?? {}, path, scope);
      node.used = this.used(shape);
      if (holder) holder.used = node.used;
    }
    node.cases = Object.entries(shape.cases ?? {}).map(([key, chosen]) => [
      key,
      this.shape(chosen, [...path, "cases", key], scope),
    ]);
    node.fallback = shape.default && this.shape(shape.default, [...path, "default"], scope);
    node.blockData = shape.blockData && this.shape(shape.blockData, [...path, "blockData"], scope);
    node.repeatUntil = bind("repeatUntil", node.element);
    node.countsAs = bind("countsAs", node.element);
    if (node.element) this.repeats--;
    for (const { amounts, expression, variables } of [node.size, node.count].flatMap((bound) => bound ?? [])) {
      this.lengths.push(...amounts);
      if (this.issues.length > 0) continue;
      for (const part of reachesIn(expression, variables))
        for (const reached of this.shapesOf(part, variables, path) ?? []) this.lengthShapes.push(reached);
    }
    return node;
  }

  private used(shape: Shape): Shape | undefined {
    let used: Shape | undefined = shape;
    for (let links = 0; used?.use !== undefined && links < LONGEST_TYPE_CHAIN; links++)
      used = findType(this.layout, used.use);
    return used;
  }

  private args(name: string, given: Record<string, Formula>, path: LayoutPath, scope: Scope): Bound[] {
    const type = this.types.get(name);
    if (!type) {
      this.complain([...path, "use"], `no type \`${name}\`${this.suggest(name, () => [...this.types.keys()])}`);
      return [];
    }
    const names = type.params.map((param) => param.name);
    for (const key of Object.keys(given).filter((key) => !names.includes(key))) {
      this.complain([...path, "with", key], `\`${name}\` has no param \`${key}\`${this.suggest(key, () => names)}`);
    }
    return type.params.flatMap((param) => {
      if (!Object.hasOwn(given, param.name)) {
        this.complain([...path, "use"], `\`${name}\` needs its param \`${param.name}\`; give it in \`with\``);
        return [];
      }
      const bound = this.bind(given[param.name], [...path, "with", param.name], scope);
      param.sources.push(...(bound?.amounts ?? []));
      return bound ?? [];
    });
  }

  /** Every shape that a value of this one may turn out to have, through types and cases. */
  private alternatives(top: Shape): Shape[] {
    const found = new Set([top]);
    for (const { use, cases = {}, default: fallback } of found) {
      const type = use === undefined ? undefined : findType(this.layout, use);
      for (const next of [type, fallback, ...Object.values(cases)]) if (next) found.add(next);
    }
    return [...found];
  }

  /** The shapes that an expression may give; undefined where only the data can tell. */
  private shapesOf(expression: Expression, variables: Bound["variables"], path: LayoutPath): Shape[] | undefined {
    const variable = variables.get(expression);
    if (variable) return variable.shape && [variable.shape];
    const [owners] = operandsOf(expression).map((operand) => this.shapesOf(operand, variables, path));
    if (expression.kind === "element") return owners;
    if (expression.kind !== "member") return undefined;
    const possible = owners?.flatMap((owner) => this.alternatives(owner));
    if (!possible || possible.some((owner) => owner.value !== undefined)) return undefined;
    const fields = [...new Set(possible)].flatMap((owner) => owner.fields ?? []);
    const named = fields.filter((field) => field.name === expression.name);
    if (named.length > 0) return named;
    const names = fields.map((field) => field.name);
    const hint = expression.name === "length" ? "; for a length, write length(x)" : "";
    this.complain(
      path,
      `no field \`${expression.name}\` inside that value${this.suggest(expression.name, () => names) || hint}`,
    );
    return undefined;
  }

  private bind(formula: Formula, path: LayoutPath, scope: Scope, last?: Variable): Bound | undefined {
    const variables = new Map<Expression, Variable>();
    const lookUp = (expression: Expression): Variable | undefined => {
      if (expression.kind === "name") return scope.find(expression.name);
      if (expression.kind === "member") return lookUp(expression.object)?.members?.own.get(expression.name);
      return expression.kind === "call" && expression.name === "last" ? last : undefined;
    };
    const visit = (expression: Expression): void => {
      const variable = lookUp(expression);
      if (variable) {
        this.keep(variable);
        variable.reachedAsMember ||= expression.kind === "member";
        variables.set(expression, variable);
      } else if (expression.kind === "name") {
        this.complain(
          path,
          `no earlier field \`${expression.name}\`${this.suggest(expression.name, () => scope.names())}`,
        );
      } else if (expression.kind === "call" && expression.name === "last") {
        this.complain(path, "last() stands only in `repeatUntil` and `countsAs`");
      } else if (expression.kind === "call" && expression.name === "index" && this.repeats === 0) {
        this.complain(path, "index() stands only inside a repeat");
      } else operandsOf(expression).forEach(visit);
    };
    try {
      const expression = parseExpression(formula);
      visit(expression);
      this.shapesOf(expression, variables, path);
      return { text: String(formula), expression, variables, amounts: amountsIn(expression, variables) };
    } catch (error) {
      this.complain(path, messageOf(error));
      return undefined;
    }
  }
}

/** Expects a layout that fits the schema. */
export function resolveLayout(layout: Layout): ResolvedLayout {
  const resolver = new Resolver(layout);
  resolver.resolveTypes();
  const fields = resolver.fields(layout.fields, [], new Scope());
  resolver.markLengths();
  return { fields, slotCount: resolver.slotCount, types: resolver.types, issues: resolver.issues };
}

/** Every shape of the fields and then of the types, each before those inside it. */
export function allNodes({ fields, types }: ResolvedLayout): Resolved[] {
  const nodes: Resolved[] = [];
  function visit(node: Resolved | undefined): void {
    if (!node) return;
    nodes.push(node);
    const chosen = (node.cases ?? []).map(([, shape]) => shape);
    [...(node.fields ?? []), ...chosen, node.fallback, node.blockData].forEach(visit);
  }
  [...fields, ...[...types.values()].map(({ body }) => body)].forEach(visit);
  return nodes;
}
