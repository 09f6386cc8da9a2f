// Loaded before a measured program. At its exit, writes its peak resident bytes to descriptor 3.
import { existsSync, readFileSync, writeSync } from "node:fs";

const STATUS = "/proc/self/status";

process.on("exit", () => {
  // On Linux, maxRSS starts from the size of the parent process.
  const own = existsSync(STATUS) && /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))?.[1];
  writeSync(3, String(1024 * (own || process.resourceUsage().maxRSS)));
});
