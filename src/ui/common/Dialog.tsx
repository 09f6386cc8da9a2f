import { X } from "lucide-react";
import { useEffect, useId, useRef, type ReactNode } from "react";
import { closeDialog } from "../state/panels.ts";
import { IconButton } from "./IconButton.tsx";

interface Props {
  readonly title: string;
  readonly wide?: boolean;
  readonly children: ReactNode;
}

/** A modal dialog, shown by `openDialog`. Focus starts on the element that has `data-autofocus`, if any. */
export function Dialog({ title, wide, children }: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    dialog.current?.querySelector<HTMLElement>("[data-autofocus]")?.focus();
    return () => {
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return (
    <dialog
      ref={dialog}
      className={wide ? "dialog wide" : "dialog"}
      aria-labelledby={titleId}
      closedby="any"
      onClose={closeDialog}
    >
      <div className="dialog-header">
        <h2 id={titleId}>{title}</h2>
        <IconButton icon={X} label="Close" onClick={closeDialog} />
      </div>
      <div className="dialog-body column">{children}</div>
    </dialog>
  );
}
