/** Bounds on hostile object streams. docs/serialization.md gives the reason for each. */
export const OBJECT_LIMITS = {
  depth: 250_000,
  superclasses: 256,
  nameBytes: 2048,
  handles: 50_000_000,
  keptValues: 5_000_000,
  /** Further readings of a stream in search of where `writeObject` methods put their fields. */
  retries: 64,
  /** Those readings may cover this many bytes, plus `retryBytesPerByte` for each byte of the stream. */
  retryBytes: 16 * 2 ** 20,
  retryBytesPerByte: 8,
} as const;
