import type { ReactNode } from "react";
import { Region } from "../common/Region.tsx";

export function LayoutPanel(): ReactNode {
  return <Region name="Layout">{null}</Region>;
}
