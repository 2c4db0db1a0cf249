// Matrix products: the kernels, blocked for the cache and cut into pieces for threads.
import { mark, release } from "../runtime/arena";
import { ceilDivide, parallel, PIECE_FLOPS, Task } from "../runtime/parallel";
import { addScaled } from "./blas";
import { complexGemm4x1, realGemm8x2 } from "./kernels/gemm";
import { complexInner1x2 } from "./kernels/inner";
import { Matrix, RealMatrix } from "./matrix";

const DEPTH_BLOCK = 64;
const COLUMN_BLOCK = 96;
/** Entries of a left block that fit the first-level cache. */
const BLOCK_ENTRIES = 512;
const INNER_ROWS = 256;
const TRIANGLE_BLOCK = 3;
const REAL_PIECE_ROWS = 128;

class Product extends Task {
  private readonly rowsPerPiece: i32;
  private readonly rowPieces: i32;

  constructor(
    private readonly c: Matrix,
    private readonly a: Matrix,
    private readonly b: Matrix,
    private readonly transposed: bool,
    private readonly accumulate: bool,
  ) {
    super();
    const rows = 64 * <i32>Math.ceil((4 * PIECE_FLOPS) / (512.0 * a.cols * min(c.cols, COLUMN_BLOCK)));
    this.rowsPerPiece = rows;
    this.rowPieces = ceilDivide(c.rows, rows);
  }

  start(): void {
    parallel(this, this.rowPieces * ceilDivide(this.c.cols, COLUMN_BLOCK));
  }

  run(piece: i32): void {
    const first = (piece % this.rowPieces) * this.rowsPerPiece;
    const end = min(first + this.rowsPerPiece, this.c.rows);
    const j = (piece / this.rowPieces) * COLUMN_BLOCK;
    const cols = min(COLUMN_BLOCK, this.c.cols - j);
    const a = this.a;
    for (let k = 0; k < a.cols; k += DEPTH_BLOCK) {
      const depth = min(DEPTH_BLOCK, a.cols - k);
      const right = this.transposed ? this.b.block(j, k, cols, depth) : this.b.block(k, j, depth, cols);
      const height = max((BLOCK_ENTRIES / depth) & ~7, 8);
      for (let i = first; i < end; i += height) {
        const rows = min(height, end - i);
        const c = this.c.block(i, j, rows, cols);
        complexGemm4x1(c, a.block(i, k, rows, depth), right, this.transposed, this.accumulate || k > 0);
      }
    }
  }
}

/** c (m × n) = or += a (m × k) times b (k × n), or times bᵀ if `transposed`. */
export function multiply(c: Matrix, a: Matrix, b: Matrix, transposed: bool = false, accumulate: bool = false): void {
  if (!ASC_NO_ASSERT) {
    assert(a.rows == c.rows);
    assert(transposed ? b.hasShape(c.cols, a.cols) : b.hasShape(a.cols, c.cols));
  }
  if (a.cols == 0 && !accumulate) c.clear();
  if (a.cols == 0 || c.cols == 0) return;
  const top = mark();
  new Product(c, a, b, transposed, accumulate).start();
  release(top);
}

/** a b */
export function product(a: Matrix, b: Matrix): Matrix {
  const c = Matrix.create(a.rows, b.cols);
  multiply(c, a, b);
  return c;
}

/** a b for an upper triangle b, in about half the time. */
export function productTriangular(a: Matrix, b: Matrix): Matrix {
  if (!ASC_NO_ASSERT) assert(b.hasShape(a.cols, a.cols));
  const c = Matrix.create(a.rows, b.cols);
  for (let j = 0; j < b.cols; j += TRIANGLE_BLOCK) {
    const columns = b.columnRange(j, TRIANGLE_BLOCK);
    const depth = j + columns.cols;
    multiply(c.columnRange(j, TRIANGLE_BLOCK), a.columnRange(0, depth), columns.rowRange(0, depth));
  }
  return c;
}

/** a bᵀ */
export function productTransposed(a: Matrix, b: Matrix): Matrix {
  const c = Matrix.create(a.rows, b.rows);
  multiply(c, a, b, true);
  return c;
}

