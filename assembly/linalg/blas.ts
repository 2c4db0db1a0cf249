// Entrywise operations and norms. A function that returns a matrix makes it in the current arena.
import { mark, release } from "../runtime/arena";
import { ceilDivide, parallel, Task } from "../runtime/parallel";
import {
  addAbs2,
  axpy,
  copyRun,
  isZeroRun,
  maxAbs2,
  multiplyRuns,
  realCombine,
  scaleRun,
  sumAbs2,
} from "./kernels/vector";
import { transpose2x2 } from "./kernels/transpose";
import { Matrix, RealMatrix } from "./matrix";

const POINTS_PER_PIECE = 16384;

/** Copies into the leading block of `to`, which may be larger. */
export function assign(to: Matrix, from: Matrix): void {
  if (!ASC_NO_ASSERT) assert(to.rows >= from.rows && to.cols >= from.cols);
  for (let j = 0; j < from.cols; j++) {
    copyRun(to.at(0, j), from.at(0, j), from.rows);
    copyRun(to.at(0, j) + to.imag, from.at(0, j) + from.imag, from.rows);
  }
}

export function copy(a: Matrix): Matrix {
  const result = Matrix.create(a.rows, a.cols);
  assign(result, a);
  return result;
}

export function transposed(a: Matrix): Matrix {
  const result = Matrix.create(a.cols, a.rows);
  transpose2x2(result, a);
  return result;
}

/** In place; returns its argument. */
export function conjugate(a: Matrix): Matrix {
  for (let j = 0; j < a.cols; j++) {
    const imag = a.at(0, j) + a.imag;
    realCombine(imag, -1, imag, 0, imag, a.rows);
  }
  return a;
}

export function dropImaginaryPart(a: Matrix): void {
  for (let j = 0; j < a.cols; j++) memory.fill(a.at(0, j) + a.imag, 0, (<usize>a.rows) << 3);
}

export function isReal(a: Matrix): bool {
  for (let j = 0; j < a.cols; j++) if (!isZeroRun(a.at(0, j) + a.imag, a.rows)) return false;
  return true;
}

export function adjoint(a: Matrix): Matrix {
  return conjugate(transposed(a));
}

export function pickRows(a: Matrix, rows: StaticArray<i32>): Matrix {
  if (!ASC_NO_ASSERT) for (let i = 0; i < rows.length; i++) assert(rows[i] >= 0 && rows[i] < a.rows);
  const result = Matrix.create(rows.length, a.cols);
  for (let j = 0; j < a.cols; j++) {
    for (let i = 0; i < rows.length; i++) result.set(i, j, a.re(rows[i], j), a.im(rows[i], j));
  }
  return result;
}

/** a *= re + i im. */
export function scale(a: Matrix, re: f64, im: f64 = 0): void {
  for (let j = 0; j < a.cols; j++) scaleRun(a.at(0, j), a.imag, re, im, a.rows);
}

/** Multiplies each entry of a by the same one of `factors`. */
export function multiplyEntries(a: Matrix, factors: Matrix): void {
  if (!ASC_NO_ASSERT) assert(factors.hasShape(a.rows, a.cols));
  for (let j = 0; j < a.cols; j++) multiplyRuns(a.at(0, j), a.imag, factors.at(0, j), factors.imag, a.rows);
}

/** out = a x + b y, for real a and b. `out` may be either operand. */
export function combine(out: Matrix, a: f64, x: Matrix, b: f64, y: Matrix): void {
  if (!ASC_NO_ASSERT) assert(x.hasShape(out.rows, out.cols) && y.hasShape(out.rows, out.cols));
  for (let j = 0; j < out.cols; j++) {
    realCombine(out.at(0, j), a, x.at(0, j), b, y.at(0, j), out.rows);
    realCombine(out.at(0, j) + out.imag, a, x.at(0, j) + x.imag, b, y.at(0, j) + y.imag, out.rows);
  }
}

