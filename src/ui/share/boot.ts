import { openServed } from "../state/intake.ts";
import { notifyError } from "../state/notices.ts";

/** Opens what the address asks for. */
export async function boot(): Promise<void> {
  if (new URLSearchParams(location.search).has("opened")) await openServed().catch(notifyError);
}
