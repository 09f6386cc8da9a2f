import { X } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "../common/IconButton.tsx";
import { Prose } from "../common/Prose.tsx";
import { dismiss, useNotices } from "../state/notices.ts";

export function Notices(): ReactNode {
  const notices = useNotices((state) => state.notices);
  return (
    <aside className="notices" aria-label="Notices" aria-live="polite">
      {notices.map(({ id, text, isError, action }) => (
        <div key={id} className={isError ? "notice is-error" : "notice"} role={isError ? "alert" : undefined}>
          <p>
            <Prose text={text} />
          </p>
          {action && (
            <button
              className="button small"
              onClick={() => {
                dismiss(id);
                action.run();
              }}
            >
              {action.label}
            </button>
          )}
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(id)} />
        </div>
      ))}
    </aside>
  );
}
