import { Inflate } from "fflate";
import { chunksOf, damaged, type ByteSource } from "./bytes.js";

/** Deflate cannot shrink data by more than this, so a larger claim is false. */
export const LARGEST_RATIO = 1032;

/** Inflates a range on demand. Small input pieces bound each output piece, whatever the ratio. */
export function* inflated(source: ByteSource, offset: number, length: number): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const stream = new Inflate((piece) => void ready.push(piece));
  let left = length;
  for (const chunk of chunksOf(source, offset, length, 2 ** 15)) {
    try {
      stream.push(chunk, (left -= chunk.length) === 0);
    } catch {
      throw damaged(source.name, "its compressed data is not valid");
    }
    yield* ready.splice(0);
  }
}

/** Passes the pieces on, and compares their checksum at the end. */
export function* verified(
  name: string,
  chunks: Iterable<Uint8Array>,
  checksum: (bytes: Uint8Array, previous?: number) => number,
  expected: number,
): Generator<Uint8Array> {
  let sum: number | undefined;
  for (const chunk of chunks) {
    sum = checksum(chunk, sum);
    yield chunk;
  }
  if (sum !== expected) throw damaged(name, "a checksum does not match");
}
