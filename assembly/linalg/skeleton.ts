import { mark, release } from "../runtime/arena";
import { adjoint, assign, columnNorm2, conjugate, copy, pickRows, scale } from "./blas";
import { takePivot } from "./elimination";
import { axpy } from "./kernels/vector";
import { Matrix } from "./matrix";
import { innerProduct, multiply, product } from "./products";
import { lowerInverse, solveLower } from "./triangular";

const FIRST_CAPACITY = 64;

/**
 * A few rows from which all columns of some family can be interpolated: a ≈ P a[rows]. It learns them from examples, by
 * Gaussian elimination with partial pivoting. That is the discrete form of empirical interpolation (Barrault, Maday,
 * Nguyen and Patera 2004, doi:10.1016/j.crma.2004.08.006). It grows in the arena that is current in `learn`.
 */
@final
export class Skeleton {
  count: i32 = 0;
  /** An example needed more rows than the limit, or was not finite. */
  hasFailed: bool = false;
  private readonly pivots: StaticArray<i32>;
  /** The first `count` columns are L, and their entries in the chosen rows a unit lower triangle T. P is L T⁻¹. */
  private columns: Matrix;
  private triangle: Matrix;

  constructor(
    size: i32,
    private readonly limit: i32,
  ) {
    const capacity = min(FIRST_CAPACITY, limit);
    this.pivots = new StaticArray<i32>(limit);
    this.columns = Matrix.create(size, capacity);
    this.triangle = Matrix.create(capacity, capacity);
  }

  /** The chosen rows of a. */
  pick(a: Matrix): Matrix {
    if (!ASC_NO_ASSERT) assert(a.rows == this.columns.rows);
    const rows = new StaticArray<i32>(this.count);
    for (let k = 0; k < this.count; k++) rows[k] = this.pivots[k];
    return pickRows(a, rows);
  }

  /** a += P values */
  addInterpolant(a: Matrix, values: Matrix): void {
    const top = mark();
    const coefficients = solveLower(this.triangle.block(0, 0, this.count, this.count), copy(values));
    multiply(a, this.columns.columnRange(0, this.count), coefficients, false, true);
    release(top);
  }

  /** Pᵀ conj(B): for a row f that is interpolated, f conj(B) is its chosen entries times these. B need not be smooth. */
  weights(basis: Matrix): Matrix {
    const inverse = lowerInverse(this.triangle.block(0, 0, this.count, this.count));
    return conjugate(product(adjoint(inverse), innerProduct(this.columns.columnRange(0, this.count), basis)));
  }

  /** Subtracts from each column of a its interpolant. */
  keepResidual(a: Matrix): void {
    const top = mark();
    const values = this.pick(a);
    scale(values, -1);
    this.addInterpolant(a, values);
    release(top);
  }

  /**
   * Takes the residuals of examples, and overwrites them. Each that is still above `threshold` in its turn brings one more
   * row. Returns how many came after the last of those.
   */
  learn(residuals: Matrix, threshold: f64): i32 {
    let passed = 0;
    for (let j = 0; j < residuals.cols; j++, passed++) {
      const size = Math.sqrt(columnNorm2(residuals, j));
      if (size <= threshold || this.count == residuals.rows) continue;
      if (this.count == this.limit || !(size < Infinity)) this.hasFailed = true;
      if (this.hasFailed) return 0;
      const column = this.add(residuals.columnRange(j, 1));
      const row = this.pivots[this.count - 1];
      for (let later = j + 1; later < residuals.cols; later++) {
        const re = -residuals.re(row, later);
        const im = -residuals.im(row, later);
        axpy(residuals.at(0, later), residuals.imag, re, im, column.data, column.imag, column.rows);
      }
      passed = -1;
    }
    return passed;
  }

  /** Returns the new column of L. */
  private add(residual: Matrix): Matrix {
    const k = this.count++;
    if (k == this.columns.cols) this.makeRoom(min(2 * k, this.limit));
    const column = this.columns.columnRange(k, 1);
    assign(column, residual);
    takePivot(this.columns, this.pivots, k);
    assign(this.triangle.rowRange(k, 1), this.columns.block(this.pivots[k], 0, 1, k + 1));
    return column;
  }

  private makeRoom(capacity: i32): void {
    const columns = Matrix.create(this.columns.rows, capacity);
    const triangle = Matrix.create(capacity, capacity);
    assign(columns, this.columns);
    assign(triangle, this.triangle);
    this.columns = columns;
    this.triangle = triangle;
  }
}
