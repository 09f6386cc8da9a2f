import { toHex } from "../../data/bytes.ts";
import { stringOfUnits } from "../../data/charsets.ts";
import { formatCount, plural } from "../../data/wording.ts";
import { copyText } from "../common/clipboard.ts";
import { download, fileStem } from "../common/download.ts";
import { notifyError } from "../state/notices.ts";
import { useSelection, viewService, type Selection } from "../state/selection.ts";

const MOST_COPIED_BYTES = 2 ** 22;

function javaArray(bytes: Uint8Array): string {
  const literals = Array.from(
    bytes,
    (byte) => `${byte > 0x7f ? "(byte) " : ""}0x${byte.toString(16).toUpperCase().padStart(2, "0")}`,
  );
  return `new byte[] {${literals.join(", ")}}`;
}

export const COPY_FORMS = {
  hex: (bytes: Uint8Array): string => toHex(bytes, " "),
  Base64: (bytes: Uint8Array): string => btoa(stringOfUnits(bytes)),
  "a Java array": javaArray,
};

export async function copySelection(form: keyof typeof COPY_FORMS): Promise<void> {
  const selection = useSelection.getState();
  const { range, inside } = selection;
  if (!range) return;
  const length = range.end - range.start;
  if (length > MOST_COPIED_BYTES) {
    return notifyError(
      `${plural(length, "byte")} are more than the ${formatCount(MOST_COPIED_BYTES)} that can be copied.`,
      { label: "Save to a file", run: () => saveBytes(selection) },
    );
  }
  const bytes = await viewService.bytes(range.start, range.end, inside).catch(notifyError);
  if (bytes) await copyText(COPY_FORMS[form](bytes), plural(bytes.length, "byte"));
}

export async function saveBytes(
  { range, inside, path }: Pick<Selection, "range" | "inside" | "path">,
  extension = "bin",
): Promise<void> {
  const blob = range && (await viewService.blob(range.start, range.end, inside).catch(notifyError));
  if (blob) download(blob, `${fileStem(path?.replaceAll(".", "-"), "bytes")}.${extension}`);
}
