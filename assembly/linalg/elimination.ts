import { mark, release } from "../runtime/arena";
import { balance, pickRows, scale } from "./blas";
import { findAbs2, maxAbs2 } from "./kernels/vector";
import { Matrix } from "./matrix";
import { multiply } from "./products";
import { solveLower } from "./triangular";

/** An entry whose square is this small, in a balanced matrix, counts as zero. */
const NEGLIGIBLE: f64 = 1e-280;

/** Scales column k so that its largest entry, which becomes the pivot, is 1. */
export function takePivot(a: Matrix, pivots: StaticArray<i32>, k: i32): void {
  const column = a.columnRange(k, 1);
  for (let j = 0; j < k; j++) column.set(pivots[j], 0, 0, 0);
  let most = maxAbs2(column.data, column.imag, column.rows);
  if (most < NEGLIGIBLE) {
    for (let i = 0; i < column.rows; i++) column.set(i, 0, 1 + Math.sin((Math.PI * (i + 1)) / (column.rows + 1)), 0);
    for (let j = 0; j < k; j++) column.set(pivots[j], 0, 0, 0);
    most = maxAbs2(column.data, column.imag, column.rows);
  }
  const row = findAbs2(column.data, column.imag, column.rows, most);
  scale(column, column.re(row, 0) / most, -column.im(row, 0) / most);
  column.set(row, 0, 1, 0);
  pivots[k] = row;
}

/** By halves, so that nearly all the work is in matrix products (Toledo 1997, doi:10.1137/S0895479896297744). */
function eliminateColumns(a: Matrix, pivots: StaticArray<i32>, first: i32, count: i32): void {
  if (count == 1) return takePivot(a, pivots, first);
  const half = count / 2;
  eliminateColumns(a, pivots, first, half);
  const top = mark();
  const rows = new StaticArray<i32>(half);
  for (let k = 0; k < half; k++) rows[k] = pivots[first + k];
  const left = a.columnRange(first, half);
  const right = a.columnRange(first + half, count - half);
  const multipliers = solveLower(pickRows(left, rows), pickRows(right, rows));
  scale(multipliers, -1);
  multiply(right, left, multipliers, false, true);
  release(top);
  eliminateColumns(a, pivots, first + half, count - half);
}

/**
 * Gaussian elimination with partial pivoting, in a quarter of the flops of QR. Turns a (m × n, m ≥ n) into a
 * well-conditioned basis for its columns, and returns the n rows in which that basis is a unit lower triangle.
 * Zero and dependent columns get new directions.
 */
export function eliminate(a: Matrix): StaticArray<i32> {
  if (!ASC_NO_ASSERT) assert(a.rows >= a.cols && a.cols >= 1);
  const pivots = new StaticArray<i32>(a.cols);
  const top = mark();
  balance(a);
  eliminateColumns(a, pivots, 0, a.cols);
  release(top);
  return pivots;
}
