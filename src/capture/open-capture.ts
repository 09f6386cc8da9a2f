import type { ByteSource } from "../data/byte-source.ts";
import { InputError } from "../data/input-error.ts";
import { quote } from "../data/wording.ts";
import type { Work } from "../data/work.ts";
import type { Capture } from "./capture.ts";

/** The values of `--input`. */
export const INPUT_FORMS: readonly string[] = ["raw"];

export interface OpenOptions {
  /** The text was pasted, so it is much more likely a dump than a capture of a text protocol. */
  readonly pasted?: boolean;
}

export function* openCapture(source: ByteSource, form?: string, _options: OpenOptions = {}): Work<Capture> {
  if (form !== undefined && !INPUT_FORMS.includes(form)) {
    throw new InputError(`There is no input form ${quote(form)}. The forms are ${INPUT_FORMS.join(", ")}.`);
  }
  yield 0;
  return {
    reading: { form: "raw", label: "raw bytes" },
    alternatives: [],
    notices: [],
    streams: [{ id: 0, protocol: "bytes", from: "", to: "", bytes: source.length, missing: 0, open: () => source }],
  };
}
