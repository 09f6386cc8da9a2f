import { InputError } from "../data/input-error.ts";
import { formatCount } from "../data/wording.ts";
import { formatPath, type LayoutPath } from "./layout.ts";

export interface LayoutIssue {
  readonly path: LayoutPath;
  readonly message: string;
  /** Where it stands in the JSON text, when there was text. */
  readonly place?: { readonly from: number; readonly to: number; readonly line: number; readonly column: number };
}

const MOST_ISSUES_TOLD = 10;

function describeIssue({ path, message, place }: LayoutIssue): string {
  if (path.length > 0) return `${formatPath(path)}: ${message}`;
  return place ? `line ${place.line}, column ${place.column}: ${message}` : message;
}

export class LayoutError extends InputError {
  readonly issues: readonly LayoutIssue[];

  constructor(issues: readonly LayoutIssue[]) {
    const lines = issues.slice(0, MOST_ISSUES_TOLD).map(describeIssue);
    if (issues.length > lines.length) lines.push(`and ${formatCount(issues.length - lines.length)} more`);
    super(lines.join("\n"));
    this.issues = issues;
  }
}
