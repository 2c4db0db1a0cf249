// How many nodes a given function needs, from how its coefficients fall on a far finer grid. Comparing solutions cannot
// replace this: a narrow bump may lie between the nodes of both, and at a jump they may agree by chance.
import { Field } from "../../fields/field";
import { Axis, Boundary } from "../../grid/axis";
import { Cosines, RingWaves, Waves } from "../../grid/waves";
import { balance, copy, rowNorms2, scale } from "../../linalg/blas";
import { FEWEST_NODES } from "./counts";

/** The tails at n and at this many times n show how they fall. By less than the first ratio, they have a plateau. */
const STRIDE: f64 = 1.5;
const PLATEAU: f64 = 1.1;
/** By more than this, which is the power 4.5, they belong to a smooth feature and not to a jump, a kink or a wall. */
const STEEP: f64 = 6.2;
/** A feature is looked for down to this share of the allowed error, since the equation may amplify it. */
export const FAINT_SHARE: f64 = 1e-3;

/** For each n up to the size of an axis: the share of a field's norm that n nodes cannot hold. */
export type Tails = StaticArray<f64>;

/**
 * For a field on a `surveyAxis`, with one axis or in factors. It is first multiplied by this power of a window that
 * vanishes at both ends, which weakens what is singular there.
 */
export function tailsOf(u: Field, axis: i32, interval: Axis, windowPower: i32): Tails {
  const size = u.size(axis);
  const columns = u.factored ? u.weightedBasis(axis) : copy(u.core.entries);
  const norm = u.norm() * balance(columns) || 1;
  for (let i = 0; windowPower > 0 && i < size; i++) {
    const window = Math.sin((Math.PI * (interval.periodic ? i : i + 0.5)) / size) ** windowPower;
    for (let j = 0; j < columns.cols; j++) columns.set(i, j, window * columns.re(i, j), window * columns.im(i, j));
  }
  // A change of sign at every second point turns the sines into the cosines, in reverse order.
  const isOdd = interval.boundary == Boundary.Odd;
  for (let i = 1; isOdd && i < size; i += 2) scale(columns.rowRange(i, 1), -1);
  const waves = interval.periodic ? <Waves>new RingWaves(size) : <Waves>new Cosines(size);
  waves.analysis.apply(columns);
  const shares = rowNorms2(columns);
  const tails = new StaticArray<f64>(size + 1).fill(0);
  for (let k = 0; k < size; k++)
    tails[isOdd ? size - 1 - k : <i32>Math.round((waves.angle(k) * size) / Math.PI)] += shares.get(k, 0);
  for (let n = size - 1; n >= 0; n--) tails[n] += tails[n + 1];
  for (let n = 0; n <= size; n++) tails[n] = Math.sqrt(tails[n]) / norm;
  return tails;
}

/**
 * The fewest nodes beyond which the tails are below the `allowed` share, or fall like a low power for good. The rest of such
 * a tail is left to the comparison of solutions. Tails below the `noise` mean nothing.
 */
export function nodesNeeded(tails: Tails, allowed: f64, noise: f64): i32 {
  const last = (tails.length - 1) / 2;
  let needed = FEWEST_NODES;
  for (let n = FEWEST_NODES / 2; n <= last && tails[n] > noise; n += max(n / 16, 1)) {
    const fall = tails[n] / tails[<i32>(STRIDE * n)];
    const isFaintFeature = tails[n] > FAINT_SHARE * allowed && tails[last] < tails[n] / 10;
    if (fall < PLATEAU && (tails[n] > allowed || isFaintFeature)) needed = max(needed, <i32>(STRIDE * STRIDE * n));
    else if (fall > STEEP && tails[n] > allowed) needed = max(needed, n + max(n / 16, 1));
  }
  return needed;
}
