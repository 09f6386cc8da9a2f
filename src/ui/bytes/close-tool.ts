import { usePanels } from "../state/panels.ts";

/** Closes the bar above the bytes and hands the keyboard back to them. */
export function closeBytesTool(): void {
  usePanels.setState({ bytesTool: undefined });
  document.querySelector<HTMLElement>(".hex-grid")?.focus();
}
