import { mark, release, reserve } from "../runtime/arena";
import { ceilDivide, parallel, PIECE_FLOPS, Task } from "../runtime/parallel";
import { Fft } from "./fft";
import { ELEMENT, mixLanesSwapped, packColumn, unpackSwapped } from "./kernels/butterflies";
import { Matrix } from "./matrix";
import { Operator } from "./operator";

/** The leading block of a circulant matrix, for columns of any length up to that of its FFT. */
export class Convolution extends Operator {
  private readonly mixing: usize;

  private constructor(private readonly fft: Fft) {
    super();
    this.mixing = reserve(<u64>fft.length * ELEMENT);
  }

  /** The circulant matrix with these eigenvalues, one for each point of the FFT. */
  static circulant(fft: Fft, eigenvalues: Matrix): Convolution {
    const convolution = new Convolution(fft);
    convolution.setEigenvalues(eigenvalues);
    return convolution;
  }

  /** The symmetric Toeplitz matrix with this first column. The FFT must have at least 2 rows − 1 points. */
  static toeplitz(fft: Fft, column: Matrix): Convolution {
    if (!ASC_NO_ASSERT) assert(column.cols == 1 && 2 * column.rows - 1 <= fft.length);
    const convolution = new Convolution(fft);
    const top = mark();
    const wrapped = Matrix.zeros(fft.length, 1);
    for (let k = 0; k < column.rows; k++) {
      wrapped.set(k, 0, column.re(k, 0), column.im(k, 0));
      wrapped.set((fft.length - k) % fft.length, 0, column.re(k, 0), column.im(k, 0));
    }
    convolution.setEigenvalues(fft.transform(wrapped));
    release(top);
    return convolution;
  }

  /**
   * The even and odd entries are transformed apart. The radix-2 pass that would join them, the eigenvalues and the pass
   * that would part them again make one 2 × 2 matrix for each frequency.
   */
  private setEigenvalues(eigenvalues: Matrix): void {
    if (!ASC_NO_ASSERT) assert(eigenvalues.hasShape(this.fft.length, 1));
    const half = this.fft.length / 2;
    const weight = 1.0 / this.fft.length;
    for (let k = 0, to = this.mixing; k < half; k++, to += 2 * ELEMENT) {
      const re = weight * (eigenvalues.re(k, 0) - eigenvalues.re(k + half, 0));
      const im = weight * (eigenvalues.im(k, 0) - eigenvalues.im(k + half, 0));
      const cos = this.fft.roots.re(k, 0);
      const sin = this.fft.roots.im(k, 0);
      for (let lane: usize = 0; lane < 16; lane += 8) {
        const turn = lane == 0 ? sin : -sin;
        store<f64>(to + lane, weight * (eigenvalues.re(k, 0) + eigenvalues.re(k + half, 0)));
        store<f64>(to + lane, weight * (eigenvalues.im(k, 0) + eigenvalues.im(k + half, 0)), 16);
        store<f64>(to + lane, re * cos - im * turn, 32);
        store<f64>(to + lane, re * turn + im * cos, 48);
      }
    }
  }

  apply(x: Matrix): void {
    if (!ASC_NO_ASSERT) assert(x.rows <= this.fft.length);
    const top = mark();
    const columnsPerPiece = <i32>Math.ceil(PIECE_FLOPS / (25.0 * this.fft.length));
    parallel(new ConvolveColumns(this.fft, this.mixing, x, columnsPerPiece), ceilDivide(x.cols, columnsPerPiece));
    release(top);
  }
}

class ConvolveColumns extends Task {
  constructor(
    private readonly fft: Fft,
    private readonly mixing: usize,
    private readonly x: Matrix,
    private readonly columnsPerPiece: i32,
  ) {
    super();
  }

  run(piece: i32): void {
    const fft = this.fft;
    const x = this.x.columnRange(piece * this.columnsPerPiece, this.columnsPerPiece);
    const first = fft.buffer();
    const second = fft.buffer();
    for (let j = 0; j < x.cols; j++) {
      packColumn(first, fft.length / 2, x, j);
      const spectrum = fft.transformLanes(first, second);
      // Swapping the real and imaginary parts before and after turns the forward transform into the inverse.
      mixLanesSwapped(spectrum, fft.length / 2, this.mixing);
      unpackSwapped(x, j, fft.transformLanes(spectrum, spectrum == first ? second : first));
    }
  }
}
