import { host } from "../engine/host.js";
import { viewOf } from "./bytes.js";

/** With its bits reversed, as in all that follows: the highest bit stands for 1, and the lowest for x³¹. */
const POLYNOMIAL = 0xedb88320;
/** From here on, the host's own CRC is worth loading. */
const MANY_BYTES = 4096;

let tables: Int32Array | undefined;

const timesX = (a: number): number => (a >>> 1) ^ (a & 1 ? POLYNOMIAL : 0);

/** Table t, at offset 256 t, is the CRC of one byte followed by t zeros. */
function crcTables(): Int32Array {
  const table = new Int32Array(8 * 256);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = timesX(crc);
    table[byte] = crc;
  }
  for (let k = 256; k < table.length; k++) table[k] = (table[k - 256] >>> 8) ^ table[table[k - 256] & 255];
  return table;
}

/** The CRC-32 of zip, eight bytes at a time. Pass the previous value to go on from earlier bytes. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  const native = bytes.length >= MANY_BYTES && host.crc32?.();
  if (native) return native(bytes, previous);
  const table = (tables ??= crcTables());
  const view = viewOf(bytes);
  const whole = bytes.length - (bytes.length % 8);
  let crc = ~previous;
  for (let k = 0; k < whole; k += 8) {
    const low = crc ^ view.getInt32(k, true);
    const high = view.getInt32(k + 4, true);
    crc =
      table[1792 + (low & 255)] ^
      table[1536 + ((low >>> 8) & 255)] ^
      table[1280 + ((low >>> 16) & 255)] ^
      table[1024 + (low >>> 24)] ^
      table[768 + (high & 255)] ^
      table[512 + ((high >>> 8) & 255)] ^
      table[256 + ((high >>> 16) & 255)] ^
      table[high >>> 24];
  }
  for (let k = whole; k < bytes.length; k++) crc = (crc >>> 8) ^ table[(crc ^ bytes[k]) & 255];
  return ~crc >>> 0;
}

/** Of two polynomials, modulo that of the CRC. */
function product(a: number, b: number): number {
  let sum = 0;
  for (; a !== 0; a <<= 1, b = timesX(b)) if (a >>> 31) sum ^= b;
  return sum;
}

/** The CRC-32 of two runs of bytes together, from that of each and the length of the second. */
export function joinedCrc32(first: number, second: number, length: number): number {
  // Each byte that follows multiplies the first by x⁸.
  for (let power = 1 << 23; length > 0; length = Math.floor(length / 2), power = product(power, power)) {
    if (length % 2 === 1) first = product(first, power);
  }
  return (first ^ second) >>> 0;
}

/** The Adler-32 of zlib. */
export function adler32(bytes: Uint8Array, previous = 1): number {
  let [low, high] = [previous & 0xffff, previous >>> 16];
  for (let start = 0; start < bytes.length; start += 2048) {
    for (let k = start, end = Math.min(start + 2048, bytes.length); k < end; k++) high += low += bytes[k];
    low %= 65521;
    high %= 65521;
  }
  return high * 0x10000 + low;
}
