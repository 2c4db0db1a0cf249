// The two sums of the energy that need no formula. They form neither D u nor an integrand.
import { rieszDerivative } from "../equation/linear/derivative";
import { LinearPart } from "../equation/linear/linear-part";
import { Field } from "../fields/field";
import { Subgrid } from "../fields/subgrid";
import { dot } from "../linalg/kernels/vector";
import { Matrix } from "../linalg/matrix";
import { Tensor } from "../linalg/tensor";
import { mark, release } from "../runtime/arena";

/** The values that factors are multiplied out to at a time, which stay in the cache. */
const BAND_POINTS = 16384;

/** The real part of the sum of conj(a) b over all entries. */
function realDot(a: Matrix, b: Matrix): f64 {
  if (!ASC_NO_ASSERT) assert(a.hasShape(b.rows, b.cols));
  let sum: f64 = 0;
  for (let j = 0; j < a.cols; j++) sum += f64x2.extract_lane(dot(a.at(0, j), a.imag, b.at(0, j), b.imag, a.rows), 0);
  return sum;
}

/** Σ ū (−D u), for an operator that is a sum over axes with equal intervals. */
export function sumOfDispersion(linear: LinearPart, u: Field): f64 {
  let sum: f64 = 0;
  for (let axis = 0; axis < u.axes; axis++) {
    const top = mark();
    const fibres = u.factored ? Tensor.of(u.weightedBasis(axis)) : u.core;
    const derived = fibres.copy();
    derived.transform(u.factored ? 0 : axis, rieszDerivative(linear.terms[axis]));
    sum -= realDot(fibres.entries, derived.entries);
    release(top);
  }
  // Only rounding can make it negative.
  return max(sum, 0);
}

function sumAbs4(a: Matrix): f64 {
  let sum: f64 = 0;
  for (let j = 0; j < a.cols; j++) {
    let lanes = f64x2.splat(0);
    for (let at = a.at(0, j), end = a.at(a.rows & ~1, j), imag = a.imag; at < end; at += 16) {
      const re = v128.load(at);
      const im = v128.load(at + imag);
      const abs2 = f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im));
      lanes = f64x2.add(lanes, f64x2.mul(abs2, abs2));
    }
    const last = a.rows & 1 ? a.abs2(a.rows - 1, j) : 0;
    sum += f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1) + last * last;
  }
  return sum;
}

/** Σ |u|⁴, over every point. */
export function sumOfFourthPowers(u: Field): f64 {
  if (!u.factored) return sumAbs4(u.core.entries);
  const whole = new Subgrid(u.shape());
  const last = u.axes - 1;
  let sum: f64 = 0;
  const width = max(BAND_POINTS / whole.fibreCount(last), 1);
  for (let first = 0; first < u.size(last); first += width) {
    const top = mark();
    sum += sumAbs4(u.fibres(whole.slab(last, first, width), 0));
    release(top);
  }
  return sum;
}
