// The largest |u| on the grid. `estimatePeak` is quicker, but on factors it may find a lower hill.
import { Field } from "../fields/field";
import { peakPoint } from "../fields/peak";
import { Indices, Subgrid } from "../fields/subgrid";
import { argMax, peakAbs2, rowNorms2 } from "../linalg/blas";
import { pointCount } from "../linalg/tensor";
import { mark, release } from "../runtime/arena";

/** At most this many points are looked at. Of more, every second or third is taken, and then those around the best. */
const MOST_POINTS: f64 = 67108864;

/** The indices on one axis whose slices are large enough to hold a value of this size. */
function candidates(u: Field, axis: i32, least: f64): Indices {
  const sizes = rowNorms2(u.weightedBasis(axis));
  let count = 0;
  for (let i = 0; i < sizes.rows; i++) if (sizes.get(i, 0) >= 0.99 * least * least) count++;
  const list = new StaticArray<i32>(count);
  for (let i = 0, k = 0; i < sizes.rows; i++) if (sizes.get(i, 0) >= 0.99 * least * least) list[k++] = i;
  return list;
}

/** Every `stride`th of the indices at the positions from `first` up to `end`. */
function thinned(list: Indices, first: i32, end: i32, stride: i32): Indices {
  const result = new StaticArray<i32>((end - first + stride - 1) / stride);
  for (let k = 0; k < result.length; k++) result[k] = list[first + k * stride];
  return result;
}

/** The positions in a subgrid of its largest |u|. */
function search(u: Field, points: Subgrid): Indices {
  const where = new StaticArray<i32>(u.axes);
  const last = u.axes - 1;
  let most: f64 = -1;
  for (let first = 0, width = points.slabWidth(last); first < points.shape[last]; first += width) {
    const top = mark();
    const slab = points.slab(last, first, width);
    const values = u.fibres(slab, 0);
    for (let j = 0; j < values.cols; j++) {
      const column = values.columnRange(j, 1);
      if (peakAbs2(column) <= most) continue;
      most = peakAbs2(column);
      where[0] = argMax(rowNorms2(column));
      for (let axis = 1; axis <= last; axis++) where[axis] = slab.position(0, j, axis);
      where[last] += first;
    }
    release(top);
  }
  return where;
}

function largestInFactors(u: Field, least: f64): Indices {
  const all = new Subgrid(u.shape());
  for (let axis = 0; axis < u.axes; axis++) all.select(axis, candidates(u, axis, least));
  const stride = <i32>Math.ceil(Math.pow(pointCount(all.shape) / MOST_POINTS, 1.0 / u.axes));
  const points = new Subgrid(u.shape());
  for (let axis = 0; axis < u.axes; axis++) points.select(axis, thinned(all.lists[axis]!, 0, all.shape[axis], stride));
  let where = search(u, points);
  if (stride > 1) {
    for (let axis = 0; axis < u.axes; axis++) {
      const first = max((where[axis] - 1) * stride, 0);
      points.select(axis, thinned(all.lists[axis]!, first, min((where[axis] + 1) * stride + 1, all.shape[axis]), 1));
    }
    where = search(u, points);
  }
  for (let axis = 0; axis < u.axes; axis++) where[axis] = points.index(axis, where[axis]);
  return where;
}

export function modulusAt(u: Field, point: Indices): f64 {
  const value = u.fibres(Subgrid.through(u.shape(), point), 0);
  return Math.hypot(value.re(0, 0), value.im(0, 0));
}

export function largestPoint(u: Field): Indices {
  const guess = peakPoint(u);
  const least = modulusAt(u, guess);
  // Beyond these sizes, squares leave the range of doubles.
  if (!(least > 1e-140 && least < 1e140)) return guess;
  const found = u.factored ? largestInFactors(u, least) : search(u, new Subgrid(u.shape()));
  return modulusAt(u, found) > least ? found : guess;
}

export function largestModulus(u: Field): f64 {
  return modulusAt(u, largestPoint(u));
}
