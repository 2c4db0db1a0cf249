import { pointCount } from "../problem/grid.js";
import type { ComplexArray } from "../problem/types.js";

/** An array that is read anew for each use of its `data`, and of which a part can be read alone. */
interface ArrayInFile extends ComplexArray {
  /** So many doubles of `data`, from the `first` on. */
  read(first: number, count: number): Float64Array;
}

export function arrayInFile(shape: number[], read: ArrayInFile["read"]): ArrayInFile {
  return {
    shape,
    read,
    get data() {
      return read(0, 2 * pointCount(shape));
    },
  };
}

/** The doubles of `count` rows along the first axis, from the `first` on. */
function rowsOf(array: ComplexArray | ArrayInFile, first: number, count: number): Float64Array {
  const width = 2 * pointCount(array.shape.slice(1));
  if ("read" in array) return array.read(first * width, count * width);
  return array.data.subarray(first * width, (first + count) * width);
}

/**
 * The block of `array` with this shape whose first entry is at `start`. It is zero where it overhangs.
 * A block of whole rows may share its numbers with the array.
 */
export function resized(array: ComplexArray, shape: readonly number[], start: readonly number[] = []): ComplexArray {
  const firsts = shape.map((_, axis) => Math.min(start[axis] ?? 0, array.shape[axis]));
  const counts = shape.map((size, axis) => Math.min(size, array.shape[axis] - firsts[axis]));
  const rows = rowsOf(array, firsts[0], counts[0]);
  if (shape.every((size, axis) => size === counts[axis] && (axis === 0 || size === array.shape[axis]))) {
    return { shape: [...shape], data: rows };
  }
  const data = new Float64Array(2 * pointCount(shape));
  const copy = (axis: number, from: number, to: number): void => {
    from = from * array.shape[axis] + (axis === 0 ? 0 : firsts[axis]);
    to *= shape[axis];
    if (axis === shape.length - 1) data.set(rows.subarray(2 * from, 2 * (from + counts[axis])), 2 * to);
    else for (let k = 0; k < counts[axis]; k++) copy(axis + 1, from + k, to + k);
  };
  copy(0, 0, 0);
  return { shape: [...shape], data };
}

/** The leading block of an array, which stays in its file if the array does. */
export function trimmed(array: ComplexArray, shape: number[]): ComplexArray {
  if (!("read" in array)) return resized(array, shape);
  return arrayInFile(shape, (first, count) => resized(array, shape).data.subarray(first, first + count));
}

/** Axis k of the result is axis `order[k]` of the array. */
export function transposed({ shape, data }: ComplexArray, order: readonly number[]): ComplexArray {
  const moved = new Float64Array(data.length);
  const strides = order.map((axis) => 2 * pointCount(shape.slice(axis + 1)));
  let to = 0;
  const copy = (axis: number, from: number): void => {
    if (axis < order.length) {
      for (let k = 0; k < shape[order[axis]]; k++) copy(axis + 1, from + k * strides[axis]);
      return;
    }
    moved[to++] = data[from];
    moved[to++] = data[from + 1];
  };
  copy(0, 0);
  return { shape: order.map((axis) => shape[axis]), data: moved };
}

/** Cuts `length` planes of `planeBytes` each into runs `[start, count]` of a size that is good to hold and write. */
export function* planeRuns(length: number, planeBytes: number, runBytes = 2 ** 24): Generator<[number, number]> {
  const most = Math.max(1, Math.floor(runBytes / planeBytes));
  for (let start = 0; start < length; start += most) yield [start, Math.min(most, length - start)];
}
