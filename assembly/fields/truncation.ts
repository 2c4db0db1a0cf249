import { adjoint, assign, combine, copy, norm } from "../linalg/blas";
import { Matrix } from "../linalg/matrix";
import { innerProduct, product, productTransposed } from "../linalg/products";
import { qr, range } from "../linalg/qr";
import { Random } from "../linalg/random";
import { Reduction } from "../linalg/reduction";
import { svd } from "../linalg/svd";
import { copyList, Tensor } from "../linalg/tensor";
import { Field } from "./field";

/** A field and the Frobenius norm of its error. */
@final
export class Approximation {
  constructor(
    readonly field: Field,
    readonly loss: f64,
  ) {}
}

/** Singular values below this fraction of the norm are rounding noise. */
export const NOISE: f64 = 1e-14;

/** The columns of a large grid in a basis of low rank, for half the relative `tolerance`. Null where that does not pay. */
function reduceColumns(u: Field, tolerance: f64, limit: i32, spare: i32): Reduction | null {
  // Its projections round more than reflections do.
  if (u.factored || tolerance < NOISE / 2) return null;
  const size = u.norm();
  if (!(size > 1e-100 && size < 1e100)) return null;
  return Reduction.of(u.core.entries, (tolerance * size) / 2, <i32>min(1.25 * limit + 16, i32.MAX_VALUE), spare);
}

/**
 * Factors that lose at most `tolerance` times the norm, with `spare` more columns on each axis so that the rank can grow,
 * and no more than `limit`. It is the sequentially truncated HOSVD (Vannieuwenhoven, Vandebril and Meerbergen 2012,
 * doi:10.1137/110836067) with pivoted QR, which finds nearly the rank of an SVD in a fraction of the time.
 * A field with one axis stays as it is.
 */
export function truncate(u: Field, tolerance: f64, limit: i32 = i32.MAX_VALUE, spare: i32 = 0): Approximation {
  if (u.axes == 1) return new Approximation(u, 0);
  const share = tolerance / Math.sqrt(u.axes);
  const result = new Field(u.core, new StaticArray<Matrix>(u.axes));
  const reduced = reduceColumns(u, share, limit, spare);
  let loss: f64 = 0;
  if (reduced != null) {
    const shape = copyList(u.core.shape);
    shape[0] = reduced.basis.cols;
    result.core = new Tensor(shape, reduced.coordinates);
    loss = reduced.loss;
  }
  for (let axis = 0; axis < u.axes; axis++) {
    const isReduced = axis == 0 && reduced != null;
    // The two losses of a reduced axis are orthogonal, and the first took a quarter of the square.
    const kept = range(result.core.unfold(axis), isReduced ? share * Math.sqrt(0.75) : share, limit, spare);
    result.core = result.core.times(axis, adjoint(kept.basis));
    if (isReduced) result.bases[axis] = product(reduced!.basis, kept.basis);
    else result.bases[axis] = u.factored ? product(u.bases[axis], kept.basis) : kept.basis;
    loss = Math.hypot(loss, kept.loss);
  }
  return new Approximation(result, loss);
}

/**
 * Sets the entries of a factored field's core that are below its rounding to 0, and returns the Frobenius norm of the
 * change. Spare columns then hold nothing that could outlast a solution that decays.
 */
export function dropRounding(u: Field): f64 {
  const core = u.core.entries;
  const negligible = f64.EPSILON * u.norm();
  let loss: f64 = 0;
  for (let j = 0; j < core.cols; j++) {
    for (let i = 0; i < core.rows; i++) {
      const size = Math.hypot(core.re(i, j), core.im(i, j));
      if (size >= negligible) continue;
      loss = Math.hypot(loss, size);
      core.set(i, j, 0, 0);
    }
  }
  return loss;
}

/** `rank` orthonormal columns: the first `count` of these, then generic ones. */
function completed(columns: Matrix, count: i32, rank: i32, real: bool): Matrix {
  const random = new Random(1);
  const all = real ? random.realMatrix(columns.rows, rank) : random.matrix(columns.rows, rank);
  assign(all, columns.columnRange(0, count));
  return qr(all).q;
}

/**
 * The best approximation X S Yᵀ with exactly `rank` columns, to a field with two axes. S may be singular. With `real`,
 * a field in real factors gets real ones.
 */
export function toFixedRank(field: Field, rank: i32, searchLimit: i32, real: bool): Approximation {
  const first = truncate(field, NOISE / 10, searchLimit);
  const u = first.field;
  const s = u.core.entries;
  const leading = svd(s, NOISE);
  const count = min(rank, leading.values.length);
  const left = leading.vectors.columnRange(0, count);
  const x = completed(product(u.bases[0], left), count, rank, real);
  const y = completed(product(u.bases[1], qr(Tensor.of(innerProduct(left, s)).unfold(1)).q), count, rank, real);
  const core = productTransposed(product(innerProduct(x, u.bases[0]), s), innerProduct(y, u.bases[1]));
  const rest = copy(s);
  combine(rest, 1, rest, -1, product(left, innerProduct(left, s)));
  return new Approximation(new Field(Tensor.of(core), [x, y]), Math.hypot(first.loss, norm(rest)));
}
