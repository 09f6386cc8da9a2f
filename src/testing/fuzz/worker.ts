import { parentPort, workerData } from "node:worker_threads";
import { InputError } from "../../data/input-error.ts";
import { seededRandom } from "../random-protocol.ts";
import { TARGETS } from "./targets.ts";

const asHex = (_, value) => (value?.bytes ? { ...value, bytes: Buffer.from(value.bytes).toString("hex") } : value);
const names = workerData.only ? [workerData.only] : Object.keys(TARGETS);

// The input is told first, since a hang or a full heap leaves no chance to tell it afterwards.
for (let seed = workerData.from; seed < workerData.to; seed++) {
  const target = names[seed % names.length];
  const input = TARGETS[target].make(seededRandom(seed));
  parentPort.postMessage({ started: { seed, target, input: JSON.stringify(input, asHex) } });
  try {
    TARGETS[target].feed(input);
    parentPort.postMessage({ outcome: "accepted" });
  } catch (error) {
    const isRefusal = error instanceof InputError && !/call stack|of undefined|is not a function/.test(error.message);
    parentPort.postMessage(isRefusal ? { outcome: "refused" } : { failure: String(error?.stack ?? error) });
  }
}
