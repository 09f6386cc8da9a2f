/** The way to a value, from its end: spelled out only when it is needed. */
export interface Path {
  readonly parent?: Path;
  readonly key: string | number;
}

/** Such as `messages[3].body.user`. */
export function pathText(path: Path | undefined): string {
  let text = "";
  for (let step = path; step; step = step.parent) {
    text = (typeof step.key === "number" ? `[${step.key}]` : step.parent ? `.${step.key}` : step.key) + text;
  }
  return text;
}

/** A value that cannot be written. Early passes make many that do not last, so it takes no stack trace. */
export class Refusal {
  constructor(
    readonly path: Path | undefined,
    readonly reason: string,
  ) {}
}
