// The cases in which one convolution is the whole propagator.
import { Axis, Boundary } from "../../grid/axis";
import { Cosines } from "../../grid/waves";
import { assign, scale } from "../../linalg/blas";
import { dftOf } from "../../linalg/bluestein";
import { Convolution, Ring } from "../../linalg/convolution";
import { Dft } from "../../linalg/dft";
import { fastLength, isSmooth } from "../../linalg/fft";
import { Matrix } from "../../linalg/matrix";
import { Operator } from "../../linalg/operator";
import { mark, release } from "../../runtime/arena";
import { Riesz } from "./riesz";

/** Whether the axis has a cosine transform of its own length. */
function hasFastCosines(riesz: Riesz): bool {
  return riesz.axis.boundary == Boundary.Neumann && isSmooth(riesz.size);
}

/** The length of the FFT that serves an axis whose flow is a convolution. A ring that is not smooth is padded. */
export function ringFftLength(riesz: Riesz): i32 {
  const size = riesz.ringSize;
  return hasFastCosines(riesz) ? riesz.size : isSmooth(size) ? size : fastLength(2 * size - 2);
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

/** Makes operators along an axis from their eigenvalues on its ring. They share its transforms. */
@final
export class RingOperators {
  private readonly axis: Axis;
  private readonly cosines: Cosines | null;
  private readonly ring: Ring | null;
  /** Finds the first column of a circulant matrix that has to be padded. */
  private readonly dft: Dft | null;

  constructor(riesz: Riesz) {
    this.axis = riesz.axis;
    this.cosines = hasFastCosines(riesz) ? new Cosines(riesz.size) : null;
    this.ring = hasFastCosines(riesz) ? null : new Ring(ringFftLength(riesz));
    this.dft = isSmooth(riesz.ringSize) ? null : dftOf(riesz.ringSize);
  }

  /** Overwrites the eigenvalues. */
  of(eigenvalues: Matrix): Operator {
    const axis = this.axis;
    if (this.cosines != null) return this.cosines!.multiplier(eigenvalues.rowRange(0, axis.size));
    // An odd function has no constant part. Rounding would leave one, which outlasts everything that decays.
    if (axis.vanishesAtWalls) eigenvalues.set(0, 0, 0, 0);
    const onRing = this.dft == null ? Convolution.circulant(this.ring!, eigenvalues) : this.padded(eigenvalues);
    return axis.periodic ? onRing : new Reflection(onRing, axis.boundary);
  }

  private padded(eigenvalues: Matrix): Convolution {
    const column = this.dft!.transform(eigenvalues);
    scale(column, 1.0 / eigenvalues.rows);
    return Convolution.toeplitz(this.ring!, column);
  }
}
