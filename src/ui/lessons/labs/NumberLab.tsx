import { useState, type ReactNode } from "react";
import { messageOf } from "../../../data/input-error.ts";
import { formatCount } from "../../../data/wording.ts";
import { parseLong, writeNumber } from "../../../lessons/labs/numbers.ts";
import { Bytes, tintOf } from "../Bytes.tsx";
import { LabTable, ReadBack } from "./LabTable.tsx";

const PRESETS = ["5", "200", "40000", "-2", "3000000000"];

export function NumberLab(): ReactNode {
  // The table keeps the last number that could be read, so that it does not jump while one is typed.
  const [{ typed, value, fault }, setState] = useState({ typed: "40000", value: 40000n, fault: "" });
  function type(text: string): void {
    try {
      setState({ typed: text, value: parseLong(text), fault: "" });
    } catch (error) {
      setState({ typed: text, value, fault: messageOf(error) });
    }
  }
  const readBack = (got: bigint): ReactNode => <ReadBack same={got === value} text={formatCount(got)} />;
  return (
    <div className="course-panel">
      <div className="row">
        <label className="row mono">
          n =
          <input
            className="input"
            aria-invalid={fault !== ""}
            maxLength={30}
            value={typed}
            onChange={({ target }) => type(target.value)}
          />
        </label>
        {PRESETS.map((preset) => (
          <button key={preset} className="button" aria-pressed={typed === preset} onClick={() => type(preset)}>
            {formatCount(BigInt(preset))}
          </button>
        ))}
        <span role="status" className="error">
          {fault}
        </span>
      </div>
      <LabTable
        headings={["Call", "Bytes", "Read signed", "Read unsigned", "Read little-endian"]}
        rows={writeNumber(value).map(({ call, bytes, signed, unsigned, littleEndian }) => [
          <code>{call}(n)</code>,
          <Bytes bytes={bytes} tint={tintOf(0)} />,
          ...[signed, unsigned, littleEndian].map(readBack),
        ])}
      />
    </div>
  );
}
