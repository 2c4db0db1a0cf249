import { Field } from "../../fields/field";
import { Landmarks } from "../../fields/pivots";
import { Status } from "../../runtime/status";
import { Arguments } from "../terms/arguments";

/** Where |u|² passes this, the solution counts as infinite. */
export const LARGEST_ABS2: f64 = 1e200;
/** Within this share of its lifetime, rounding decides whether the flow is finite. */
const LIFETIME_MARGIN: f64 = 1e-12;
const CLOSED_FORM_FLOPS: f64 = 150;

/**
 * G(u, x, t): all of the equation that acts point by point, but for the source. A `peak` is the largest |u|² on the grid.
 * The defaults suit a reaction of which little can be known in advance.
 */
export abstract class Reaction {
  /** γu is a part of it. */
  constructor(readonly gamma: f64) {}

  /**
   * Solves u′ = G(u, x, t) with t held fixed, in place and to within rounding: no estimate counts this error. It lasts for
   * the times `before` and `after` t together, and needs `obstacle` to be `Ok` for them. Unless it returns `Ok`, u is as it was.
   */
  abstract flow(at: Arguments, before: f64, after: f64): Status;

  /** The same where the solution is known to stay real, which may save work. */
  flowOfReal(at: Arguments, before: f64, after: f64): Status {
    return this.flow(at, before, after);
  }

  /** The rate at which the rest of G changes u, beside its linear gain, loss and turning. */
  abstract stiffness(peak: f64): f64;

  /** No perturbation grows faster than this: the one-sided Lipschitz constant of G. */
  abstract growthRate(peak: f64): f64;

  /** Whether its coefficients keep a real value real. */
  abstract get keepsReal(): bool;

  /** Whether it passes anything from one Fourier mode to another. */
  abstract get couplesWaves(): bool;

  /** Whether G(u exp(iθ)) is G(u) exp(iθ). */
  abstract get commutesWithPhase(): bool;

  get hasFormulas(): bool {
    return true;
  }

  /** Roughly, for one point in one flow. */
  get flops(): f64 {
    return CLOSED_FORM_FLOPS;
  }

  /** Whether it jumps at times that differ from point to point, which makes every scheme one of first order at best. */
  get hasMovingJumps(): bool {
    return false;
  }

  /** Whether its formulas are finite for the state u at time t, as far as a look at many points tells. */
  isFiniteAt(_u: Field, _t: f64): bool {
    return true;
  }

  /** Where it has features of its own at time t. */
  landmarks(_t: f64): Landmarks | null {
    return null;
  }

  /** How long the flow stays finite. Where only the flow itself can tell, it is infinite. */
  lifetime(peak: f64): f64 {
    return peak < LARGEST_ABS2 ? Infinity : 0;
  }

  /** Whether double precision can hold the flow over τ, and a digit of its phase. */
  isComputable(_peak: f64, _tau: f64): bool {
    return true;
  }

  /** Whether the flow over τ multiplies all values up to this size by the same number, to within rounding. */
  onlyScales(_peak: f64, _tau: f64): bool {
    return false;
  }

  /** The rate at which γ, or a linear gain anywhere, changes u. */
  get linearRate(): f64 {
    return abs(this.gamma);
  }

  /** The largest rates at which a potential damps u, and turns it. */
  get localLoss(): f64 {
    return 0;
  }

  get localFrequency(): f64 {
    return 0;
  }

  /** The logarithm of the factor by which the flow changes the largest |u| in `time`: ∞ if it blows up, and −∞ if unknown. */
  logGrowth(_peak: f64, _time: f64): f64 {
    return -Infinity;
  }

  /** No solution's norm grows by more than this factor in `time`. */
  normBound(_time: f64): f64 {
    return Infinity;
  }

  /** What keeps the flow from being followed for τ: `BlowUp`, `Unstable`, or `Ok` if nothing is known to. */
  obstacle(peak: f64, tau: f64): Status {
    if ((1 - LIFETIME_MARGIN) * this.lifetime(peak) <= tau) return Status.BlowUp;
    return this.isComputable(peak, tau) ? Status.Ok : Status.Unstable;
  }
}