/** y += (re + i im) x. */
export function addScaled(y: Matrix, re: f64, im: f64, x: Matrix): void {
  if (!ASC_NO_ASSERT) assert(x.hasShape(y.rows, y.cols));
  for (let j = 0; j < y.cols; j++) axpy(y.at(0, j), y.imag, re, im, x.at(0, j), x.imag, y.rows);
}

export function columnNorm2(a: Matrix, j: i32): f64 {
  if (!ASC_NO_ASSERT) assert(j >= 0 && j < a.cols);
  return sumAbs2(a.at(0, j), a.imag, a.rows);
}

/** The squared norm of each row, as one column. */
export function rowNorms2(a: Matrix): RealMatrix {
  const sums = RealMatrix.zeros(a.rows, 1);
  for (let j = 0; j < a.cols; j++) addAbs2(sums.data, a.at(0, j), a.imag, a.rows);
  return sums;
}

/** The position of the largest entry of a real column. */
export function argMax(column: RealMatrix): i32 {
  if (!ASC_NO_ASSERT) assert(column.rows >= 1 && column.cols == 1);
  let best = 0;
  let most = column.get(0, 0);
  for (let i = 1, end = column.rows, address = column.data + 8; i < end; i++, address += 8) {
    if (load<f64>(address) > most) {
      most = load<f64>(address);
      best = i;
    }
  }
  return best;
}

const enum Summary {
  Largest,
  Sum,
}

function summarizeColumns(a: Matrix, first: i32, end: i32, summary: Summary): f64 {
  let result: f64 = 0;
  for (let j = first; j < end; j++) {
    if (summary == Summary.Sum) result += sumAbs2(a.at(0, j), a.imag, a.rows);
    else result = max(result, maxAbs2(a.at(0, j), a.imag, a.rows));
  }
  return result;
}

class Summarize extends Task {
  constructor(
    private readonly a: Matrix,
    private readonly summary: Summary,
    private readonly columnsPerPiece: i32,
    private readonly results: RealMatrix,
  ) {
    super();
  }

  run(piece: i32): void {
    const first = piece * this.columnsPerPiece;
    this.results.set(
      piece,
      0,
      summarizeColumns(this.a, first, min(first + this.columnsPerPiece, this.a.cols), this.summary),
    );
  }
}

/** Of |entry|². Threads share a whole grid. */
function summarize(a: Matrix, summary: Summary): f64 {
  const columnsPerPiece = ceilDivide(POINTS_PER_PIECE, max(a.rows, 1));
  if (a.cols <= 2 * columnsPerPiece) return summarizeColumns(a, 0, a.cols, summary);
  const top = mark();
  const results = RealMatrix.create(ceilDivide(a.cols, columnsPerPiece), 1);
  parallel(new Summarize(a, summary, columnsPerPiece, results), results.rows);
  let result: f64 = 0;
  for (let k = 0; k < results.rows; k++)
    result = summary == Summary.Sum ? result + results.get(k, 0) : max(result, results.get(k, 0));
  release(top);
  return result;
}

/** The largest |entry|². */
export function peakAbs2(a: Matrix): f64 {
  return summarize(a, Summary.Largest);
}

/** The Frobenius norm. Safe where the squares underflow or overflow; not finite if an entry is not. */
export function norm(a: Matrix): f64 {
  let sum = summarize(a, Summary.Sum);
  if (isNaN(sum) || (sum > 1e-200 && sum < 1e200)) return Math.sqrt(sum);
  const factor = sum < 1 ? 1e200 : 1e-200;
  sum = 0;
  for (let j = 0; j < a.cols; j++) {
    for (let i = 0; i < a.rows; i++) {
      const re = factor * a.re(i, j);
      const im = factor * a.im(i, j);
      sum += re * re + im * im;
    }
  }
  return Math.sqrt(sum) / factor;
}

/** Scales a tiny or huge matrix, so that the squares of its entries are safe to form, and returns the factor used. */
export function balance(a: Matrix): f64 {
  const size = norm(a);
  if (size == 0 || (size > 1e-60 && size < 1e60)) return 1;
  const factor = min(1 / size, 1e300);
  scale(a, factor);
  return factor;
}
