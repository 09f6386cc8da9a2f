import type { ReactNode } from "react";
export function JavaTab(): ReactNode {
  return null;
}
