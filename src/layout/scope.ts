import { operandsOf, type Expression } from "./expression.ts";
import type { Shape } from "./layout.ts";

/** Something that an expression can name: a field, a param, or the element that `last()` gives. */
export interface Variable {
  readonly name: string;
  /** Absent for a param. */
  readonly shape?: Shape;
  /** The fields of a plain group, which `a.b` reaches without building the group. */
  members?: Scope;
  /** Set once something needs its value: its place among the values of the layout or type. */
  slot?: number;
  /** True when an expression outside its group names it. */
  reachedAsMember?: boolean;
  /** True when a size or count depends on it. */
  givesLength?: boolean;
  /** The variables that its own value is worked out from. */
  readonly sources: Variable[];
}

/** An expression whose names are resolved. */
export interface Bound {
  readonly text: string;
  readonly expression: Expression;
  /** The variable for each `a`, `a.b` and `last()` in it. */
  readonly variables: ReadonlyMap<Expression, Variable>;
  /** The variables whose amounts make up the result. The first is where a problem with the result is reported. */
  readonly amounts: readonly Variable[];
}

/** The names that a field can see: those before it in its group, then those of the enclosing groups. */
export class Scope {
  readonly own = new Map<string, Variable>();
  private readonly parent?: Scope;

  constructor(parent?: Scope) {
    this.parent = parent;
  }

  find(name: string): Variable | undefined {
    return this.own.get(name) ?? this.parent?.find(name);
  }

  names(): string[] {
    return [...this.own.keys(), ...(this.parent?.names() ?? [])];
  }
}

/** In `wide ? 8 : n`, only `n` is an amount; `wide` merely chooses, and is taken only when nothing else is named. */
export function amountsIn(expression: Expression, variables: Bound["variables"]): Variable[] {
  const variable = variables.get(expression);
  if (variable) return [variable];
  const within = (operands: Expression[]): Variable[] => operands.flatMap((operand) => amountsIn(operand, variables));
  const chosen = expression.kind === "conditional" ? within([expression.then, expression.otherwise]) : [];
  return chosen.length > 0 ? chosen : within(operandsOf(expression));
}

export function markAsLength(variable: Variable): void {
  const pending = [variable];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (!next.givesLength) pending.push(...next.sources);
    next.givesLength = true;
  }
}
