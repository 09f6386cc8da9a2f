import type { ReactNode } from "react";
import { inert } from "../../data/wording.ts";

/** A message from the engine, with what stands in backticks set as code. */
export function Prose({ text }: { readonly text: string }): ReactNode {
  const safe = text.split("\n").map(inert).join("\n");
  return safe.split(/`([^`\n]*)`/).map((part, index) => (index % 2 === 1 ? <code key={index}>{part}</code> : part));
}
