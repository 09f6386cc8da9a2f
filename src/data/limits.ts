/** The engine's bounds on hostile input. docs/limits.md gives the reason for each. */
export const LIMITS = {
  layoutBytes: 4 * 2 ** 20,
  layoutDepth: 64,
  expressionLength: 2000,
  typeDepth: 600,
  /** Steps that consume no bytes: this many, plus `idleStepsPerByte` for each byte read. */
  idleSteps: 1_000_000,
  idleStepsPerByte: 64,
  decompressedBytes: 64 * 2 ** 20,
  textBytes: 64 * 2 ** 20,
  /** Values inside one group or array that an expression names as a whole. */
  capturedValues: 5_000_000,
  keptProblems: 10_000,
} as const;
