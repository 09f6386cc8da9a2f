import { inert } from "../../data/wording.ts";
import type { StreamInfo } from "../../worker/services/capture.ts";

/** Empty for the only stream of a plain file. Between two ports of one host, the host is left out. */
export function streamLabel({ from, to }: StreamInfo): string {
  const host = (endpoint: string): string => endpoint.replace(/:\d+$/, "");
  const ends =
    to && host(from) === host(to) ? [from, to].map((endpoint) => endpoint.slice(host(from).length)) : [from, to];
  return inert(ends.filter(Boolean).join(" → "));
}
