import { viewOf } from "./bytes.js";

let tables: Int32Array | undefined;

/** Table t, at offset 256 t, is the CRC of one byte followed by t zeros. */
function crcTables(): Int32Array {
  const table = new Int32Array(8 * 256);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    table[byte] = crc;
  }
  for (let k = 256; k < table.length; k++) table[k] = (table[k - 256] >>> 8) ^ table[table[k - 256] & 255];
  return table;
}

/** The CRC-32 of zip, eight bytes at a time. Pass the previous value to go on from earlier bytes. */
export function crc32(bytes: Uint8Array, previous = 0): number {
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
