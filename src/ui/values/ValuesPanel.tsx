import type { ReactNode } from "react";
import { Region } from "../common/Region.tsx";

export function ValuesPanel(): ReactNode {
  return <Region name="Values">{null}</Region>;
}
