// The choice of rows at which to sample a factored field.
import { argMax, copy, norm, peakAbs2, pickRows, rowNorms2, scale } from "../linalg/blas";
import { eliminate } from "../linalg/elimination";
import { Matrix } from "../linalg/matrix";
import { multiply, product } from "../linalg/products";
import { Random } from "../linalg/random";
import { solveLower, solveUpper } from "../linalg/triangular";
import { mark, release } from "../runtime/arena";
import { Indices } from "./subgrid";

/** Rows that are tried as pivots, for each column. */
const CANDIDATES_PER_COLUMN = 4;
/** What interpolation from good pivots may make of random values of size 1, over the root of their number. */
const LARGEST_OVERSHOOT: f64 = 8;

/** A set of indices on one axis, in the order in which they came. Once it is full, it ignores new ones. */
@final
export class IndexSet {
  private readonly items: Indices;
  count: i32 = 0;

  constructor(capacity: i32) {
    this.items = new StaticArray<i32>(capacity);
  }

  add(index: i32): void {
    for (let k = 0; k < this.count; k++) if (this.items[k] == index) return;
    if (this.count < this.items.length) this.items[this.count++] = index;
  }

  replace(indices: Indices): void {
    this.count = 0;
    for (let k = 0; k < indices.length; k++) this.add(indices[k]);
  }

  list(): Indices {
    const list = new StaticArray<i32>(this.count);
    for (let k = 0; k < this.count; k++) list[k] = this.items[k];
    return list;
  }
}

/** Some rows that stand for all: Σ weights[k] f(indices[k]) estimates the sum of f over the rows. */
@final
export class RowSample {
  constructor(
    readonly indices: Indices,
    readonly weights: StaticArray<f64>,
  ) {}

  /**
   * A stratified importance sample. A row's odds are its squared norm in the basis plus a constant, and far lower if the
   * field was `fitted` there.
   */
  static draw(basis: Matrix, fitted: Indices, count: i32, random: Random): RowSample {
    const sample = new RowSample(new StaticArray<i32>(count), new StaticArray<f64>(count));
    const odds = rowNorms2(basis);
    for (let i = 0; i < basis.rows; i++) odds.set(i, 0, odds.get(i, 0) + (0.25 * basis.cols) / basis.rows);
    for (let k = 0; k < fitted.length; k++) odds.set(fitted[k], 0, 0.05 * odds.get(fitted[k], 0));
    let total: f64 = 0;
    for (let i = 0; i < basis.rows; i++) total += odds.get(i, 0);
    for (let k = 0, i = 0, passed = odds.get(0, 0); k < count; k++) {
      const target = (total * (k + random.next())) / count;
      while (passed < target && i + 1 < basis.rows) passed += odds.get(++i, 0);
      sample.indices[k] = i;
      sample.weights[k] = total / (count * odds.get(i, 0));
    }
    return sample;
  }

  /** A row through each feature of an orthonormal basis. Its weight is about the width of that feature. */
  static through(basis: Matrix): RowSample {
    const sample = new RowSample(eliminate(copy(basis)), new StaticArray<f64>(basis.cols));
    const sizes = rowNorms2(basis);
    for (let k = 0; k < basis.cols; k++) sample.weights[k] = min(1 / sizes.get(sample.indices[k], 0), basis.rows);
    return sample;
  }
}

/** For each axis, rows where something may happen that a few random ones would miss. */
export type Landmarks = StaticArray<RowSample>;

/** The rows of both, in new storage. */
export function joinLandmarks(a: Landmarks | null, b: Landmarks | null): Landmarks | null {
  if (a == null) return b == null ? null : joinLandmarks(b, null);
  const joined = new StaticArray<RowSample>(a.length);
  for (let axis = 0; axis < a.length; axis++) {
    const first = a[axis].indices.length;
    const count = first + (b == null ? 0 : b[axis].indices.length);
    joined[axis] = new RowSample(new StaticArray<i32>(count), new StaticArray<f64>(count));
    for (let k = 0; k < count; k++) {
      const from = k < first ? a[axis] : b![axis];
      joined[axis].indices[k] = from.indices[k < first ? k : k - first];
      joined[axis].weights[k] = from.weights[k < first ? k : k - first];
    }
  }
  return joined;
}

/** Up to `count` rows, spread by their squared norm plus a constant. A row with a large share of that is certain. */
function spreadRows(basis: Matrix, count: i32): Indices {
  const sizes = rowNorms2(basis);
  let total: f64 = 0;
  for (let i = 0; i < basis.rows; i++) total += sizes.get(i, 0);
  const even = (0.25 * total) / basis.rows;
  const stride = (1.25 * total) / count;
  const rows = new IndexSet(count);
  for (let i = 0, passed = stride / 2; i < basis.rows; i++) {
    passed += sizes.get(i, 0) + even;
    if (passed < stride) continue;
    rows.add(i);
    passed = 0;
  }
  return rows.list();
}

/**
 * One row for each column, from which all of the basis's span can be interpolated. Of a tall basis only some rows are
 * tried. If those miss a feature, the interpolant of random values is large there, and all rows are tried.
 */
export function pivotRows(basis: Matrix): Indices {
  const count = CANDIDATES_PER_COLUMN * basis.cols;
  const candidates = basis.rows < 3 * count ? new StaticArray<i32>(0) : spreadRows(basis, count);
  if (candidates.length >= basis.cols) {
    const lower = pickRows(basis, candidates);
    const pivots = eliminate(lower);
    const triangle = pickRows(lower, pivots);
    for (let k = 0; k < pivots.length; k++) pivots[k] = candidates[pivots[k]];
    const upper = solveLower(triangle, pickRows(basis, pivots));
    const values = new Random(1).matrix(basis.cols, 1);
    const interpolant = product(basis, solveUpper(upper, solveLower(triangle, values)));
    if (norm(interpolant) < Infinity && peakAbs2(interpolant) < LARGEST_OVERSHOOT ** 2 * basis.cols) return pivots;
  }
  return eliminate(copy(basis));
}

/** Up to `count` rows: those in which a basis is largest, each with its neighbours. */
export function largestRows(basis: Matrix, count: i32): Indices {
  const sizes = rowNorms2(basis);
  const chosen = new IndexSet(min(count, basis.rows));
  for (let left = min(count, basis.rows); chosen.count < min(count, basis.rows) && left > 0; left--) {
    const row = argMax(sizes);
    sizes.set(row, 0, -1);
    for (let near = max(row - 1, 0); near <= min(row + 1, basis.rows - 1); near++) chosen.add(near);
  }
  return chosen.list();
}

/** The rows, then the columns, of the first `count` pivots of Gaussian elimination with complete pivoting. */
export function completePivots(a: Matrix, count: i32): Indices {
  const found = new StaticArray<i32>(2 * count);
  const top = mark();
  const rest = copy(a);
  scale(rest, 1 / max(norm(a), 1e-300));
  for (let k = 0; k < count; k++) {
    let column = 0;
    let most: f64 = -1;
    for (let j = 0; j < a.cols; j++) {
      const size = peakAbs2(rest.columnRange(j, 1));
      if (size > most) {
        most = size;
        column = j;
      }
    }
    const row = argMax(rowNorms2(rest.columnRange(column, 1)));
    found[k] = row;
    found[count + k] = column;
    if (most < 1e-40) continue;
    const multipliers = copy(rest.columnRange(column, 1));
    scale(multipliers, -rest.re(row, column) / most, rest.im(row, column) / most);
    multiply(rest, multipliers, copy(rest.rowRange(row, 1)), false, true);
  }
  release(top);
  return found;
}
