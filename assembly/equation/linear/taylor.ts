import { addScaled, copy, norm, scale } from "../../linalg/blas";
import { Convolution, Ring } from "../../linalg/convolution";
import { fastLength } from "../../linalg/fft";
import { Matrix } from "../../linalg/matrix";
import { Operator } from "../../linalg/operator";
import { mark, release } from "../../runtime/arena";
import { Riesz } from "./riesz";
import { rieszWeights } from "./weights";

const UNIT_ROUNDOFF: f64 = f64.EPSILON / 2;
/** Longer stages need fewer products, but their terms cancel and lose digits. */
const MAX_STAGE_NORM: f64 = 2;

/**
 * The action of exp(τA) between Dirichlet walls by a Taylor series (Al-Mohy and Higham 2011, doi:10.1137/100788860):
 * shift, choose the stages and the degree from the norm, and stop early. Its cost grows with ‖τA‖, so it builds
 * propagators and takes no steps.
 */
export class TaylorAction extends Operator {
  private readonly shifted: Convolution;
  private readonly shift: Matrix = Matrix.create(1, 1);
  private readonly stages: i32;
  private degree: i32 = 1;

  constructor(riesz: Riesz, tau: f64) {
    super();
    // A is normal, so moving the middle of its spectrum to 0 halves its norm.
    const middle = riesz.symbol(Math.PI) / 2;
    const size = (tau * riesz.norm) / 2;
    const stages = max(<i32>Math.ceil(size / MAX_STAGE_NORM), 1);
    const weights = rieszWeights(riesz.order, riesz.accuracy, riesz.size);
    const column = Matrix.create(riesz.size, 1);
    for (let k = 0; k < riesz.size; k++) column.set(k, 0, k == 0 ? weights[0] - middle : weights[k], 0);
    const factor = (-tau * riesz.scale) / stages;
    scale(column, factor * riesz.nu, factor * riesz.eta);
    this.stages = stages;
    this.shifted = Convolution.toeplitz(new Ring(fastLength(2 * riesz.size)), column);
    riesz.setExponential(this.shift, 0, 0, tau / stages, middle);
    for (let term = size / stages; term > UNIT_ROUNDOFF;) term *= size / stages / ++this.degree;
  }

  apply(x: Matrix): void {
    for (let stage = 0; stage < this.stages; stage++) {
      const top = mark();
      const term = copy(x);
      const negligible = UNIT_ROUNDOFF * norm(x);
      let previous = Infinity;
      for (let k = 1; k <= this.degree; k++) {
        this.shifted.apply(term);
        scale(term, 1.0 / k);
        addScaled(x, 1, 0, term);
        const size = norm(term);
        if (previous + size <= negligible) break;
        previous = size;
      }
      scale(x, this.shift.re(0, 0), this.shift.im(0, 0));
      release(top);
    }
  }
}
