/** What every `ObjectOutputStream` writes first: its magic number and version. */
export const STREAM_HEADER = Uint8Array.of(0xac, 0xed, 0x00, 0x05);
