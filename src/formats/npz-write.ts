/** NumPy's .npz: a zip archive of .npy files, each a header and then the numbers in C order. */
import { pointCount } from "../problem/grid.js";
import { planeRuns } from "./blocks.js";
import { bytesOf, pack, type ByteSink } from "./bytes.js";
import type { OutputArray, States } from "./result-arrays.js";
import { leadingPosition, writeZip, type Written, type ZipEntry } from "./zip-write.js";

export const NPY_MAGIC = [0x93, ...new TextEncoder().encode("NUMPY")];

/** A `u` that is larger than this comes first in its file, so that its data can be written before the rest is known. */
export const LEADING_BYTES = 2 ** 25;
/** Where that data starts. For any shape of `u`, its header has 128 bytes. */
export const LEADING_POSITION = leadingPosition("u.npy") + 128;

function npyHeader(descr: string, shape: number[]): Uint8Array {
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const fields = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${tuple}), }`;
  // Ten bytes come before the text, and the data starts on a multiple of 64.
  const length = Math.ceil((fields.length + 11) / 64) * 64 - 10;
  return pack(
    Uint8Array.of(...NPY_MAGIC, 1, 0),
    [2, length],
    new TextEncoder().encode(`${fields.padEnd(length - 1)}\n`),
  );
}

async function* stateChunks({ shape: [count, rows, ...rest], block }: States): AsyncGenerator<Uint8Array> {
  for (let snapshot = 0; snapshot < count; snapshot++) {
    for (const [start, length] of planeRuns(rows, 16 * pointCount(rest))) {
      yield bytesOf((await block(snapshot, [length, ...rest], [start, ...rest.map(() => 0)])).data);
    }
  }
}

function npyEntry(array: OutputArray, written?: Written): ZipEntry {
  const entry = (
    descr: string,
    shape: number[],
    width: number,
    data: AsyncIterable<Uint8Array> | (Uint8Array | Written)[],
  ): ZipEntry => {
    const header = npyHeader(descr, shape);
    async function* chunks(): AsyncGenerator<Uint8Array | Written> {
      yield header;
      yield* data;
    }
    return { name: `${array.name}.npy`, size: header.length + width * pointCount(shape), chunks: chunks() };
  };
  switch (array.kind) {
    case "states": {
      const leads = array.name === "u" && 16 * pointCount(array.shape) > LEADING_BYTES;
      return { ...entry("<c16", array.shape, 16, leads && written ? [written] : stateChunks(array)), leads };
    }
    case "real":
      return entry("<f8", array.shape, 8, [bytesOf(Float64Array.from(array.values))]);
    case "integer":
      return entry("<i8", array.shape, 8, [bytesOf(BigInt64Array.from(Array.from(array.values), BigInt))]);
    case "text": {
      const codes = Uint32Array.from(new TextEncoder().encode(array.ascii));
      return entry(`<U${codes.length}`, [], codes.byteLength, [bytesOf(codes)]);
    }
  }
}

/** @param written The data of a leading `u`, if the file has it already. */
export function writeNpz(arrays: OutputArray[], sink: ByteSink, written?: Written): Promise<void> {
  return writeZip(
    arrays.map((array) => npyEntry(array, written)),
    sink,
  );
}
