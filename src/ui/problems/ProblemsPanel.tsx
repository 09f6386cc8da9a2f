import type { ReactNode } from "react";
import { Region } from "../common/Region.tsx";

export function ProblemsPanel(): ReactNode {
  return <Region name="Problems">{null}</Region>;
}
