import { InputError } from "../data/input-error.ts";
import { allShapes, framesIndex, type Layout } from "../layout/layout.ts";
import { Bytes } from "../layout/value.ts";
import { valueOf, type Cell } from "./cell.ts";
import { FrameWindow } from "./input.ts";
import type { EncodeOptions } from "./pass.ts";
import { toJson } from "./scalars.ts";
import { settle } from "./settle.ts";

export type { EncodeOptions };

/**
 * The reverse of decoding: `values` is what `decode` prints. Throws an InputError that starts with the path of the first
 * value that is missing, does not fit or disagrees with another.
 */
export function encodeValues(
  layout: Layout,
  values: unknown,
  options: EncodeOptions & { notify?(notice: string): void } = {},
): Uint8Array {
  // Lengths and checksums that were given for another compressor's bytes cannot be expected to hold.
  const recompute = options.recompute || allShapes(layout).some(([, shape]) => shape.decompress);
  const { out, notices } = settle(layout, values, { ...options, recompute });
  for (const notice of notices) options.notify?.(notice);
  return out.toBytes();
}

function jsonOfGroup({ members }: Cell): Record<string, unknown> {
  const entries = [...(members ?? [])].map(([name, member]) => [name, jsonOf(member)]);
  return Object.fromEntries(entries.filter(([, json]) => json !== undefined));
}

function jsonOf(cell: Cell): unknown {
  if (cell.elements) return cell.elements.map(jsonOf).filter((element) => element !== undefined);
  if (cell.members) return jsonOfGroup(cell);
  const value = valueOf(cell);
  return value === undefined ? undefined : toJson(cell.shape, value);
}

/** Values that the layout can write, to start a message from: blank ones, one frame, and right lengths and checksums. */
export function defaultValues(layout: Layout): Record<string, unknown> {
  return jsonOfGroup(settle(layout, {}, { fill: true }).root);
}

export interface FrameContext extends EncodeOptions {
  /** The values of the fields before the frames. */
  readonly header?: Record<string, unknown>;
  /** For `index()`. */
  readonly index?: number;
  /** Where the frame starts in its stream, for `position()`; straight behind the header when absent. */
  readonly offset?: number;
}

/** The bytes of one frame alone. */
export function encodeFrame(layout: Layout, frame: unknown, context: FrameContext = {}): Uint8Array {
  const at = framesIndex(layout);
  if (at < 0) throw new InputError("The layout has no frames, since no top-level field repeats.");
  const { header, index = 0, offset = 0 } = context;
  // Only the frame is wanted, so the count of all frames is nothing to keep right.
  const single = { ...layout.fields[at], repeat: true, repeatUntil: undefined, countsAs: undefined, if: undefined };
  const fields = layout.fields.slice(0, at).map((field) => ({ ...field, checksum: undefined }));
  const { out, root } = settle({ ...layout, fields }, header, { fill: true });
  const headerBytes = out.length;
  const start = Math.max(offset, headerBytes);
  const unread = (length: number): Bytes => new Bytes({ length, read: () => new Uint8Array() }, 0, length);
  const window = new FrameWindow(unread(start - headerBytes), index, [], [frame], unread(0));
  return settle(
    { ...layout, fields: [...fields, single] },
    { ...jsonOfGroup(root), [single.name]: window },
    context,
  ).out.toBytes(start);
}
