interface Algorithm {
  readonly bits: number;
  readonly initial: number;
  readonly finalXor: number;
  update(state: number, bytes: Uint8Array): number;
}

function crcTable(shift: (entry: number) => number, seed: (byte: number) => number): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    let entry = seed(byte);
    for (let bit = 0; bit < 8; bit++) entry = shift(entry);
    return entry;
  });
}

function lowBitFirstCrc(bits: number, polynomial: number, initial: number, finalXor: number): Algorithm {
  const table = crcTable((entry) => (entry & 1 ? (entry >>> 1) ^ polynomial : entry >>> 1), Number);
  function update(state: number, bytes: Uint8Array): number {
    for (let i = 0; i < bytes.length; i++) state = table[(state ^ bytes[i]) & 0xff] ^ (state >>> 8);
    return state;
  }
  return { bits, initial, finalXor, update };
}

function ccittCrc(initial: number): Algorithm {
  const table = crcTable(
    (entry) => (entry & 0x8000 ? (entry << 1) ^ 0x1021 : entry << 1) & 0xffff,
    (byte) => byte << 8,
  );
  function update(state: number, bytes: Uint8Array): number {
    for (let i = 0; i < bytes.length; i++) state = table[(state >> 8) ^ bytes[i]] ^ ((state << 8) & 0xffff);
    return state;
  }
  return { bits: 16, initial, finalXor: 0, update };
}

function updateAdler(state: number, bytes: Uint8Array): number {
  let low = state & 0xffff;
  let high = state >>> 16;
  for (let i = 0; i < bytes.length; i++) {
    low = (low + bytes[i]) % 65521;
    high = (high + low) % 65521;
  }
  return (high << 16) | low;
}

function byteFold(combine: (state: number, byte: number) => number): Algorithm {
  return { bits: 8, initial: 0, finalXor: 0, update: (state, bytes) => bytes.reduce(combine, state) };
}

const ALGORITHMS = {
  crc32: lowBitFirstCrc(32, 0xedb88320, -1, -1),
  crc32c: lowBitFirstCrc(32, 0x82f63b78, -1, -1),
  adler32: { bits: 32, initial: 1, finalXor: 0, update: updateAdler },
  "crc16-modbus": lowBitFirstCrc(16, 0xa001, 0xffff, 0),
  "crc16-ccitt-false": ccittCrc(0xffff),
  "crc16-xmodem": ccittCrc(0),
  sum8: byteFold((state, byte) => (state + byte) & 0xff),
  xor8: byteFold((state, byte) => state ^ byte),
} satisfies Record<string, Algorithm>;

export type ChecksumName = keyof typeof ALGORITHMS;
export const CHECKSUM_NAMES = Object.keys(ALGORITHMS) as ChecksumName[];

export const checksumBits = (name: ChecksumName): number => ALGORITHMS[name].bits;

/** Unsigned, as `java.util.zip.Checksum.getValue` gives it. `before` is the sum of the bytes that the chunks follow. */
export function checksum(name: ChecksumName, chunks: Iterable<Uint8Array>, before?: number): number {
  const algorithm = ALGORITHMS[name];
  let state = before === undefined ? algorithm.initial : before ^ algorithm.finalXor;
  for (const chunk of chunks) state = algorithm.update(state, chunk);
  return (state ^ algorithm.finalXor) >>> 0;
}
