import { lazy } from "react";
import { openDialog } from "../state/panels.ts";

const MyLayoutsDialog = lazy(async () => ({ default: (await import("./MyLayoutsDialog.tsx")).MyLayoutsDialog }));

export const showMyLayouts = (): void => openDialog(MyLayoutsDialog);
