import { unzipSync } from "fflate";
import { deflateSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { toBytes } from "../../src/formats/bytes.js";
import { adler32, crc32, joinedCrc32 } from "../../src/formats/checksums.js";
import { readZip } from "../../src/formats/zip-read.js";
import { writeZip } from "../../src/formats/zip-write.js";
import { memorySource } from "./builders.js";

const bytesOfLength = (length) => new Uint8Array(length).map((_, k) => 255 - ((k * k) % 7));

test.each([0, 1, 7, 8, 9, 23, 4000, 100_000])("the checksums of %d bytes, taken in two parts, are zlib's", (length) => {
  const bytes = bytesOfLength(length);
  const [head, tail] = [bytes.subarray(0, 3), bytes.subarray(3)];
  expect(crc32(tail, crc32(head))).toBe(gzipSync(bytes).subarray(-8).readUInt32LE());
  expect(joinedCrc32(crc32(head), crc32(tail), tail.length)).toBe(gzipSync(bytes).subarray(-8).readUInt32LE());
  expect(adler32(tail, adler32(head))).toBe(deflateSync(bytes).subarray(-4).readUInt32BE());
});

test.each([
  ["no", undefined],
  ["some", 500],
  ["all", 0],
])("an archive with %s members in zip64 is read by fflate and by us", async (_, wideFrom) => {
  const files = { a: bytesOfLength(100), b: bytesOfLength(1000), c: bytesOfLength(10) };
  async function* chunks(bytes) {
    yield* [bytes.subarray(0, 5), bytes.subarray(5)];
  }
  const entries = Object.entries(files).map(([name, bytes]) => ({ name, size: bytes.length, chunks: chunks(bytes) }));
  const archive = await toBytes((sink) => writeZip(entries, sink, wideFrom));
  expect(unzipSync(archive)).toEqual(files);
  const members = readZip(memorySource("a.zip", archive));
  expect(Object.fromEntries(members.map(({ name, size, open }) => [name, open().read(size)]))).toEqual(files);
});
