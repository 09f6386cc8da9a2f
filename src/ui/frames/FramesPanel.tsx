import type { ReactNode } from "react";
import { Region } from "../common/Region.tsx";

export function FramesPanel(): ReactNode {
  return <Region name="Frames">{null}</Region>;
}
