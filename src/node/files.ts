/** Opens files for reading, and turns the system's errors into plain words. */
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { InputError } from "../common/errors.js";
import type { ByteSource } from "../formats/bytes.js";

/** Such as "permission denied". */
export function systemReason(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

function unreadable(path: string, error: unknown): InputError {
  return new InputError(`Cannot read ${path}: ${systemReason(error)}.`);
}

/** Fills a buffer as far as the file goes, from a position or from where the file is. Returns the bytes read. */
function fill(path: string, descriptor: number, bytes: Uint8Array, position?: number): number {
  let done = 0;
  try {
    for (let count = -1; count !== 0 && done < bytes.length; done += count) {
      const length = Math.min(bytes.length - done, 2 ** 30);
      count = readSync(descriptor, bytes, done, length, position === undefined ? null : position + done);
    }
  } catch (error) {
    throw unreadable(path, error);
  }
  return done;
}

function open(path: string): { descriptor: number; size: number } {
  let descriptor: number;
  try {
    descriptor = openSync(path, "r");
  } catch (error) {
    throw unreadable(path, error);
  }
  const status = fstatSync(descriptor);
  if (!status.isDirectory()) return { descriptor, size: status.size };
  closeSync(descriptor);
  throw new InputError(`Cannot read ${path}: it is a folder.`);
}

/** At most the first `limit` bytes of a file, which may be a pipe. */
export function readStart(path: string, limit: number): Uint8Array {
  const { descriptor, size } = open(path);
  try {
    const bytes = new Uint8Array(size > 0 ? Math.min(size, limit) : limit);
    return bytes.subarray(0, fill(path, descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}

/** Each read gives a buffer of its own. */
export function sourceOf(path: string, descriptor: number, size: number): ByteSource {
  const read = (offset: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(length);
    if (fill(path, descriptor, bytes, offset) < length)
      throw new InputError(`${path} changed while it was being read.`);
    return bytes;
  };
  return { name: path, size, read };
}

export function openSource(path: string): ByteSource & { close(): void } {
  const { descriptor, size } = open(path);
  return { ...sourceOf(path, descriptor, size), close: () => closeSync(descriptor) };
}

/** Lends the file to `use`, which reads only the parts that it needs. */
export function withSource<T>(path: string, use: (source: ByteSource) => T): T {
  const source = openSource(path);
  try {
    return use(source);
  } finally {
    source.close();
  }
}
