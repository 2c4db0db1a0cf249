// Where a field is largest. A peak is the largest |u|².
import { adjoint, argMax, balance, norm, peakAbs2, rowNorms2 } from "../linalg/blas";
import { Matrix } from "../linalg/matrix";
import { product } from "../linalg/products";
import { range } from "../linalg/qr";
import { mark, release } from "../runtime/arena";
import { Field } from "./field";
import { Indices, Subgrid } from "./subgrid";

/** Cutting down a basis with no more columns than this saves nothing. */
const FEW_COLUMNS = 10;

/** It is 0 only if all values are: where their squares underflow, it is the least positive double. */
export function peakOfValues(values: Matrix): f64 {
  return peakAbs2(values) || (norm(values) > 0 ? f64.MIN_VALUE : 0);
}

/** The row with the largest norm, however small or large the entries are. Overwrites a. */
function heaviestRow(a: Matrix): i32 {
  balance(a);
  return argMax(rowNorms2(a));
}

/** Fewer columns than the rank, in which no row's norm is off by more than a tenth of the largest. */
function leadingColumns(u: Field, axis: i32): Matrix {
  if (u.core.shape[axis] <= FEW_COLUMNS) return u.weightedBasis(axis);
  const fibres = u.core.unfold(axis);
  return product(u.bases[axis], product(fibres, range(adjoint(fibres), 0.1 / Math.sqrt(u.size(axis))).basis));
}

/** The grid indices of the largest |u|, or of a lower peak: it walks uphill from where the heaviest slices cross. */
export function peakPoint(u: Field): Indices {
  const point = new StaticArray<i32>(u.axes);
  const top = mark();
  if (u.factored) {
    for (let axis = 0; axis < u.axes; axis++) point[axis] = heaviestRow(leadingColumns(u, axis));
  } else {
    const values = u.core.entries;
    let column = 0;
    for (let j = 0, most: f64 = 0; j < values.cols; j++) {
      const size = norm(values.columnRange(j, 1));
      if (size > most) column = j;
      most = max(most, size);
    }
    for (let axis = 1; axis < u.axes; axis++) point[axis] = new Subgrid(u.shape()).position(0, column, axis);
  }
  for (let move = 0; move <= u.axes; move++) {
    const along = move % u.axes;
    point[along] = heaviestRow(u.fibres(Subgrid.through(u.shape(), point, along), along));
  }
  release(top);
  return point;
}

/** The value at the `peakPoint`, as a 1 × 1 matrix. */
export function peakValue(u: Field): Matrix {
  return u.fibres(Subgrid.through(u.shape(), peakPoint(u)), 0);
}

/** Exact on the full grid. For factors it may fall short. */
export function estimatePeak(u: Field): f64 {
  const top = mark();
  const peak = peakOfValues(u.factored ? peakValue(u) : u.core.entries);
  release(top);
  return peak;
}
