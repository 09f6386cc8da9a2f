// A link's fragment is `#share=VERSION.LENGTH.DATA`. DATA is a bundle, compressed with zlib, in Base64 for URLs, and
// LENGTH counts its characters: that tells a cut-off link from a damaged one, and sheds a sentence's full stop.
import { memorySource } from "../../data/byte-source.ts";
import { concatBytes } from "../../data/bytes.ts";
import { compress, decompress } from "../../data/compression.ts";
import { InputError } from "../../data/input-error.ts";
import { formatSize, plural } from "../../data/wording.ts";
import { readBundle, writeBundleHead } from "./bundle.ts";
import { checkVersion, damaged } from "./check-snapshot.ts";
import { LINK_PREFIX, MOST_LINK_BYTES, SNAPSHOT_VERSION, type Snapshot } from "./snapshot.ts";

const WHAT = "This link";
const ASK_AGAIN = "Copy all of it, or ask for it as a file.";

/** The fragment, with its `#`. Undefined when it would unpack to more than a link may. */
export function writeLink(snapshot: Snapshot, capture: Uint8Array = new Uint8Array()): string | undefined {
  const bundle = concatBytes([writeBundleHead(snapshot), capture]);
  if (bundle.length > MOST_LINK_BYTES) return undefined;
  const binary = Array.from(compress("zlib", bundle), (byte) => String.fromCharCode(byte)).join("");
  const data = btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `${LINK_PREFIX}${SNAPSHOT_VERSION}.${data.length}.${data}`;
}

function unpack(data: string): Uint8Array {
  const changed = damaged(WHAT, "some of its characters were changed on the way");
  if (/[^\w-]/.test(data) || data.length % 4 === 1) throw changed;
  const binary = atob(data.replaceAll("-", "+").replaceAll("_", "/"));
  const packed = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  const { bytes, fault } = decompress("zlib", packed, MOST_LINK_BYTES);
  if (fault?.kind === "too-large")
    throw new InputError(`${WHAT} unpacks to more than the limit of ${formatSize(MOST_LINK_BYTES)}.`);
  if (fault) throw changed;
  return bytes;
}

/** Takes a whole link or its fragment, also one that a mail program has wrapped or quoted. */
export function readLink(link: string): { snapshot: Snapshot; capture: Uint8Array } {
  const at = link.indexOf(LINK_PREFIX);
  if (at < 0) throw damaged(WHAT, `it has no ${LINK_PREFIX}`);
  const text = link.slice(at + LINK_PREFIX.length).replace(/[\s>\u00ad\u200b]|%(20|0[9AD]|3E)/gi, "");
  if (/^\d+\./.test(text)) checkVersion(parseInt(text, 10), WHAT);
  if (/^\d*(\.\d*)?$/.test(text)) throw new InputError(`${WHAT} is cut off. ${ASK_AGAIN}`);
  const [head, length] = /^\d+\.(\d{1,9})\./.exec(text) ?? [];
  if (head === undefined) throw damaged(WHAT, "it does not start with a version and a length");
  const data = text.slice(head.length, head.length + Number(length));
  if (data.length < Number(length))
    throw new InputError(
      `${WHAT} is cut off: it lacks ${plural(Number(length) - data.length, "character")}. ${ASK_AGAIN}`,
    );
  const bundle = unpack(data);
  const { snapshot, captureStart } = readBundle(memorySource(bundle), WHAT);
  return { snapshot, capture: bundle.subarray(captureStart) };
}
