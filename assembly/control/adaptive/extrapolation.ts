import { Field } from "../../fields/field";
import { Span } from "../../fields/span";
import { relative } from "../../fields/underflow";

/** Two solutions of equal norm are never further apart than this, so a larger relative error would say no more. */
export const LARGEST_ERROR: f64 = 2;
/** Beyond this relative difference between two runs, extrapolating from them does harm. */
const ASYMPTOTIC: f64 = 0.3;
/** The changes are never taken to fall more slowly than this, which keeps the sum of those to come finite. */
const SLOWEST_CONTRACTION: f64 = 0.9;
/** The contraction should improve as the square of the parts. This many times as much is taken for a lucky cancellation. */
const LUCKY_IMPROVEMENT: f64 = 2;
/** Such luck is likely while the changes fall by less than this, and three runs are too few to notice it. */
const EARLY_CONTRACTION: f64 = 0.1;
const EARLY_MARGIN: f64 = 2.5;

/**
 * Strang's error has only even powers of τ, so a run is a polynomial in 1/parts², where `parts` is the number of its steps
 * in a step of the mesh. These are the Lagrange weights that give, from the first `used` runs, the run with `wanted` parts.
 * With `Infinity` they are Richardson's.
 */
export function weightsFor(wanted: f64, parts: StaticArray<f64>, used: i32): StaticArray<f64> {
  const weights = new StaticArray<f64>(parts.length);
  for (let i = 0; i < used; i++) {
    weights[i] = 1;
    for (let j = 0; j < used; j++) {
      if (j != i) weights[i] *= (1 - (parts[j] / wanted) ** 2) / (1 - (parts[j] / parts[i]) ** 2);
    }
  }
  return weights;
}

/** The weights of what the run number `used` changes in the extrapolation. */
function changeWeights(parts: StaticArray<f64>, used: i32): StaticArray<f64> {
  const weights = weightsFor(Infinity, parts, used);
  const before = weightsFor(Infinity, parts, used - 1);
  for (let i = 0; i < parts.length; i++) weights[i] -= before[i];
  return weights;
}

/** The most by which the extrapolation magnifies what cuts and rounding leave in each run. Runs that double give about 2. */
export function noiseGain(parts: StaticArray<f64>): f64 {
  const weights = weightsFor(Infinity, parts, parts.length);
  let gain: f64 = 0;
  for (let i = 0; i < parts.length; i++) gain += abs(weights[i]);
  return gain;
}

/** What these weights leave of an error that is only of first order in the step. */
function firstOrderShare(weights: StaticArray<f64>, parts: StaticArray<f64>): f64 {
  let share: f64 = 0;
  for (let i = 0; i < parts.length; i++) share += weights[i] / parts[i];
  return abs(share);
}

/**
 * The error in time, as a multiple of the last change. It is twice the geometric series of the changes to come, but no less
 * than if all of that change were of first order: the walls can make the changes fall that slowly, however fast they have
 * fallen so far. That makes it at least 1 for runs that double, and about 2 for runs that are close.
 */
export function marginOf(parts: StaticArray<f64>, contraction: f64): f64 {
  const count = parts.length;
  const left = firstOrderShare(weightsFor(Infinity, parts, count), parts);
  const forWalls = max(left / firstOrderShare(changeWeights(parts, count), parts), 1);
  const forLuck = count == 3 || contraction > EARLY_CONTRACTION ? EARLY_MARGIN : 1;
  const ratio = min(contraction, SLOWEST_CONTRACTION);
  return max(max(forWalls, forLuck), (2 * ratio) / (1 - ratio));
}

/** The best solution that some runs give. */
@final
export class Extrapolation {
  constructor(
    readonly field: Field,
    /** The share of each run in it. */
    readonly weights: StaticArray<f64>,
    /** Its estimated relative error in time. */
    readonly error: f64,
    /** What the finest run changed in it, relative; or more, if that was suspiciously little. */
    readonly lastChange: f64,
    /** What the finest run changed, as a fraction of what the one before changed. */
    readonly contraction: f64,
  ) {}
}

/**
 * Richardson extrapolation (Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, II.9) from three or more
 * runs, from coarse to fine: order 6 and up. Sums are formed to the relative `precision`.
 * A single run stands for itself, since its steps are the user's and their error is not counted.
 */
export function extrapolate(fields: StaticArray<Field>, parts: StaticArray<f64>, precision: f64): Extrapolation {
  const count = fields.length;
  if (count == 1) return new Extrapolation(fields[0], [1], 0, 0, 0);
  assert(count >= 3 && parts.length == count);
  const span = new Span(fields, precision);
  const size = fields[count - 1].norm();
  const changeOf = new StaticArray<f64>(count + 1);
  for (let used = max(count - 2, 2); used <= count; used++) {
    changeOf[used] = relative(span.normOfSum(changeWeights(parts, used)), size);
  }
  const previousChange = changeOf[count - 1];
  const previousContraction = count > 3 ? min(relative(previousChange, changeOf[count - 2]), 1) : 0;
  const improvement = LUCKY_IMPROVEMENT * Math.pow(parts[count - 2] / parts[count - 3], 2);
  const lastChange = max(changeOf[count], (previousChange * previousContraction) / improvement);
  const contraction = min(relative(lastChange, previousChange), SLOWEST_CONTRACTION);
  const weights = weightsFor(changeOf[count] > ASYMPTOTIC ? parts[count - 1] : Infinity, parts, count);
  const error = min(lastChange * marginOf(parts, contraction), max(lastChange, LARGEST_ERROR));
  return new Extrapolation(span.sum(weights), weights, error, lastChange, contraction);
}
