import { READERS } from "../../data/readers.ts";
import { isRepeated } from "../../layout/layout.ts";
import type { Resolved } from "../../layout/resolve.ts";
import type { Context } from "../context.ts";
import { isBare, Planner } from "./skim-plan.ts";
import { OP_SIZE, type SkimPlan } from "./skim.ts";

/** True for a field that a skim passes whenever its bytes are there and keep its rules. */
function isPlainlyRead(field: Resolved): boolean {
  const { read, checksum, size } = field.shape;
  if (!read || checksum) return false;
  if (read === "readFully") return typeof size === "number" && size > 0 && isBare({ ...field, size: undefined });
  return isBare(field) && (READERS[read].fixed !== undefined || read === "readVarInt");
}

/**
 * The numbers and magic bytes that open a frame, and the first size behind them. Recovery tries a frame only where these are in their
 * bounds and the size is within its horizon. Undefined where that would rule nothing out.
 */
export function planOpening(frame: Resolved, context: Context): SkimPlan | undefined {
  const { fields = [], shape } = frame;
  if (frame.size || shape.until !== undefined || shape.unescape || shape.decompress) return undefined;
  const firstOther = fields.findIndex((field) => !isPlainlyRead(field));
  const planner = new Planner(false);
  if (firstOther === 0 || !planner.fields(firstOther < 0 ? fields : fields.slice(0, firstOther), context))
    return undefined;
  const next: Resolved | undefined = fields[firstOther];
  if (next?.size && !next.condition && !isRepeated(next.shape) && !planner.skipAmount(next.size)) return undefined;
  const plan = planner.code.finish();
  return plan.code.length > OP_SIZE ? plan : undefined;
}