/** Which entries of a result the caller will read. */
export const enum Entries {
  All,
  LowerTriangle,
}

class InnerProduct extends Task {
  constructor(
    /** The sums of the pieces, side by side. */
    private readonly sums: Matrix,
    private readonly a: Matrix,
    private readonly b: Matrix,
    private readonly rowsPerPiece: i32,
    private readonly lowerOnly: bool,
  ) {
    super();
  }

  run(piece: i32): void {
    const sum = this.sums.columnRange(piece * this.b.cols, this.b.cols);
    const end = min((piece + 1) * this.rowsPerPiece, this.a.rows);
    for (let i = piece * this.rowsPerPiece; i < end; i += INNER_ROWS) {
      const a = this.a.rowRange(i, INNER_ROWS);
      const b = this.b.rowRange(i, INNER_ROWS);
      if (!this.lowerOnly) complexInner1x2(sum, a, b);
      for (let j = 0; this.lowerOnly && j < b.cols; j += 2) {
        complexInner1x2(sum.rowRange(j, a.cols).columnRange(j, 2), a.columnRange(j, a.cols), b.columnRange(j, 2));
      }
    }
  }
}

/** aᴴ b, or at least the `wanted` entries of it. */
export function innerProduct(a: Matrix, b: Matrix, wanted: Entries = Entries.All): Matrix {
  const lowerOnly = wanted == Entries.LowerTriangle;
  if (!ASC_NO_ASSERT) assert(a.rows == b.rows && (!lowerOnly || a.cols == b.cols));
  const rowsPerPiece = INNER_ROWS * max(4, ceilDivide(a.rows, 32 * INNER_ROWS));
  const pieces = max(ceilDivide(a.rows, rowsPerPiece), 1);
  const sums = Matrix.zeros(a.cols, pieces * b.cols);
  parallel(new InnerProduct(sums, a, b, rowsPerPiece, lowerOnly), pieces);
  const total = sums.columnRange(0, b.cols);
  for (let piece = 1; piece < pieces; piece++) addScaled(total, 1, 0, sums.columnRange(piece * b.cols, b.cols));
  return total;
}

/** c (m × n) = or += a (m × k) times b (k × n), all real. Needs k ≥ 1. */
export function multiplyReal(c: RealMatrix, a: RealMatrix, b: RealMatrix, accumulate: bool = false): void {
  if (!ASC_NO_ASSERT) {
    assert(a.rows == c.rows && b.hasShape(a.cols, c.cols));
    assert(a.cols >= 1 || c.rows == 0);
  }
  const top = mark();
  for (let j = 0; j < c.cols; j += 64) {
    const cols = min(64, c.cols - j);
    for (let k = 0; k < a.cols; k += 128) {
      const depth = min(128, a.cols - k);
      realGemm8x2(
        c.block(0, j, c.rows, cols),
        a.block(0, k, a.rows, depth),
        b.block(k, j, depth, cols),
        accumulate || k > 0,
      );
    }
  }
  release(top);
}

class ProductWithReal extends Task {
  constructor(
    private readonly c: Matrix,
    private readonly a: Matrix,
    private readonly b: RealMatrix,
  ) {
    super();
  }

  run(piece: i32): void {
    const c = this.c.rowRange(piece * REAL_PIECE_ROWS, REAL_PIECE_ROWS);
    const a = this.a.rowRange(piece * REAL_PIECE_ROWS, REAL_PIECE_ROWS);
    multiplyReal(partOf(c, 0), partOf(a, 0), this.b);
    multiplyReal(partOf(c, c.imag), partOf(a, a.imag), this.b);
  }
}

/** The real parts or, this many bytes further on, the imaginary ones. */
function partOf(a: Matrix, offset: usize): RealMatrix {
  return new RealMatrix(a.data + offset, a.rows, a.cols, a.step);
}

/** a times the real part of b, in half the time of `product`. Needs a column in a. */
export function productWithReal(a: Matrix, b: Matrix): Matrix {
  const c = Matrix.create(a.rows, b.cols);
  parallel(new ProductWithReal(c, a, partOf(b, 0)), ceilDivide(a.rows, REAL_PIECE_ROWS));
  return c;
}
