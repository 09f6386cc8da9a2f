import { useEffect, useState, type ReactNode } from "react";
import type { Payload } from "../../decode/detail/tree-row.ts";
import { ON_EDIT, useQuery } from "../engine/use-query.ts";
import { viewService } from "../state/selection.ts";

const MOST_PICTURE_BYTES = 2 ** 25;

export function Picture({
  payload: { start, end, inside, picture },
  name,
}: {
  readonly payload: Payload;
  readonly name: string;
}): ReactNode {
  const bytes = useQuery(
    viewService.bytes,
    end - start <= MOST_PICTURE_BYTES ? [start, end, inside] : undefined,
    ON_EDIT,
  );
  const [address, setAddress] = useState<string>();
  useEffect(() => {
    if (!bytes) return;
    const made = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: `image/${picture}` }));
    setAddress(made);
    return () => URL.revokeObjectURL(made);
  }, [bytes, picture]);
  return (
    address && (
      <img
        className="value-picture"
        src={address}
        alt={`The picture in ${name}`}
        onError={() => setAddress(undefined)}
      />
    )
  );
}
