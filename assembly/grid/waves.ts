// The waves of a periodic or a Neumann axis. They are real and orthonormal, so real values have real amplitudes.
import { dropImaginaryPart, isReal } from "../linalg/blas";
import { ColumnTask } from "../linalg/columns";
import { Dft } from "../linalg/dft";
import { Matrix } from "../linalg/matrix";
import { Operator } from "../linalg/operator";
import { mark, release } from "../runtime/arena";
import { Axis } from "./axis";

export abstract class Waves {
  protected readonly dft: Dft;

  constructor(readonly size: i32) {
    this.dft = new Dft(size);
  }

  /** The angle θ in [0, π] by which wave k goes on from one point to the next. */
  abstract angle(k: i32): f64;

  /** Turns one column of values into amplitudes, in place; or amplitudes into values. */
  abstract analyse(column: Matrix): void;
  abstract synthesize(column: Matrix): void;

  get analysis(): Operator {
    return new WaveTransform(this, false);
  }

  get synthesis(): Operator {
    return new WaveTransform(this, true);
  }
}

export function wavesOn(axis: Axis): Waves {
  assert(!axis.isDirichlet);
  if (axis.periodic) return new RingWaves(axis.size);
  return new Cosines(axis.size);
}

/** cos + sin of 2π j k / n: Hartley's transform, which is its own inverse (Bracewell 1983, doi:10.1364/JOSA.73.001832). */
@final
export class RingWaves extends Waves {
  angle(k: i32): f64 {
    return (2 * Math.PI * min(k, this.size - k)) / this.size;
  }

  analyse(column: Matrix): void {
    const n = this.size;
    const x = this.dft.transform(column);
    const weight = 0.5 / Math.sqrt(n);
    for (let k = 0, mirror = 0; 2 * k <= n; mirror = n - ++k) {
      const cosRe = x.re(k, 0) + x.re(mirror, 0);
      const cosIm = x.im(k, 0) + x.im(mirror, 0);
      const sinRe = x.im(mirror, 0) - x.im(k, 0);
      const sinIm = x.re(k, 0) - x.re(mirror, 0);
      column.set(k, 0, weight * (cosRe + sinRe), weight * (cosIm + sinIm));
      column.set(mirror, 0, weight * (cosRe - sinRe), weight * (cosIm - sinIm));
    }
  }

  synthesize(column: Matrix): void {
    this.analyse(column);
  }
}

/** cos(π k (j + ½) / n), by a DFT of the same length (Makhoul 1980, doi:10.1109/TASSP.1980.1163351). */
@final
export class Cosines extends Waves {
  /** exp(iπk / 2n) */
  private readonly turns: Matrix;

  constructor(size: i32) {
    super(size);
    const turns = Matrix.create(size, 1);
    for (let k = 0; k < size; k++) {
      turns.set(k, 0, Math.cos((Math.PI * k) / (2 * size)), Math.sin((Math.PI * k) / (2 * size)));
    }
    this.turns = turns;
  }

  angle(k: i32): f64 {
    return (Math.PI * k) / this.size;
  }

  /** The even points come first, and then the odd ones backward. */
  private reordered(j: i32): i32 {
    return j & 1 ? this.size - 1 - (j >> 1) : j >> 1;
  }

  analyse(column: Matrix): void {
    const n = this.size;
    const values = Matrix.create(n, 1);
    for (let j = 0; j < n; j++) values.set(this.reordered(j), 0, column.re(j, 0), column.im(j, 0));
    const x = this.dft.transform(values);
    const weight = Math.sqrt(0.5 / n);
    column.set(0, 0, x.re(0, 0) / Math.sqrt(n), x.im(0, 0) / Math.sqrt(n));
    for (let k = 1; k < n; k++) {
      const cos = weight * this.turns.re(k, 0);
      const sin = weight * this.turns.im(k, 0);
      const re = cos * (x.re(k, 0) + x.re(n - k, 0)) + sin * (x.im(k, 0) - x.im(n - k, 0));
      column.set(k, 0, re, cos * (x.im(k, 0) + x.im(n - k, 0)) - sin * (x.re(k, 0) - x.re(n - k, 0)));
    }
  }

  synthesize(column: Matrix): void {
    const n = this.size;
    // It is written backward, so that the forward DFT inverts it.
    const spectrum = Matrix.create(n, 1);
    const weight = Math.sqrt(0.5 / n);
    spectrum.set(0, 0, column.re(0, 0) / Math.sqrt(n), column.im(0, 0) / Math.sqrt(n));
    for (let k = 1; k < n; k++) {
      const cos = weight * this.turns.re(k, 0);
      const sin = weight * this.turns.im(k, 0);
      const re = column.re(k, 0) + column.im(n - k, 0);
      const im = column.im(k, 0) - column.re(n - k, 0);
      spectrum.set(n - k, 0, cos * re - sin * im, cos * im + sin * re);
    }
    const x = this.dft.transform(spectrum);
    for (let j = 0; j < n; j++) column.set(j, 0, x.re(this.reordered(j), 0), x.im(this.reordered(j), 0));
  }
}

/** Real columns stay exactly real. */
class WaveTransform extends Operator {
  constructor(
    private readonly waves: Waves,
    private readonly back: bool,
  ) {
    super();
  }

  apply(x: Matrix): void {
    if (!ASC_NO_ASSERT) assert(x.rows == this.waves.size);
    const top = mark();
    new TransformColumns(x, this.waves, this.back).runAll();
    release(top);
  }
}

class TransformColumns extends ColumnTask {
  constructor(
    x: Matrix,
    private readonly waves: Waves,
    private readonly back: bool,
  ) {
    super(x);
  }

  runColumn(column: Matrix, _j: i32): void {
    const wasReal = isReal(column);
    if (this.back) this.waves.synthesize(column);
    else this.waves.analyse(column);
    if (wasReal) dropImaginaryPart(column);
  }
}
