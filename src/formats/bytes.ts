/** Reading and writing files in pieces, so that a file may be larger than any one buffer. */
import { InputError } from "../common/errors.js";

/** A file open for reading. `name` is how messages refer to it. */
export interface ByteSource {
  name: string;
  size: number;
  /** Callers stay within `size`. */
  read(offset: number, length: number): Uint8Array;
}

/** Writes bytes at a position. The bytes may be kept: they are not reused. */
export type ByteSink = (bytes: Uint8Array, position: number) => Promise<void> | void;

export const CHUNK_BYTES = 2 ** 22;

/** Runs a writer and returns the whole file. */
export async function toBytes(write: (sink: ByteSink) => Promise<unknown>): Promise<Uint8Array<ArrayBuffer>> {
  const pieces: [Uint8Array, number][] = [];
  await write((bytes, position) => void pieces.push([bytes, position]));
  const file = new Uint8Array(pieces.reduce((size, [bytes, position]) => Math.max(size, position + bytes.length), 0));
  for (const [bytes, position] of pieces) file.set(bytes, position);
  return file;
}

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** Views that are small enough for one call into the system. */
export function* piecesOf(numbers: Float64Array): Generator<Uint8Array> {
  for (let at = 0; at < numbers.length; at += CHUNK_BYTES / 8)
    yield bytesOf(numbers.subarray(at, at + CHUNK_BYTES / 8));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Lays out a record: each field is bytes, or a little-endian unsigned integer as `[width in bytes, value]`. */
export function pack(...fields: (Uint8Array | [number, number])[]): Uint8Array {
  const pieces = fields.map((field) =>
    field instanceof Uint8Array ? field : new Uint8Array(field[0]).map((_, k) => Math.floor(field[1] / 256 ** k) % 256),
  );
  const record = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  pieces.reduce((at, piece) => (record.set(piece, at), at + piece.length), 0);
  return record;
}

export function damaged(name: string, cause: string): InputError {
  return new InputError(`${name} is damaged or cut short: ${cause}.`);
}

/** What `read` gives, or its refusal: for a part of a file that one can do without. */
export function orRefusal<T>(read: () => T): T | InputError {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Reads a range whose place and length came from the file itself, and so may be wrong. */
export function readRange(source: ByteSource, offset: number, length: number): Uint8Array {
  checkRange(source, offset, length);
  return source.read(offset, length);
}

export function checkRange({ name, size }: ByteSource, offset: number, length: number): void {
  if (!(offset >= 0 && length >= 0 && offset + length <= size)) {
    throw damaged(name, `it has ${size} bytes, but its headers call for ${offset + length}`);
  }
}

/** The pieces start small, since most readers want a header alone. */
export function* chunksOf(
  source: ByteSource,
  offset: number,
  length: number,
  largest = CHUNK_BYTES,
): Generator<Uint8Array> {
  checkRange(source, offset, length);
  for (let done = 0, size = 512; done < length; done += size, size = Math.min(2 * size, largest)) {
    yield source.read(offset + done, Math.min(size, length - done));
  }
}

/** Reads forward through a run of pieces. */
export class Cursor {
  position = 0;
  private pending: Uint8Array = new Uint8Array(0);

  constructor(
    readonly name: string,
    private readonly chunks: Iterator<Uint8Array>,
  ) {}

  /** A fresh copy, and so aligned for any typed array. */
  read(length: number): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length;) {
      if (this.pending.length === 0) {
        const next = this.chunks.next();
        if (next.done) throw damaged(this.name, "the data ends early");
        this.pending = next.value;
      }
      const piece = this.pending.subarray(0, length - done);
      bytes.set(piece, done);
      done += piece.length;
      this.pending = this.pending.subarray(piece.length);
    }
    this.position += length;
    return bytes;
  }

  /** Runs to the end, where a checksum is compared. No more than padding may be left. */
  finish(): void {
    let left = this.pending.length;
    for (let next; left < 8 && !(next = this.chunks.next()).done;) left += next.value.length;
    if (left >= 8) throw damaged(this.name, "an array has more data than its shape calls for");
  }
}
