import type { ReactNode } from "react";
export function JsonTab(): ReactNode {
  return null;
}
