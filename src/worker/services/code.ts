import type { GeneratedCode } from "../../codegen/source-text.ts";
import { generateCode, type Target } from "../../codegen/targets.ts";
import type { Layout } from "../../layout/layout.ts";
import type { Session } from "../session.ts";

export function generate(_session: Session, layout: Layout, target: Target): GeneratedCode {
  return generateCode(layout, target);
}
