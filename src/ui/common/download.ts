const KEEP_MS = 60_000;

export function download(content: Blob | string, fileName: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(typeof content === "string" ? new Blob([content]) : content);
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MS);
}

/** A name from a layout or capture, without its extension and fit to start a file name. */
export function fileStem(name: string | undefined, otherwise: string): string {
  const stem = (name ?? "").replace(/\.\w{1,6}$/, "").replace(/[^\p{L}\p{N}]+/gu, "-");
  return stem.replace(/^-|-$/g, "").slice(0, 60).toLowerCase() || otherwise;
}
