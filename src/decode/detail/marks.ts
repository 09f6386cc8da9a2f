/** The colour of bytes that only frame others, such as a delimiter. Fields have 1 to 8, unread bytes 0. */
export const FRAMING_COLOUR = 9;

/** Bits of `Painted.marks`. */
export const Mark = {
  fieldStart: 1,
  frameStart: 2,
  error: 4,
  warning: 8,
  skipped: 16,
  segmentStart: 32,
  gapBefore: 64,
} as const;

/** A range of bytes as the hex view shows it, with one colour and one set of marks for each. */
export interface Painted {
  readonly from: number;
  readonly bytes: Uint8Array;
  readonly colours: Uint8Array;
  readonly marks: Uint8Array;
}
