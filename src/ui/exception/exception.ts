import { lazy } from "react";
import { create } from "zustand";
import { service } from "../engine/client.ts";
import { openDialog } from "../state/panels.ts";

export const explainService = service<typeof import("../../worker/services/exception.ts")>("exception");

const ExceptionDialog = lazy(async () => ({ default: (await import("./ExceptionDialog.tsx")).ExceptionDialog }));

export const useException = create<{ text: string }>(() => ({ text: "" }));

export function showException(text: string): void {
  useException.setState({ text });
  openDialog(ExceptionDialog);
}
