import { useEffect, useState, type ReactNode } from "react";
import { formatSize } from "../../data/wording.ts";
import type { Payload } from "../../decode/detail/tree-row.ts";
import { ON_EDIT, useQuery } from "../engine/use-query.ts";
import { viewService } from "../state/selection.ts";

const MOST_PICTURE_BYTES = 2 ** 25;

interface Props {
  readonly payload: Payload;
  readonly name: string;
}

export function Picture({ payload: { start, end, inside, picture }, name }: Props): ReactNode {
  const fits = end - start <= MOST_PICTURE_BYTES;
  const bytes = useQuery(viewService.bytes, fits ? [start, end, inside] : undefined, ON_EDIT);
  const [address, setAddress] = useState<string>();
  const [broken, setBroken] = useState<string>();
  useEffect(() => {
    if (!bytes) return;
    const made = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: `image/${picture}` }));
    setAddress(made);
    return () => URL.revokeObjectURL(made);
  }, [bytes, picture]);
  if (!fits)
    return <p className="value-doc muted">A picture of more than {formatSize(MOST_PICTURE_BYTES)} is not shown.</p>;
  if (!address) return null;
  if (broken === address)
    return (
      <p className="value-doc muted">This starts as a {picture?.toUpperCase()}, but the browser cannot draw it.</p>
    );
  return (
    <img className="value-picture" src={address} alt={`The picture in ${name}`} onError={() => setBroken(address)} />
  );
}
