import { useMemo, useState, type ReactNode } from "react";
import { CHAT } from "../../../lessons/course/framing.ts";
import { utf8 } from "../../../lessons/notation.ts";
import type { Cuts } from "../../../lessons/simulator/cuts.ts";
import { RECEIVERS } from "../../../lessons/simulator/readers.ts";
import { transmit } from "../../../lessons/simulator/senders.ts";
import { simulate } from "../../../lessons/simulator/simulate.ts";
import { Lanes } from "./Lanes.tsx";
import { CuttingHelp } from "./Simulator.tsx";

const READER = RECEIVERS["one-read"];
const SENT = transmit(READER.sender, CHAT.map(utf8));

/** The whole course in one picture, for its front page. */
export function Teaser(): ReactNode {
  const [cuts, setCuts] = useState<Cuts>([3, 12]);
  const { reads } = useMemo(() => simulate(READER, SENT, cuts, true), [cuts]);
  return (
    <div className="course-panel simulator">
      <Lanes sent={SENT} cuts={cuts} onCuts={setCuts} reads={reads} arrived={SENT.bytes.length} />
      <CuttingHelp />
    </div>
  );
}
