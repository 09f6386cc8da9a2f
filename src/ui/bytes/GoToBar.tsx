import { X } from "lucide-react";
import { useState, type ReactNode, type SubmitEvent } from "react";
import { formatCount, formatOffset } from "../../data/wording.ts";
import { IconButton } from "../common/IconButton.tsx";
import { useStatus } from "../engine/client.ts";
import { selectBytes, useSelection } from "../state/selection.ts";
import { closeBytesTool } from "./close-tool.ts";

/** Decimal; hex with 0x, with a letter, or with leading zeros as the offset column has them; + and - count from the caret. */
function parseOffset(typed: string, caret: number): number | undefined {
  const [, sign, prefix, digits] = /^([+-]?)(0x)?([\da-f]+)$/i.exec(typed.replace(/[\s,_]/g, "")) ?? [];
  if (digits === undefined) return undefined;
  const value = parseInt(digits, prefix || /[a-f]|^0./i.test(digits) ? 16 : 10);
  return sign ? caret + (sign === "-" ? -value : value) : value;
}

export function GoToBar(): ReactNode {
  const [typed, setTyped] = useState("");
  const [error, setError] = useState<string>();

  function go(event: SubmitEvent): void {
    event.preventDefault();
    const { caret = 0, inside } = useSelection.getState();
    const last = (inside?.length ?? useStatus.getState().bytes) - 1;
    const offset = parseOffset(typed, caret);
    if (offset === undefined) return setError("Type a number, such as 124 or 0x7C.");
    if (offset < 0 || offset > last)
      return setError(
        `The offsets run from 0 to ${formatCount(Math.max(0, last))} (${formatOffset(Math.max(0, last))}).`,
      );
    void selectBytes(offset, offset + 1, offset, inside);
    closeBytesTool();
  }

  return (
    <form className="bytes-tool" onSubmit={go} onKeyDown={(event) => event.key === "Escape" && closeBytesTool()}>
      <input
        className="input mono"
        aria-label="Offset"
        aria-invalid={error !== undefined}
        placeholder="124, 0x7C or +16"
        autoFocus
        value={typed}
        onChange={(event) => {
          setTyped(event.target.value);
          setError(undefined);
        }}
      />
      <button className="button">Go</button>
      <span className="error bytes-tool-message" role="alert">
        {error}
      </span>
      <IconButton icon={X} label="Close" onClick={closeBytesTool} />
    </form>
  );
}
