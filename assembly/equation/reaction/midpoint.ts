// Solves u′ = G(u) at a few hundred points at once, to within rounding, by the extrapolated midpoint rule (Gragg 1965,
// doi:10.1137/0702030; Bulirsch and Stoer 1966, doi:10.1007/BF02165234). The points share their steps.
import { assign, combine, norm, peakAbs2 } from "../../linalg/blas";
import { Matrix } from "../../linalg/matrix";
import { mark, release } from "../../runtime/arena";
import { Status } from "../../runtime/status";
import { LARGEST_ABS2 } from "./reaction";
import { Rate } from "./rk4";

/** For the estimated error of a step, relative to the largest value. */
const ACCURACY: f64 = 1e-14;
/** Row k of the tableau takes 2(k + 1) midpoint steps, and gives that order. */
const ROWS = 7;
/** A reaction that needs more steps than this is too stiff for its τ, or chatters at a jump. */
const MOST_STEPS = 1000;

function largest(u: Matrix): f64 {
  const peak = peakAbs2(u);
  return peak > 1e-280 && peak < Infinity ? Math.sqrt(peak) : norm(u);
}

/**
 * Advances u by τ. Values below the `floor` need no more digits than those of that size.
 * After `NotFinite`, u holds the values at which the rate was not; after another failure it means nothing.
 */
export function integrate(rate: Rate, u: Matrix, tau: f64, floor: f64): Status {
  const slope = Matrix.create(u.rows, u.cols);
  const initialSize = largest(u);
  let h = tau;
  for (let elapsed: f64 = 0, steps = 0, hasMoved = true; elapsed < tau; steps++) {
    const size = max(largest(u), floor);
    if (hasMoved) rate.evaluate(slope, u);
    if (!(size * size < LARGEST_ABS2)) return Status.BlowUp;
    const hasGrown = size > 2 * initialSize && elapsed > 0;
    if (!(norm(slope) < Infinity)) return hasGrown && norm(slope) == Infinity ? Status.BlowUp : Status.NotFinite;
    if (elapsed + h == elapsed) return hasGrown ? Status.BlowUp : Status.Unstable;
    if (steps == MOST_STEPS) return Status.Unstable;

    const isLast = 1.1 * h >= tau - elapsed;
    if (isLast) h = tau - elapsed;
    const top = mark();
    const row = step(rate, u, slope, h, size);
    release(top);
    hasMoved = row < ROWS;
    if (hasMoved) elapsed = isLast ? tau : elapsed + h;
    h *= row <= 2 ? 4 : row <= 4 ? 1.7 : row == 5 ? 1.1 : row == 6 ? 0.8 : 0.3;
  }
  return Status.Ok;
}

/** Returns the row of the tableau that was accurate enough; or ROWS, with u as it was, if none was. */
function step(rate: Rate, u: Matrix, slope: Matrix, h: f64, size: f64): i32 {
  if (h * largest(slope) <= 1e-3 * ACCURACY * size) {
    combine(u, 1, u, h, slope);
    return 0;
  }
  // It holds changes of u, which have less rounding than values.
  const tableau = new StaticArray<Matrix>(ROWS);
  const correction = Matrix.create(u.rows, u.cols);
  for (let row = 0, previous = Infinity; row < ROWS; row++) {
    const change = midpointSteps(rate, u, slope, h, 2 * (row + 1));
    for (let k = 0; k < row; k++) {
      const weight = 1 / ((<f64>(row + 1) / (row - k)) ** 2 - 1);
      combine(correction, weight, change, -weight, tableau[k]);
      assign(tableau[k], change);
      combine(change, 1, change, 1, correction);
    }
    tableau[row] = change;
    if (row == 0) continue;
    if (!(norm(change) < Infinity)) break;
    const error = largest(correction);
    if (error <= ACCURACY * max(size, largest(change))) {
      combine(u, 1, u, 1, change);
      return row;
    }
    if (error >= previous) break;
    previous = error;
  }
  return ROWS;
}

/** The change of u over h, in new storage. */
function midpointSteps(rate: Rate, u: Matrix, slope: Matrix, h: f64, steps: i32): Matrix {
  const result = Matrix.zeros(u.rows, u.cols);
  const top = mark();
  const stage = Matrix.create(u.rows, u.cols);
  const stageSlope = Matrix.create(u.rows, u.cols);
  // The changes after even and after odd numbers of steps.
  let earlier = result;
  let later = Matrix.create(u.rows, u.cols);
  combine(later, h / steps, slope, 0, slope);
  for (let k = 1; k < steps; k++) {
    combine(stage, 1, u, 1, later);
    rate.evaluate(stageSlope, stage);
    combine(earlier, 1, earlier, (2 * h) / steps, stageSlope);
    const newest = earlier;
    earlier = later;
    later = newest;
  }
  release(top);
  return result;
}
