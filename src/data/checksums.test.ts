import { expect, it } from "vitest";
import { checksum, CHECKSUM_NAMES } from "./checksums.ts";

/** The customary check value of each: its sum of "123456789". */
const CHECK_VALUES = {
  crc32: 0xcbf43926,
  crc32c: 0xe3069283,
  adler32: 0x091e01de,
  "crc16-modbus": 0x4b37,
  "crc16-ccitt-false": 0x29b1,
  "crc16-xmodem": 0x31c3,
  sum8: 0xdd,
  xor8: 0x31,
};

it.each(CHECKSUM_NAMES)("%s gives its check value across chunks", (name) => {
  expect(checksum(name, [Buffer.from("1234"), Buffer.from("56789")])).toBe(CHECK_VALUES[name]);
});
