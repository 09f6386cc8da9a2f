import { useCallback, useEffect, useState } from "react";
import { storageFault } from "./database.ts";

/** What `read` gives. It is read again when the user comes back from another tab, and on `refresh`. */
export function useStored<Value>(read: () => Promise<Value>): {
  value?: Value;
  fault?: string;
  refresh(): Promise<void>;
} {
  const [found, setFound] = useState<{ value?: Value; fault?: string }>({});
  const refresh = useCallback(
    () =>
      read().then(
        (value) => setFound({ value }),
        (error: unknown) => setFound({ fault: storageFault(error) }),
      ),
    [read],
  );
  useEffect(() => {
    void refresh();
    addEventListener("focus", refresh);
    return () => removeEventListener("focus", refresh);
  }, [refresh]);
  return { ...found, refresh };
}
