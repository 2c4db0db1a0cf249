/** MATLAB's Level 5 format, uncompressed. The first index runs fastest, and all real parts precede the imaginary. */
import { InputError } from "../common/errors.js";
import { showBytes } from "../common/wording.js";
import { pointCount } from "../problem/grid.js";
import { planeRuns } from "./blocks.js";
import { bytesOf, pack, type ByteSink } from "./bytes.js";
import { MAT } from "./mat-codes.js";
import type { OutputArray, States } from "./result-arrays.js";

const { element: ELEMENT, arrayClass: CLASS } = MAT;

export class MatSizeError extends InputError {}

/** MATLAB reads no variable of 2 GiB or more, headers included. */
export function checkMatSize(name: string, shape: readonly number[]): void {
  const bytes = 16 * pointCount(shape);
  if (bytes < 2 ** 31 - 256) return;
  throw new MatSizeError(
    `${name} takes ${showBytes(bytes)}, but a .mat file holds less than 2 GiB in each variable. ` +
      "Write .npz, or take fewer snapshots.",
  );
}

function element(type: number, data: Uint8Array): Uint8Array {
  return pack([4, type], [4, data.length], data, [(8 - (data.length % 8)) % 8, 0]);
}

/** All of a variable that comes before its `dataBytes` of data elements. Vectors are rows. */
function variableHeader(name: string, flags: number, shape: number[], dataBytes: number): Uint8Array {
  const body = pack(
    element(ELEMENT.uint32, pack([4, flags], [4, 0])),
    element(ELEMENT.int32, bytesOf(Int32Array.from(shape.length < 2 ? [1, shape[0] ?? 1] : shape))),
    element(ELEMENT.int8, new TextEncoder().encode(name)),
  );
  return pack([4, ELEMENT.matrix], [4, body.length + dataBytes], body);
}

/** The position in Fortran order of each entry, listed in C order. */
function fortranPositions(shape: readonly number[]): Int32Array {
  let positions = Int32Array.of(0);
  for (const size of shape) {
    const next = new Int32Array(positions.length * size);
    for (let outer = 0; outer < positions.length; outer++) {
      for (let k = 0; k < size; k++) next[outer * size + k] = positions[outer] + k * positions.length;
    }
    positions = next;
  }
  return positions;
}

function smallVariable(array: Exclude<OutputArray, States>): Uint8Array {
  if (array.kind === "text") {
    const text = element(ELEMENT.utf8, new TextEncoder().encode(array.ascii));
    return pack(variableHeader(array.name, CLASS.char, [array.ascii.length], text.length), text);
  }
  // Integers are doubles too, since MATLAB's arithmetic on an integer class rounds.
  const values = new Float64Array(array.values.length);
  fortranPositions(array.shape).forEach((position, k) => (values[position] = array.values[k]));
  const data = element(ELEMENT.double, bytesOf(values));
  return pack(variableHeader(array.name, CLASS.double, array.shape, data.length), data);
}

/** Returns the position after the variable. */
async function writeStates(name: string, { shape, block }: States, sink: ByteSink, position: number): Promise<number> {
  const partBytes = 8 * pointCount(shape);
  const tag = pack([4, ELEMENT.double], [4, partBytes]);
  const header = pack(variableHeader(name, CLASS.double | MAT.complexFlag, shape, 2 * (8 + partBytes)), tag);
  await sink(header, position);
  position += header.length;
  await sink(tag, position + partBytes);

  const [count, ...plane] = shape.slice(0, -1);
  for (const [start, length] of planeRuns(shape[shape.length - 1], 16 * count * pointCount(plane))) {
    const positions = fortranPositions([...plane, length]);
    const [re, im] = [0, 1].map(() => new Float64Array(count * positions.length));
    for (let snapshot = 0; snapshot < count; snapshot++) {
      const { data } = await block(snapshot, [...plane, length], [...plane.map(() => 0), start]);
      for (let k = 0; k < positions.length; k++) {
        re[positions[k] * count + snapshot] = data[2 * k];
        im[positions[k] * count + snapshot] = data[2 * k + 1];
      }
    }
    await sink(bytesOf(re), position);
    await sink(bytesOf(im), position + partBytes + tag.length);
    position += re.byteLength;
  }
  return position + tag.length + partBytes;
}

export async function writeMat(arrays: OutputArray[], sink: ByteSink): Promise<void> {
  for (const array of arrays) if (array.kind === "states") checkMatSize(array.name, array.shape);
  const text = (words: string): Uint8Array => new TextEncoder().encode(words);
  await sink(pack(text("MATLAB 5.0 MAT-file, written by fgle".padEnd(116)), [8, 0], [2, MAT.version], text("IM")), 0);
  let position: number = MAT.headerBytes;
  for (const array of arrays) {
    if (array.kind === "states") {
      position = await writeStates(array.name, array, sink, position);
    } else {
      const bytes = smallVariable(array);
      await sink(bytes, position);
      position += bytes.length;
    }
  }
}
