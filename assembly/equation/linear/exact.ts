// The cases in which one convolution is the whole propagator.
import { Boundary } from "../../grid/axis";
import { assign, scale } from "../../linalg/blas";
import { Convolution } from "../../linalg/convolution";
import { Dft } from "../../linalg/dft";
import { fastLength, Fft, isFastLength } from "../../linalg/fft";
import { Matrix } from "../../linalg/matrix";
import { Operator } from "../../linalg/operator";
import { mark, release } from "../../runtime/arena";
import { Riesz } from "./riesz";

/** The FFT that serves a ring of this size. */
export function ringFftLength(size: i32): i32 {
  return isFastLength(size) ? size : fastLength(2 * size);
}

/**
 * An operator between walls that is one on a ring of twice the length: for even functions if the walls are Neumann's, and
 * otherwise for odd ones, as the Laplacian is.
 */
class Reflection extends Operator {
  constructor(
    private readonly ring: Operator,
    private readonly boundary: Boundary,
  ) {
    super();
  }

  apply(x: Matrix): void {
    const top = mark();
    const n = x.rows;
    // A Dirichlet axis has a point on each wall, with the value 0.
    const hasEnds = this.boundary == Boundary.Dirichlet;
    const extended = Matrix.zeros(hasEnds ? 2 * n + 2 : 2 * n, x.cols);
    const last = hasEnds ? 2 * n : 2 * n - 1;
    const sign: f64 = this.boundary == Boundary.Neumann ? 1 : -1;
    assign(extended, x);
    for (let j = 0; j < x.cols; j++) {
      for (let i = 0; i < n; i++) extended.set(last - i, j, sign * x.re(i, j), sign * x.im(i, j));
    }
    this.ring.apply(extended);
    assign(x, extended.rowRange(0, n));
    release(top);
  }
}

/** The circulant matrix with these eigenvalues, by an FFT of at least twice its size. */
function paddedRing(fft: Fft, eigenvalues: Matrix): Convolution {
  const column = new Dft(eigenvalues.rows).transform(eigenvalues);
  scale(column, 1.0 / eigenvalues.rows);
  return Convolution.toeplitz(fft, column);
}

/** The operator along an axis that has these eigenvalues on its ring. Overwrites them. */
export function ringOperator(riesz: Riesz, fft: Fft, eigenvalues: Matrix): Operator {
  const axis = riesz.axis;
  // An odd function has no constant part. Rounding would leave one, which outlasts everything that decays.
  if (axis.vanishesAtWalls) eigenvalues.set(0, 0, 0, 0);
  const ring = eigenvalues.rows == fft.length ? Convolution.circulant(fft, eigenvalues) : paddedRing(fft, eigenvalues);
  return axis.periodic ? ring : new Reflection(ring, axis.boundary);
}

export function exactPropagator(riesz: Riesz, fft: Fft, tau: f64): Operator {
  return ringOperator(riesz, fft, riesz.ringExponential(tau, riesz.ringSize));
}
