/** Zip archives without compression, after PKWARE's APPNOTE. fflate's writer stops at 4 GiB. */
import { pack, type ByteSink } from "./bytes.js";
import { crc32, joinedCrc32 } from "./checksums.js";

export const SIGNATURES = {
  local: 0x04034b50,
  central: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator: 0x07064b50,
};
/** In a 32-bit field: the value is in the zip64 record. */
export const ELSEWHERE = 0xffffffff;

/** Bytes that are at their place in the file already. */
export interface Written {
  length: number;
  crc: number;
}

export interface ZipEntry {
  name: string;
  size: number;
  chunks: AsyncIterable<Uint8Array | Written>;
  /** Its bytes come first in the file, at `leadingPosition` whatever their count. It keeps its place in the directory. */
  leads?: boolean;
}

/** After a local header, the name and a zip64 field. */
export const leadingPosition = (name: string): number => 30 + name.length + 20;

/** 1 January 1980, the first date of the format. A fixed date gives equal results equal files. */
const DATE = 0x21;

/** @param wideFrom The size or offset from which zip64 is used. Some readers take the 32-bit fields as signed. */
export async function writeZip(entries: ZipEntry[], sink: ByteSink, wideFrom = 2 ** 31): Promise<void> {
  const records: Uint8Array[] = [];
  let position = 0;
  for (const entry of entries.toSorted((a, b) => Number(!a.leads) - Number(!b.leads))) {
    const { name, size, chunks, leads } = entry;
    const offset = position;
    const wide = leads || offset + size >= wideFrom;
    const label = new TextEncoder().encode(name);
    const narrow = (value: number): [number, number] => [4, wide ? ELSEWHERE : value];
    const extra = (...values: number[]): Uint8Array =>
      wide ? pack([2, 1], [2, 8 * values.length], ...values.map((value): [number, number] => [8, value])) : pack();
    // The version needed, flags, method, time, date, CRC, both sizes and the length of the name.
    const shared = (crc: number): Uint8Array =>
      pack([2, wide ? 45 : 20], [6, 0], [2, DATE], [4, crc], narrow(size), narrow(size), [2, label.length]);
    const local = (crc: number): Uint8Array =>
      pack([4, SIGNATURES.local], shared(crc), [2, extra(size, size).length], label, extra(size, size));

    let crc = 0;
    position += local(crc).length;
    for await (const chunk of chunks) {
      crc = "crc" in chunk ? joinedCrc32(crc, chunk.crc, chunk.length) : crc32(chunk, crc);
      if (!("crc" in chunk)) await sink(chunk, position);
      position += chunk.length;
    }
    await sink(local(crc), offset);
    const tail = extra(size, size, offset);
    const central = pack([4, SIGNATURES.central], [2, 45], shared(crc), [2, tail.length], [10, 0], narrow(offset));
    records[entries.indexOf(entry)] = pack(central, label, tail);
  }

  const directory = pack(...records);
  const count = entries.length;
  const ending = [directory];
  const isWide = position >= wideFrom || entries.some(({ leads }) => leads);
  if (isWide) {
    ending.push(
      pack([4, SIGNATURES.end64], [8, 44], [2, 45], [2, 45], [8, 0], [8, count], [8, count]),
      pack([8, directory.length], [8, position]),
      pack([4, SIGNATURES.locator], [4, 0], [8, position + directory.length], [4, 1]),
    );
  }
  const start = isWide ? ELSEWHERE : position;
  ending.push(pack([4, SIGNATURES.end], [4, 0], [2, count], [2, count], [4, directory.length], [4, start], [2, 0]));
  await sink(pack(...ending), position);
}
