/** Lists a zip archive from its central directory, and reads its members in pieces. */
import { InputError } from "../common/errors.js";
import { showName } from "../common/wording.js";
import { LIMITS } from "../problem/limits.js";
import { checkRange, chunksOf, Cursor, damaged, readRange, viewOf, type ByteSource } from "./bytes.js";
import { crc32 } from "./checksums.js";
import { inflated, LARGEST_RATIO, verified } from "./inflate.js";
import { ELSEWHERE, SIGNATURES } from "./zip-write.js";

export interface ZipMember {
  name: string;
  size: number;
  /** The bytes in the file before the archive that this is in. */
  archiveStart: number;
  open(): Cursor;
  /** Of a member that is not compressed: any part of it, unchecked. */
  read?: ByteSource["read"];
}

const STORED = 0;
const DEFLATED = 8;

function uint64(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}

function record(source: ByteSource, offset: number, length: number, signature: number): DataView {
  const view = viewOf(readRange(source, offset, length));
  if (view.getUint32(0, true) !== signature) throw damaged(source.name, "its index points to the wrong place");
  return view;
}

/**
 * The directory ends where the end records start. If its stated offset falls short, other data precedes the archive.
 */
function findDirectory(source: ByteSource): { offset: number; count: number; archiveStart: number } {
  // The end record has 22 bytes and a comment of up to 65535. The zip64 record has 56, and its locator 20.
  const start = Math.max(0, source.size - 20 - 22 - 0xffff);
  const tail = viewOf(source.read(start, source.size - start));
  let at = tail.byteLength - 22;
  while (at >= 0 && tail.getUint32(at, true) !== SIGNATURES.end) at--;
  if (at < 0) throw damaged(source.name, "the index at its end is missing");
  let end = start + at;
  let [count, length, stated] = [tail.getUint16(at + 10, true), ...[12, 16].map((k) => tail.getUint32(at + k, true))];
  if (at >= 20 && tail.getUint32(at - 20, true) === SIGNATURES.locator) {
    const wide = record(source, (end -= 20 + 56), 56, SIGNATURES.end64);
    [count, length, stated] = [32, 40, 48].map((field) => uint64(wide, field));
  }
  return { offset: end - length, count, archiveStart: end - length - stated };
}

/** Replaces the values that did not fit 32 bits by those of the zip64 extra field, which holds them in order. */
function widen(values: number[], extra: DataView): number[] {
  for (let at = 0; at + 4 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) !== 1) continue;
    let next = at - 4;
    return values.map((value) =>
      value === ELSEWHERE && (next += 8) + 8 <= extra.byteLength ? uint64(extra, next) : value,
    );
  }
  return values;
}

export function readZip(source: ByteSource): ZipMember[] {
  const directory = findDirectory(source);
  if (directory.count > LIMITS.fileArrays) {
    throw new InputError(`${source.name} claims ${directory.count} arrays, but the limit is ${LIMITS.fileArrays}.`);
  }
  let at = directory.offset;
  return Array.from({ length: directory.count }, () => {
    const header = record(source, at, 46, SIGNATURES.central);
    const [flags, method, nameLength, extraLength, commentLength] = [8, 10, 28, 30, 32].map((field) =>
      header.getUint16(field, true),
    );
    const name = new TextDecoder().decode(readRange(source, at + 46, nameLength));
    const extra = viewOf(readRange(source, at + 46 + nameLength, extraLength));
    const narrow = [24, 20, 42].map((field) => header.getUint32(field, true));
    const [size, packed, place] = widen(narrow, extra);
    const offset = directory.archiveStart + place;
    at += 46 + nameLength + extraLength + commentLength;

    const start = (): number => {
      const local = record(source, offset, 30, SIGNATURES.local);
      return offset + 30 + local.getUint16(26, true) + local.getUint16(28, true);
    };
    const read: ByteSource["read"] = (first, length) => readRange(source, start() + first, length);
    const open = (): Cursor => {
      if (flags & 1 || (method !== STORED && method !== DEFLATED)) {
        throw new InputError(`${source.name} is encrypted or compressed in an unusual way. Save it with numpy.savez.`);
      }
      checkRange(source, offset, packed);
      if (size > packed * (method === STORED ? 1 : LARGEST_RATIO)) {
        throw damaged(source.name, `${showName(name)} claims ${size} bytes, but ${packed} are stored`);
      }
      const chunks = (method === STORED ? chunksOf : inflated)(source, start(), packed);
      return new Cursor(source.name, verified(source.name, chunks, crc32, header.getUint32(16, true)));
    };
    return { name, size, archiveStart: directory.archiveStart, open, read: method === STORED ? read : undefined };
  });
}
