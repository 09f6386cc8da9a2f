import { encodeModifiedUtf8 } from "../../data/modified-utf8.ts";
import { layoutOf } from "../decoding.ts";
import { join, number } from "../pcap.ts";

export const sized = (bytes, width = 4, little = false) => join(number(width, bytes.length, little), bytes);
export const utf = (text, little = false) => sized(encodeModifiedUtf8(text), 2, little);

/** `refused` gives, for each target that cannot express it, the words that say why. `lossy` ones write other bytes. */
export const sample = (name, fields, parts, { refused = {}, lossy = false, ...more } = {}) => ({
  name,
  layout: layoutOf({ fields, ...more }),
  bytes: join(...parts),
  refused,
  lossy,
});
