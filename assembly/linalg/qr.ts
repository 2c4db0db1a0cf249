import { mark, release } from "../runtime/arena";
import { parallel, Task } from "../runtime/parallel";
import { adjoint, assign, balance, norm, scale } from "./blas";
import { Householder } from "./householder";
import { Matrix } from "./matrix";

/** Reflections of columns this short are mostly overhead, so a wide matrix of them is reflected along its rows first. */
const SHORT_COLUMN = 48;
const WIDE_BLOCK = 512;


@final
export class QR {
  constructor(
    readonly q: Matrix,
    readonly r: Matrix,
  ) {}
}

/** An orthonormal basis, and the Frobenius norm of what it leaves out. */
@final
export class Range {
  constructor(
    readonly basis: Matrix,
    readonly loss: f64,
  ) {}
}

function blockCount(a: Matrix): i32 {
  return a.rows / max(512, 12 * a.cols);
}

/**
 * Tall-skinny QR (Demmel, Grigori, Hoemmen and Langou 2012, doi:10.1137/080731992): each block of rows is factored on its
 * own, in cache, and leaves a triangle on a short stack.
 */
class RowBlocks extends Task {
  readonly stack: Matrix;
  private readonly blocks: StaticArray<Householder>;
  private small: Matrix | null = null;
  private tall: Matrix | null = null;

  constructor(private readonly a: Matrix) {
    super();
    this.stack = Matrix.create(blockCount(a) * a.cols, a.cols);
    this.blocks = new StaticArray<Householder>(blockCount(a));
    for (let piece = 0; piece < this.blocks.length; piece++)
      this.blocks[piece] = new Householder(this.rowsOf(a, piece));
    parallel(this, this.blocks.length);
  }

  private rowsOf(matrix: Matrix, piece: i32): Matrix {
    const height = (matrix.rows / this.blocks.length) & ~7;
    return matrix.rowRange(piece * height, piece == this.blocks.length - 1 ? matrix.rows : height);
  }

  /** Carries columns from the stack's coordinates to those of the tall matrix. */
  expand(small: Matrix): Matrix {
    if (!ASC_NO_ASSERT) assert(small.rows == this.stack.rows);
    const tall = Matrix.create(this.a.rows, small.cols);
    this.small = small;
    this.tall = tall;
    parallel(this, this.blocks.length);
    return tall;
  }

  run(piece: i32): void {
    const block = this.blocks[piece];
    const cols = this.a.cols;
    const tall = this.tall;
    if (tall == null) {
      block.factor();
      block.writeTriangle(this.stack.rowRange(piece * cols, cols));
    } else {
      const rows = this.rowsOf(tall, piece);
      rows.clear();
      assign(rows, this.small!.rowRange(piece * cols, cols));
      block.applyQ(rows, isUpperTriangular(rows.rowRange(0, cols)));
    }
  }
}

function isUpperTriangular(a: Matrix): bool {
  for (let j = 0; j < a.cols; j++) for (let i = j + 1; i < a.rows; i++) if (a.abs2(i, j) != 0) return false;
  return true;
}

function balancedQR(a: Matrix): QR {
  if (blockCount(a) > 1) {
    const blocks = new RowBlocks(a);
    const short = balancedQR(blocks.stack);
    return new QR(blocks.expand(short.q), short.r);
  }
  const reflectors = new Householder(a);
  reflectors.factor();
  const r = Matrix.create(reflectors.count, a.cols);
  reflectors.writeTriangle(r);
  return new QR(reflectors.basis(), r);
}

/** a (m × n) = q (m × k) r (k × n) with k = min(m, n). Overwrites a. */
export function qr(a: Matrix): QR {
  if (!ASC_NO_ASSERT) assert(a.rows >= 1 && a.cols >= 1);
  const factor = balance(a);
  const result = balancedQR(a);
  if (factor != 1) scale(result.r, 1 / factor);
  return result;
}

/** The lower triangle L with L Lᴴ = a aᴴ, for a wide a. It takes in a few hundred columns at a time, in cache. */
function lowerFactor(a: Matrix): Matrix {
  const triangle = Matrix.zeros(a.rows, a.rows);
  for (let j = 0; j < a.cols; j += WIDE_BLOCK) {
    const top = mark();
    const rows = adjoint(a.columnRange(j, WIDE_BLOCK));
    const stack = Matrix.create(rows.rows + (j == 0 ? 0 : a.rows), a.rows);
    assign(stack, rows);
    if (j > 0) assign(stack.rowRange(rows.rows, a.rows), triangle);
    const reflectors = new Householder(stack);
    reflectors.factor();
    reflectors.writeTriangle(triangle);
    release(top);
  }
  return adjoint(triangle);
}

/**
 * A basis for the columns of a, by pivoted QR, that leaves out at most `tolerance` times their norm, with `spare` more
 * columns where there are any. It has at least one column and at most `limit`. Overwrites a.
 */
export function range(a: Matrix, tolerance: f64, limit: i32 = i32.MAX_VALUE, spare: i32 = 0): Range {
  if (!ASC_NO_ASSERT) assert(a.rows >= 1 && a.cols >= 1 && limit >= 1 && spare >= 0);
  const factor = balance(a);
  if (blockCount(a) > 1) {
    const blocks = new RowBlocks(a);
    const short = range(blocks.stack, tolerance, limit, spare);
    return new Range(blocks.expand(short.basis), short.loss / factor);
  }
  if (a.rows <= SHORT_COLUMN && a.cols >= 4 * a.rows) a = lowerFactor(a);
  const reflectors = new Householder(a);
  reflectors.factorPivoted(tolerance * norm(a), limit, spare);
  return new Range(reflectors.basis(), reflectors.remainder / factor);
}
