import type { RepairId } from "./cause.ts";
import { test, type Finding } from "./finding.ts";
import { MAX_REPAIR_BYTES, REPAIRS } from "./repair.ts";
import type { Scene } from "./trial/scene.ts";

/** Tests a repair on the sample, and offers it where the stream is small enough for one. */
export function testRepair(
  scene: Scene,
  repair: { id: RepairId; label: string },
  account: Omit<Finding, "bits">,
  credit: number,
): Finding | undefined {
  const offer = scene.source.length + scene.leftOut <= MAX_REPAIR_BYTES && { repair };
  return test(scene, { convert: REPAIRS[repair.id] }, { ...account, ...offer, tested: "With that undone" }, credit);
}
