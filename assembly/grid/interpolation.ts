// Values on one uniform grid of an interval, from those on another.
import { copy, isReal, transposed } from "../linalg/blas";
import { dftOf } from "../linalg/bluestein";
import { Dft } from "../linalg/dft";
import { transpose2x2 } from "../linalg/kernels/transpose";
import { Matrix } from "../linalg/matrix";
import { Tensor } from "../linalg/tensor";
import { mark, release } from "../runtime/arena";
import { Boundary } from "./axis";
import { Cosines } from "./waves";

/** Nodes of each polynomial. More would amplify the roughness that a fractional order leaves at a wall. */
const STENCIL = 8;
/** Fibres that are turned into columns at a time. */
const BUNDLE = 64;

export abstract class Interpolation {
  /** Sets each column of `to` to the interpolant of the same column of `from`. Real columns stay exactly real. */
  abstract apply(to: Matrix, from: Matrix): void;

  /** The same for each fibre along `axis`. The other axes of the two tensors must have equal sizes. */
  applyAlong(axis: i32, to: Tensor, from: Tensor): void {
    if (axis == 0) {
      this.apply(to.entries, from.entries);
      return;
    }
    for (let slice = 0; slice < from.sliceCount(axis); slice++) {
      for (let first = 0; first < from.shape[0]; first += BUNDLE) {
        const top = mark();
        const rows = to.slice(axis, slice).rowRange(first, BUNDLE);
        const fibres = Matrix.create(rows.cols, rows.rows);
        this.apply(fibres, transposed(from.slice(axis, slice).rowRange(first, BUNDLE)));
        transpose2x2(rows, fibres);
        release(top);
      }
    }
  }
}

/**
 * Between Dirichlet walls: Lagrange's polynomial through the nearest eight nodes, among which the walls count with the value 0.
 * A sine series would have order 2 at best, unless the second derivative vanished at the walls too.
 */
@final
export class WallInterpolation extends Interpolation {
  apply(to: Matrix, from: Matrix): void {
    const intervals = from.rows + 1;
    const nodes = min(STENCIL, intervals + 1);
    to.clear();
    for (let i = 0; i < to.rows; i++) {
      // In units of the old spacing, from the low wall. It is a whole number, exactly, at a node that the grids share.
      const position = (<f64>(i + 1) * intervals) / (to.rows + 1);
      const first = max(0, min(<i32>position + 1 - nodes / 2, intervals + 1 - nodes));
      for (let node = max(first, 1); node < min(first + nodes, intervals); node++) {
        let weight: f64 = 1;
        for (let other = first; other < first + nodes; other++) {
          if (other != node) weight *= (position - other) / (node - other);
        }
        for (let j = 0; j < to.cols; j++) {
          to.set(i, j, to.re(i, j) + weight * from.re(node - 1, j), to.im(i, j) + weight * from.im(node - 1, j));
        }
      }
    }
  }
}

/**
 * On a periodic axis: the trigonometric interpolant, whose highest mode on an even number of points is a cosine.
 * Onto a finer grid, that is what SciPy's `signal.resample` gives.
 */
@final
export class FourierInterpolation extends Interpolation {
  private readonly analysis: Dft;
  private readonly synthesis: Dft;

  constructor(toSize: i32, fromSize: i32) {
    super();
    this.analysis = dftOf(fromSize);
    this.synthesis = dftOf(toSize);
  }

  apply(to: Matrix, from: Matrix): void {
    for (let j = 0; j < from.cols; j++) {
      const top = mark();
      const column = from.columnRange(j, 1);
      const values = this.synthesis.transform(reversedSpectrum(this.analysis.transform(column), to.rows));
      const real = isReal(column);
      for (let i = 0; i < to.rows; i++) to.set(i, j, values.re(i, 0), real ? 0 : values.im(i, 0));
      release(top);
    }
  }
}

/**
 * Puts the amplitude of wave number k at −k modulo `size`, so that a forward DFT sums the waves on `size` points.
 * Waves that a coarser grid cannot tell apart are added.
 */
function reversedSpectrum(spectrum: Matrix, size: i32): Matrix {
  const n = spectrum.rows;
  const result = Matrix.zeros(size, 1);
  for (let k = -(n / 2); k <= n / 2; k++) {
    const weight = (2 * abs(k) == n ? 0.5 : 1.0) / n;
    const from = (k + n) % n;
    const to = (size - (k % size)) % size;
    result.set(
      to,
      0,
      result.re(to, 0) + weight * spectrum.re(from, 0),
      result.im(to, 0) + weight * spectrum.im(from, 0),
    );
  }
  return result;
}

/** Between Neumann walls: the cosine series. Waves that a coarser grid cannot tell apart are added. */
@final
export class CosineInterpolation extends Interpolation {
  private readonly fromWaves: Cosines;
  private readonly toWaves: Cosines;

  constructor(toSize: i32, fromSize: i32) {
    super();
    this.fromWaves = new Cosines(fromSize);
    this.toWaves = new Cosines(toSize);
  }

  apply(to: Matrix, from: Matrix): void {
    const n = to.rows;
    to.clear();
    for (let j = 0; j < from.cols; j++) {
      const top = mark();
      const amplitudes = copy(from.columnRange(j, 1));
      this.fromWaves.analysis.apply(amplitudes);
      for (let k = 0; k < from.rows; k++) {
        // On n points, wave k + 2n is minus wave k, and wave n is 0. The constant has another norm than the others.
        const periods = (k + n) / (2 * n);
        const alias = abs(k - 2 * n * periods);
        if (alias == n) continue;
        const weight = (periods & 1 ? -1 : 1) * Math.sqrt((alias == 0 && k > 0 ? 2.0 * n : <f64>n) / from.rows);
        to.set(
          alias,
          j,
          to.re(alias, j) + weight * amplitudes.re(k, 0),
          to.im(alias, j) + weight * amplitudes.im(k, 0),
        );
      }
      release(top);
    }
    this.toWaves.synthesis.apply(to);
  }
}

export function interpolationFor(boundary: Boundary, toSize: i32, fromSize: i32): Interpolation {
  if (boundary == Boundary.Periodic) return new FourierInterpolation(toSize, fromSize);
  if (boundary == Boundary.Neumann) return new CosineInterpolation(toSize, fromSize);
  return new WallInterpolation();
}
