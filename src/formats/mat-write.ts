/** MATLAB's Level 5 format, uncompressed. The first index runs fastest, and all real parts precede the imaginary. */
import { InputError } from "../common/errors.js";
import { showBytes } from "../common/wording.js";
import { pointCount } from "../problem/grid.js";
import { planeRuns } from "./blocks.js";
import { bytesOf, pack, type ByteSink } from "./bytes.js";
import { MAT } from "./mat-codes.js";
import type { OutputArray, States } from "./result-arrays.js";

const { element: ELEMENT, arrayClass: CLASS } = MAT;

/** How much of an array is put in order at a time, and the most pieces in which that is written. */
const TILE_BYTES = 2 ** 25;
const MOST_PIECES = 2 ** 16;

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

/** The real and the imaginary parts of a block of every snapshot, in Fortran order. */
async function tileOf({ shape: [count], block }: States, sizes: number[], start: number[]): Promise<Float64Array[]> {
  const positions = fortranPositions(sizes);
  const [re, im] = [0, 1].map(() => new Float64Array(count * positions.length));
  // Eight snapshots fill a cache line of the tile.
  for (let first = 0; first < count; first += 8) {
    const blocks: Float64Array[] = [];
    for (let k = first; k < Math.min(first + 8, count); k++) blocks.push((await block(k, sizes, start)).data);
    for (let k = 0; k < positions.length; k++) {
      for (let j = 0, to = positions[k] * count + first; j < blocks.length; j++, to++) {
        re[to] = blocks[j][2 * k];
        im[to] = blocks[j][2 * k + 1];
      }
    }
  }
  return [re, im];
}

/** Returns the position after the variable. */
async function writeStates(name: string, states: States, sink: ByteSink, position: number): Promise<number> {
  const partBytes = 8 * pointCount(states.shape);
  const tag = pack([4, ELEMENT.double], [4, partBytes]);
  const header = pack(variableHeader(name, CLASS.double | MAT.complexFlag, states.shape, 2 * (8 + partBytes)), tag);
  await sink(header, position);
  position += header.length;
  await sink(tag, position + partBytes);

  // A tile that is cut along the last axis is one piece of this file. Cut along the first, it is one piece of each
  // snapshot, which matters more if those are read from a disk; but it has a piece here for each point of the other axes.
  const [count, ...shape] = states.shape;
  const isLarge = count > 1 && 2 * partBytes > TILE_BYTES;
  const cut = isLarge && pointCount(shape.slice(1)) <= MOST_PIECES ? 0 : shape.length - 1;
  const [before, pieces] = [count * pointCount(shape.slice(0, cut)), pointCount(shape.slice(cut + 1))];
  for (const [start, length] of planeRuns(shape[cut], 16 * before * pieces, TILE_BYTES)) {
    const parts = await tileOf(
      states,
      shape.with(cut, length),
      shape.map((_, axis) => (axis === cut ? start : 0)),
    );
    for (const [part, numbers] of parts.entries()) {
      for (let k = 0; k < pieces; k++) {
        const piece = numbers.subarray(k * before * length, (k + 1) * before * length);
        await sink(bytesOf(piece), position + part * (partBytes + tag.length) + 8 * before * (k * shape[cut] + start));
      }
    }
  }
  return position + tag.length + 2 * partBytes;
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
