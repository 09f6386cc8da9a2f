import { findNodeAtLocation, parseTree, type Node } from "jsonc-parser";
import { LIMITS } from "../data/limits.ts";
import { formatSize } from "../data/wording.ts";
import { LayoutError, type LayoutIssue } from "./layout-error.ts";
import type { Layout } from "./layout.ts";
import { parseJson, placeIn } from "./parse-json.ts";
import { layoutIssues } from "./validate-layout.ts";

const MOST_ISSUES_PLACED = 100;

/** Marks the key and its value, or the nearest enclosing bracket where the key is missing. */
function locate(issue: LayoutIssue, text: string, root: Node): LayoutIssue {
  let node: Node | undefined;
  for (let depth = issue.path.length; !node; depth--) node = findNodeAtLocation(root, issue.path.slice(0, depth));
  const { offset, length } = node.children
    ? { offset: node.offset, length: 1 }
    : node.parent?.type === "property"
      ? node.parent
      : node;
  return { ...issue, place: placeIn(text, offset, length) };
}

function treeOf(text: string): Node | undefined {
  try {
    return parseTree(text);
  } catch {
    // Too deeply nested to place; the issues still carry their paths.
    return undefined;
  }
}

/** Throws a LayoutError whose issues also know their place in the text. */
export function parseLayout(text: string): Layout {
  if (text.length > LIMITS.layoutBytes) {
    throw new LayoutError([
      { path: [], message: `a layout is at most ${formatSize(LIMITS.layoutBytes)}; is this the capture?` },
    ]);
  }
  const json = parseJson(text);
  const issues = layoutIssues(json);
  if (issues.length === 0) return json as Layout;
  const root = treeOf(text);
  throw new LayoutError(issues.map((issue, i) => (root && i < MOST_ISSUES_PLACED ? locate(issue, text, root) : issue)));
}
