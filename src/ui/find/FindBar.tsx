import type { ReactNode } from "react";

export function FindBar(): ReactNode {
  return null;
}
