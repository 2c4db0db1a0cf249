// The waves of a periodic or a Neumann axis. They are real and orthonormal, so real values have real amplitudes.
import { isReal } from "../linalg/blas";
import { dftOf } from "../linalg/bluestein";
import { BundledOperator } from "../linalg/bundled";
import { Dft } from "../linalg/dft";
import { mixMirrored, packRows, runOfRows, Slots, unpackRows } from "../linalg/kernels/bundles";
import { Matrix } from "../linalg/matrix";
import { Operator } from "../linalg/operator";
import { mark, release } from "../runtime/arena";
import { Axis } from "./axis";

/** The amplitude of wave k is a sum of entries k and −k of a DFT of the values. */
export abstract class Waves {
  protected readonly dft: Dft;
  /** The slot of each point in that DFT. */
  protected readonly points: Slots;
  /** The factors of those two entries, as two columns; and the transpose of that map. */
  protected readonly weights: Matrix;
  private readonly transposedWeights: Matrix;

  constructor(readonly size: i32) {
    this.dft = dftOf(size);
    this.points = new StaticArray<i32>(size);
    this.weights = Matrix.create(size, 2);
    this.transposedWeights = Matrix.create(size, 2);
  }

  /** The angle θ in [0, π] by which wave k goes on from one point to the next. */
  abstract angle(k: i32): f64;

  /** Gives entry k of the DFT the factor re + i im, and entry −k its conjugate. */
  protected setWeight(k: i32, re: f64, im: f64): void {
    this.weights.set(k, 0, re, im);
    this.weights.set(k, 1, re, -im);
    this.transposedWeights.set(k, 0, re, im);
    this.transposedWeights.set(k == 0 ? 0 : this.size - k, 1, re, -im);
  }

  /** From values to amplitudes, and back. Real lines stay exactly real. */
  get analysis(): Operator {
    return new WaveTransform(this.dft, this.points, this.weights, Way.ToWaves);
  }

  get synthesis(): Operator {
    return new WaveTransform(this.dft, this.points, this.transposedWeights, Way.FromWaves);
  }
}

export function wavesOn(axis: Axis): Waves {
  assert(!axis.isDirichlet);
  if (axis.periodic) return new RingWaves(axis.size);
  return new Cosines(axis.size);
}

/** cos + sin of 2π j k / n: Hartley's transform (Bracewell 1983, doi:10.1364/JOSA.73.001832). */
@final
export class RingWaves extends Waves {
  constructor(size: i32) {
    super(size);
    const weight = 0.5 / Math.sqrt(size);
    for (let k = 0; k < size; k++) {
      this.points[k] = this.dft.points[k];
      this.setWeight(k, weight, weight);
    }
  }

  angle(k: i32): f64 {
    return (2 * Math.PI * min(k, this.size - k)) / this.size;
  }
}

/** cos(π k (j + ½) / n), by a DFT of the same length (Makhoul 1980, doi:10.1109/TASSP.1980.1163351). */
@final
export class Cosines extends Waves {
  constructor(size: i32) {
    super(size);
    for (let k = 0; k < size; k++) {
      // The even points come first, and then the odd ones backward.
      this.points[k] = this.dft.points[k & 1 ? size - 1 - (k >> 1) : k >> 1];
      const weight = Math.sqrt((k == 0 ? 0.25 : 0.5) / size);
      this.setWeight(k, weight * Math.cos(this.angle(k) / 2), -weight * Math.sin(this.angle(k) / 2));
    }
  }

  angle(k: i32): f64 {
    return (Math.PI * k) / this.size;
  }

  /** The operator that multiplies each wave by its entry in a column: the analysis, those factors and the synthesis in one. */
  multiplier(factors: Matrix): Operator {
    const n = this.size;
    if (!ASC_NO_ASSERT) assert(factors.hasShape(n, 1));
    const weights = Matrix.zeros(n, 2);
    weights.set(0, 0, factors.re(0, 0) / n, factors.im(0, 0) / n);
    for (let k = 1; k < n; k++) {
      const cos = this.weights.re(k, 0) ** 2 - this.weights.im(k, 0) ** 2;
      const sin = 2 * this.weights.re(k, 0) * this.weights.im(k, 0);
      const re = factors.re(k, 0) - factors.re(n - k, 0);
      const im = factors.im(k, 0) - factors.im(n - k, 0);
      weights.set(k, 0, re * cos - im * sin, re * sin + im * cos);
      weights.set(
        k,
        1,
        (factors.re(k, 0) + factors.re(n - k, 0)) / (2 * n),
        (factors.im(k, 0) + factors.im(n - k, 0)) / (2 * n),
      );
    }
    return new WaveTransform(this.dft, this.points, weights, Way.ThereAndBack);
  }
}

const enum Way {
  ToWaves,
  FromWaves,
  ThereAndBack,
}

class WaveTransform extends BundledOperator {
  constructor(
    private readonly dft: Dft,
    private readonly points: Slots,
    private readonly weights: Matrix,
    private readonly way: Way,
  ) {
    super(dft.slots);
  }

  protected applyInBundle(rows: Matrix, bundle: usize): void {
    const dft = this.dft;
    const way = this.way;
    if (!ASC_NO_ASSERT) assert(rows.cols == dft.length);
    const top = mark();
    const staysReal = new StaticArray<bool>(rows.rows);
    for (let i = 0; way != Way.ThereAndBack && i < rows.rows; i++) staysReal[i] = isReal(rows.rowRange(i, 1));
    const run = runOfRows(rows.rows);
    packRows(bundle, way == Way.FromWaves ? dft.waves : this.points, rows);
    if (way != Way.FromWaves) dft.forward(bundle, run);
    mixMirrored(bundle, run, dft.waves, this.weights);
    if (way != Way.ToWaves) dft.backward(bundle, run);
    unpackRows(rows, bundle, way == Way.ToWaves ? dft.waves : this.points);
    for (let i = 0; i < rows.rows; i++) {
      for (let j = 0; staysReal[i] && j < rows.cols; j++) rows.set(i, j, rows.re(i, j), 0);
    }
    release(top);
  }
}
