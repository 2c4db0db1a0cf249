import { mark, release, reserve } from "../runtime/arena";
import { BundledOperator } from "./bundled";
import { Fft, rootsOfUnity } from "./fft";
import { ELEMENT } from "./kernels/butterflies";
import { mixLanes, packColumns, packRows, runOfRows, scaleRuns, unpackColumns, unpackRows } from "./kernels/bundles";
import { Matrix } from "./matrix";

/** The transforms that all convolutions of one smooth length share. */
@final
export class Ring {
  readonly roots: Matrix;
  readonly whole: Fft;
  /** For the even and the odd entries of a column, if the length is even. */
  readonly half: Fft | null;

  constructor(readonly length: i32) {
    const roots = rootsOfUnity(length);
    this.roots = roots;
    this.whole = new Fft(length, roots);
    this.half = length & 1 ? null : new Fft(length / 2, roots);
  }
}

/** The leading block of a circulant matrix, for lines of any length up to that of its ring. */
export class Convolution extends BundledOperator {
  /** The eigenvalues in the order of a bundle, and the matrices that stand for them between even and odd entries. */
  private readonly factors: Matrix;
  private readonly mixing: Matrix;

  private constructor(private readonly ring: Ring) {
    super(ring.length);
    this.factors = Matrix.create(ring.length, 1);
    this.mixing = Matrix.create(ring.half == null ? 0 : ring.length, 2);
  }

  /** The circulant matrix with these eigenvalues, one for each point of the ring. */
  static circulant(ring: Ring, eigenvalues: Matrix): Convolution {
    const convolution = new Convolution(ring);
    convolution.setEigenvalues(eigenvalues);
    return convolution;
  }

  /** The symmetric Toeplitz matrix with this first column. The ring must have at least 2 rows − 2 points. */
  static toeplitz(ring: Ring, column: Matrix): Convolution {
    const convolution = new Convolution(ring);
    const top = mark();
    convolution.setEigenvalues(ring.whole.transform(wrapped(column, ring.length)));
    release(top);
    return convolution;
  }

  private setEigenvalues(eigenvalues: Matrix): void {
    const ring = this.ring;
    if (!ASC_NO_ASSERT) assert(eigenvalues.hasShape(ring.length, 1));
    const weight = 1.0 / ring.length;
    for (let k = 0; k < ring.length; k++) {
      this.factors.set(ring.whole.waves[k], 0, weight * eigenvalues.re(k, 0), weight * eigenvalues.im(k, 0));
    }
    // The radix-2 pass that would join the even and the odd entries, the eigenvalues and the pass that would part them
    // again make one 2 × 2 matrix for each wave.
    const half = this.mixing.rows / 2;
    for (let k = 0; k < half; k++) {
      const sumRe = weight * (eigenvalues.re(k, 0) + eigenvalues.re(k + half, 0));
      const sumIm = weight * (eigenvalues.im(k, 0) + eigenvalues.im(k + half, 0));
      const re = weight * (eigenvalues.re(k, 0) - eigenvalues.re(k + half, 0));
      const im = weight * (eigenvalues.im(k, 0) - eigenvalues.im(k + half, 0));
      const cos = ring.roots.re(k, 0);
      for (let lane = 0; lane < 2; lane++) {
        const sin = lane == 0 ? ring.roots.im(k, 0) : -ring.roots.im(k, 0);
        const row = 2 * ring.half!.waves[k] + lane;
        this.mixing.set(row, 0, sumRe, sumIm);
        this.mixing.set(row, 1, re * cos - im * sin, re * sin + im * cos);
      }
    }
  }

  protected applyInBundle(rows: Matrix, bundle: usize): void {
    const fft = this.ring.whole;
    const run = runOfRows(rows.rows);
    packRows(bundle, fft.points, rows);
    fft.forward(bundle, run);
    scaleRuns(bundle, run, this.factors);
    fft.backward(bundle, run);
    unpackRows(rows, bundle, fft.reversed);
  }

  protected get linesAtOnce(): i32 {
    return this.ring.half == null ? 2 : 1;
  }

  applyToColumns(x: Matrix): void {
    const fft = this.ring.half;
    if (fft == null) return super.applyToColumns(x);
    const width = min(max(this.cachedLines, 1), x.cols);
    const bundle = reserve(<u64>fft.length * width * ELEMENT);
    for (let j = 0; j < x.cols; j += width) {
      const columns = x.columnRange(j, width);
      const run = <usize>columns.cols * ELEMENT;
      packColumns(bundle, fft.points, columns);
      fft.forward(bundle, run);
      mixLanes(bundle, run, this.mixing);
      fft.backward(bundle, run);
      unpackColumns(columns, bundle, fft.reversed);
    }
  }
}

/** The first column of a circulant matrix of this `size`, whose leading block is the symmetric Toeplitz matrix of a column. */
export function wrapped(column: Matrix, size: i32): Matrix {
  if (!ASC_NO_ASSERT) assert(column.cols == 1 && 2 * column.rows - 2 <= size);
  const result = Matrix.zeros(size, 1);
  for (let k = 0; k < column.rows; k++) {
    result.set(k, 0, column.re(k, 0), column.im(k, 0));
    result.set((size - k) % size, 0, column.re(k, 0), column.im(k, 0));
  }
  return result;
}
