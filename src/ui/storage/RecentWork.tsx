import type { ReactNode } from "react";

export function RecentWork(): ReactNode {
  return null;
}
