// What becomes of a solution that decays past the range of doubles.
import { Field } from "./field";

/** Below this norm, values are about to lose their digits, and rounding would then keep them from ever reaching 0. */
export const SMALLEST_NORM: f64 = 1e-305;

/** Sets u to 0 if its norm `size` has fallen that far from an `earlier` one. */
export function flushToZero(u: Field, size: f64, earlier: f64): void {
  if (size < SMALLEST_NORM && size < earlier / 2) u.core.entries.clear();
}

/** An error as a share of a solution's norm. It is finite, and 0 if both have underflowed. */
export function relative(error: f64, size: f64): f64 {
  return error == 0 || max(error, size) < 2 * SMALLEST_NORM ? 0 : min(error / size, 1e100);
}
