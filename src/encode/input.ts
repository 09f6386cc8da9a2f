import type { Shape } from "../layout/layout.ts";
import type { Bytes } from "../layout/value.ts";

// The encoder's input is JSON as `decode` prints it. An edit mixes in the classes below.

/** What was read from a stream, with the bytes that the value alone would not bring back. */
export class Kept {
  constructor(
    readonly value: unknown,
    readonly parts: {
      /** The reader that gave a single value, and its bytes. */
      readonly shape?: Shape;
      readonly wire?: Bytes;
      /** The end of its extent, which no field read. */
      readonly leftover?: Bytes;
      /** The whole field with its delimiter and padding, as it stands in the stream; absent once it is edited. */
      readonly whole?: Bytes;
    },
  ) {}
}

/** The value that the user set, which is never worked out again. */
export class Pinned {
  constructor(
    readonly value: unknown,
    /** The bytes that it replaces. */
    readonly was?: Bytes,
  ) {}
}

/** Stands for all frames: those before and after the change stay bytes that nobody reads. */
export class FrameWindow {
  constructor(
    readonly before: Bytes,
    /** The index of the first frame that is removed or added. */
    readonly index: number,
    readonly removed: readonly unknown[],
    readonly added: readonly unknown[],
    readonly after: Bytes,
    /** What the count of the frames came to before the change, where they have one. */
    readonly count = 0,
  ) {}
}

export function plainValue(input: unknown): unknown {
  return input instanceof Kept || input instanceof Pinned ? input.value : input;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  return [Object.prototype, null].includes(Object.getPrototypeOf(value));
}
