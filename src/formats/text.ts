import { InputError } from "../problem/errors.js";

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length >> 2 }, (_, k) => {
    const code = view.getUint32(4 * k, littleEndian);
    return String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
  }).join("");
}

function decode(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  // Without a byte-order mark, the zeros around the first character, which is ASCII, show the encoding.
  const markedLittle = a === 0xff && b === 0xfe;
  if ((markedLittle || (a > 0 && b === 0)) && c === 0 && d === 0) return decodeUtf32(bytes, true);
  if (a === 0 && b === 0 && d > 0) return decodeUtf32(bytes, false);
  if (markedLittle || (a > 0 && b === 0)) return new TextDecoder("utf-16le").decode(bytes);
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0)) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder().decode(bytes);
}

/**
 * The text of a file in UTF-8, UTF-16 or UTF-32, with `\n` line ends. Bytes from a legacy code page become U+FFFD:
 * that is harmless in a comment, and the caller must refuse it anywhere else.
 */
export function decodeText(bytes: Uint8Array, name: string): string {
  const decoded = decode(bytes);
  let end = decoded.length;
  while (decoded[end - 1] === "\0" || decoded[end - 1] === "\x1a") end--;
  const text = decoded.slice(0, end).replace(/^\ufeff+/, "");
  if (text.includes("\0")) throw new InputError(`${name} is not a text file. A problem file is TOML or JSON.`);
  return text.replace(/\r\r\n|\r\n?/g, "\n");
}
