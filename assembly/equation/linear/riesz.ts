import { Axis } from "../../grid/axis";
import { Matrix } from "../../linalg/matrix";
import { Modes } from "./modes";

/** A = (ν + iη) D along one axis, where D is the Riesz derivative of order μ. */
@final
export class Riesz {
  /** The rows of A. */
  readonly size: i32;
  /** h^−μ */
  readonly scale: f64;

  /**
   * `accuracy` is the order of the differences between Dirichlet walls: 2 or 4. An axis with `collocation` has those modes
   * in their place, and the symbol of the differences only describes its long waves.
   */
  constructor(
    readonly axis: Axis,
    readonly order: f64,
    readonly accuracy: i32,
    readonly nu: f64,
    readonly eta: f64,
    readonly collocation: Modes | null = null,
  ) {
    this.size = axis.size;
    this.scale = Math.pow(axis.spacing, -order);
  }

  sameAs(other: Riesz): bool {
    const sameDerivative = this.axis.sameAs(other.axis) && this.order == other.order && this.accuracy == other.accuracy;
    return sameDerivative && this.nu == other.nu && this.eta == other.eta;
  }

  /** The Fourier symbol of −h^μ D at θ in [0, π]. */
  symbol(theta: f64): f64 {
    if (!this.axis.isDirichlet) return Math.pow(theta, this.order);
    const second = Math.pow(2 * Math.sin(theta / 2), this.order);
    return this.accuracy == 4 ? (4 * second - Math.pow(abs(Math.sin(theta)), this.order)) / 3 : second;
  }

  /** A bound on ‖A‖. */
  get norm(): f64 {
    const largest = this.collocation == null ? this.symbol(Math.PI) : this.collocation!.largestValue;
    return Math.hypot(this.nu, this.eta) * this.scale * largest;
  }

  /** The points of the ring on which the flow is a convolution, or 0 if there is none. */
  get ringSize(): i32 {
    if (this.collocation != null) return 0;
    if (this.axis.periodic) return this.size;
    return !this.axis.isDirichlet || (this.order == 2 && this.accuracy == 2) ? 2 * this.axis.intervals : 0;
  }

  /** The symbol of the longest wave that the boundary allows. */
  get longestWave(): f64 {
    return this.axis.vanishesAtWalls ? this.symbol(Math.PI / this.axis.intervals) : 0;
  }

  /** The rate at which that wave decays. It is exact on a ring, and otherwise from 10% too low to 40% too high. */
  get slowestDecay(): f64 {
    return this.nu * this.scale * this.longestWave;
  }

  /** Every solution decays at least at this rate (Chen and Song 2005, doi:10.1016/j.jfa.2005.05.004). */
  get leastDamping(): f64 {
    return this.ringSize > 0 ? this.slowestDecay : this.slowestDecay / 2;
  }

  /** Sets an entry to exp(τA)'s eigenvalue for the eigenvalue `value` of −h^μ D. */
  setExponential(target: Matrix, i: i32, j: i32, tau: f64, value: f64): void {
    const exponent = -tau * this.scale * value;
    const size = Math.exp(exponent * this.nu);
    target.set(i, j, size * Math.cos(exponent * this.eta), size * Math.sin(exponent * this.eta));
  }

  /** The eigenvalues of exp(τA) on a ring of `length` points. */
  ringExponential(tau: f64, length: i32): Matrix {
    const values = Matrix.create(length, 1);
    for (let k = 0; 2 * k <= length; k++) {
      this.setExponential(values, k, 0, tau, this.symbol((2 * Math.PI * k) / length));
      values.set((length - k) % length, 0, values.re(k, 0), values.im(k, 0));
    }
    return values;
  }
}
