import { notify, notifyError } from "../state/notices.ts";

/** `what` starts the sentence "… copied." */
export async function copyText(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    notify(`${what} copied.`);
  } catch {
    notifyError("The browser did not allow access to the clipboard.");
  }
}
