// The host's view of data: complex arrays in C order with interleaved parts, and subgrids as lists of 32-bit integers.
import { Matrix } from "../linalg/matrix";
import { pointCount, Shape } from "../linalg/tensor";
import { Field } from "../fields/field";
import { Subgrid } from "../fields/subgrid";
import { mark, release } from "../runtime/arena";
import { Status } from "../runtime/status";
import { isAccessible } from "./buffers";

export const MAX_AXES = 3;

export function holdsArray(address: usize, shape: Shape): bool {
  return isAccessible(address, 16 * pointCount(shape));
}

/** Values beyond this would overflow when squared. */
const LARGEST_VALUE: f64 = 1e300;
const BAND_ROWS = 8;

/**
 * Fills `fibres`, which run `along` one axis of a subgrid, from the same points of a host array with the given `shape`.
 * Returns false if a value is not finite.
 */
export function readFibres(fibres: Matrix, subgrid: Subgrid, along: i32, array: usize, shape: Shape): bool {
  const strides = new StaticArray<usize>(shape.length);
  for (let axis = shape.length - 1, stride: usize = 16; axis >= 0; stride *= shape[axis--]) strides[axis] = stride;
  const stride = strides[along];
  let finite = true;
  // In bands, so that the host's cache lines serve several fibres.
  for (let first = 0; first < fibres.rows; first += 64) {
    for (let j = 0; j < fibres.cols; j++) {
      let start = array;
      for (let axis = 0; axis < shape.length; axis++) {
        if (axis != along) start += <usize>subgrid.index(axis, subgrid.position(along, j, axis)) * strides[axis];
      }
      for (let i = first, end = min(first + 64, fibres.rows); i < end; i++) {
        const address = start + <usize>subgrid.index(along, i) * stride;
        fibres.set(i, j, load<f64>(address), load<f64>(address, 8));
        if (!(abs(load<f64>(address)) + abs(load<f64>(address, 8)) < LARGEST_VALUE)) finite = false;
      }
    }
  }
  return finite;
}

/** Reads a whole array of this shape into `entries`, its fibres along axis 0. */
export function readWhole(entries: Matrix, shape: Shape, array: usize): bool {
  return readFibres(entries, new Subgrid(shape), 0, array, shape);
}

/** Writes one column, with `stride` bytes from each entry to the next. */
@inline
function writeColumn(from: usize, imag: usize, rows: i32, to: usize, stride: usize): void {
  for (const end = from + ((<usize>(rows & ~1)) << 3); from < end; from += 16, to += 2 * stride) {
    const re = v128.load(from);
    const im = v128.load(from + imag);
    v128.store(to, v128.shuffle<f64>(re, im, 0, 2));
    v128.store(to + stride, v128.shuffle<f64>(re, im, 1, 3));
  }
  if (rows & 1) v128.store(to, f64x2(load<f64>(from), load<f64>(from + imag)));
}

/** Writes the array whose fibres along axis 0 are `entries`. */
export function writeWhole(entries: Matrix, shape: Shape, array: usize): void {
  const middle = shape.length == 3 ? shape[1] : 1;
  const last = entries.cols / middle;
  if (!ASC_NO_ASSERT) assert(entries.cols == pointCount(shape) / shape[0]);
  const stride = (<usize>entries.cols) << 4;
  const imag = entries.imag;
  // A band reads whole cache lines, and writes few enough rows of the host's array that they do not evict each other.
  for (let first = 0; first < entries.rows; first += BAND_ROWS) {
    const rows = min(BAND_ROWS, entries.rows - first);
    const step = entries.step * <usize>middle;
    let to = array + <usize>first * stride;
    for (let j = 0; j < middle; j++) {
      for (let k = 0, from = entries.at(first, j); k < last; k++, from += step, to += 16)
        writeColumn(from, imag, rows, to, stride);
    }
  }
}

/** Whether a subgrid has consecutive indices on an axis. */
function isRun(subgrid: Subgrid, axis: i32): bool {
  for (let i = 1; i < subgrid.shape[axis]; i++) if (subgrid.index(axis, i) != subgrid.index(axis, 0) + i) return false;
  return true;
}

/** Writes a field's values on a subgrid: a run of its own rows, or else a slab at a time. */
export function writeValues(u: Field, subgrid: Subgrid, array: usize): void {
  let areRows = !u.factored && isRun(subgrid, 0);
  for (let axis = 1; axis < u.axes; axis++)
    areRows = areRows && subgrid.shape[axis] == u.size(axis) && isRun(subgrid, axis);
  if (areRows) return writeWhole(u.core.entries.rowRange(subgrid.index(0, 0), subgrid.shape[0]), subgrid.shape, array);
  const width = subgrid.slabWidth(0);
  for (let first = 0; first < subgrid.shape[0]; first += width) {
    const top = mark();
    const slab = u.sample(subgrid.slab(0, first, width));
    writeWhole(slab.entries, slab.shape, array + <usize>first * <usize>subgrid.fibreCount(0) * 16);
    release(top);
  }
}

/** Reads a count for each axis, then the lists of indices. Address 0 stands for the whole grid. Null if it is invalid. */
export function readSubgrid(address: usize, grid: Shape): Subgrid | null {
  const subgrid = new Subgrid(grid);
  if (address == 0) return subgrid;
  if (!isAccessible(address, 4 * grid.length)) return null;
  let next = address + 4 * <usize>grid.length;
  for (let axis = 0; axis < grid.length; axis++) {
    const count = load<i32>(address + 4 * <usize>axis);
    if (count < 1 || count > 1 << 24 || !isAccessible(next, 4.0 * count)) return null;
    const list = new StaticArray<i32>(count);
    for (let i = 0; i < count; i++, next += 4) {
      list[i] = load<i32>(next);
      if (list[i] < 0 || list[i] >= grid[axis]) return null;
    }
    subgrid.select(axis, list);
  }
  return subgrid;
}

/** Returns the integers that the layout of `readSubgrid` needs, and writes them if `capacity` is enough. */
export function writeSubgrid(subgrid: Subgrid, address: usize, capacity: i32): i32 {
  const axes = subgrid.shape.length;
  let words = axes;
  for (let axis = 0; axis < axes; axis++) words += subgrid.shape[axis];
  if (capacity < words) return words;
  if (!isAccessible(address, 4.0 * words)) return Status.BadArgument;
  for (let axis = 0, next = address + 4 * <usize>axes; axis < axes; axis++) {
    store<i32>(address + 4 * <usize>axis, subgrid.shape[axis]);
    for (let i = 0; i < subgrid.shape[axis]; i++, next += 4) store<i32>(next, subgrid.index(axis, i));
  }
  return words;
}
