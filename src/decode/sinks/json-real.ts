import { realToJson, shortestFloat } from "../../data/numbers.ts";
import type { OutputBuffer } from "./output-buffer.ts";

const POWERS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];
/** Below this, JavaScript writes an exponent. */
const SMALLEST_PLAIN = 1e-6;
const DOUBLE_PLACES = 6;

function writeDecimal(out: OutputBuffer, negative: boolean, scaled: number, places: number): void {
  out.reserve(21);
  if (negative) out.bytes[out.used++] = 0x2d;
  const whole = Math.floor(scaled / POWERS[places]);
  const fraction = (scaled - whole * POWERS[places]) | 0;
  out.digits(whole | 0, 1);
  if (fraction === 0) return;
  out.bytes[out.used++] = 0x2e;
  out.digits(fraction, places);
  while (out.bytes[out.used - 1] === 0x30) out.used--;
}

/**
 * Writes what `realToJson` and `shortestFloat` give. Most numbers in a protocol are short decimals, which arithmetic
 * finds many times faster than a conversion to text: no two decimals of up to 15 digits are the same double, and a
 * float times 10^9 is exact.
 */
export function writeReal(out: OutputBuffer, value: number, isFloat: boolean): void {
  const size = Math.abs(value);
  if (size >= SMALLEST_PLAIN && isFloat && size < 2 ** 24) {
    for (let places = 0; places < POWERS.length; places++) {
      const scaled = Math.round(size * POWERS[places]);
      if (Math.fround(scaled / POWERS[places]) === size) return writeDecimal(out, value < 0, scaled, places);
    }
  } else if (size >= SMALLEST_PLAIN && !isFloat && size < 1e9) {
    const scaled = Math.round(size * POWERS[DOUBLE_PLACES]);
    if (scaled / POWERS[DOUBLE_PLACES] === size) return writeDecimal(out, value < 0, scaled, DOUBLE_PLACES);
  }
  const json = realToJson(isFloat ? shortestFloat(value) : value);
  out.ascii(typeof json === "string" ? `"${json}"` : String(json));
}
