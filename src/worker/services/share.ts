import { readBundle, writeBundleHead } from "../../layout/sharing/bundle.ts";
import { checkSnapshot, checkVersion } from "../../layout/sharing/check-snapshot.ts";
import { readLink, writeLink } from "../../layout/sharing/link.ts";
import type { Snapshot } from "../../layout/sharing/snapshot.ts";
import { blobSource } from "../blob-source.ts";
import type { Session } from "../session.ts";

/** A snapshot with the bytes of its capture, where it has one. */
export interface Parcel {
  readonly snapshot: Snapshot;
  readonly blob?: Blob;
}

const blobOf = (...parts: (Uint8Array | Blob)[]): Blob => new Blob(parts as BlobPart[]);

/** The fragment; undefined when it is too much for one. */
export function link(_session: Session, { snapshot, blob }: Parcel): string | undefined {
  return writeLink(snapshot, blob && blobSource(blob, "The capture").read(0, blob.size));
}

export function bundle(_session: Session, { snapshot, blob = blobOf() }: Parcel): Blob {
  return blobOf(writeBundleHead(snapshot), blob);
}

export function openLink(_session: Session, text: string): Parcel {
  const { snapshot, capture } = readLink(text);
  return { snapshot, blob: snapshot.capture && blobOf(capture) };
}

export function openBundle(_session: Session, file: Blob, name: string): Parcel {
  const { snapshot, captureStart } = readBundle(blobSource(file, name), name);
  return { snapshot, blob: snapshot.capture && file.slice(captureStart) };
}

/** Another release may have written what is stored. `what` starts each message. */
export function checkStored(_session: Session, stored: { readonly version: unknown }, what: string): Snapshot {
  checkVersion(stored.version, what);
  return checkSnapshot(stored, what);
}
