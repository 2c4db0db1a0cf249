// Where a field is largest. A peak is the largest |u|².
import { adjoint, argMax, balance, norm, peakAbs2, pickRows, rowNorms2 } from "../linalg/blas";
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

/** The position on an axis where a factored field has most of its norm. Its leading columns rule out most positions. */
function heaviestSlice(u: Field, axis: i32): i32 {
  const basis = u.bases[axis];
  if (u.axes != 2 || basis.cols <= FEW_COLUMNS) return heaviestRow(u.weightedBasis(axis));
  const fibres = u.core.unfold(axis);
  balance(fibres);
  const leading = range(adjoint(fibres), 0.1 / Math.sqrt(basis.rows));
  const sizes = rowNorms2(product(basis, product(fibres, leading.basis)));
  const least = 0.99 * sizes.get(argMax(sizes), 0) - leading.loss * leading.loss;
  let count = 0;
  for (let i = 0; i < basis.rows; i++) count += i32(!(sizes.get(i, 0) < least));
  const rows = new StaticArray<i32>(count);
  for (let i = 0, k = 0; k < count; i++) if (!(sizes.get(i, 0) < least)) rows[k++] = i;
  return rows[heaviestRow(product(pickRows(basis, rows), fibres))];
}

/** The grid indices of the largest |u|, or of a lower peak: it walks uphill from where the heaviest slices cross. */
export function peakPoint(u: Field): Indices {
  const point = new StaticArray<i32>(u.axes);
  const top = mark();
  if (u.factored) {
    for (let axis = 0; axis < u.axes; axis++) point[axis] = heaviestSlice(u, axis);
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
