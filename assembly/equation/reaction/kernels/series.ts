// u ← u Σ c_k T_k(s), with complex coefficients and Chebyshev's polynomials, by Clenshaw's recurrence.
import {
  isComplexRun,
  loadLanes,
  mulAdd,
  productDifference,
  productSum,
  storeLanes,
} from "../../../linalg/kernels/vector";

/** What s is a linear function of. */
export const enum Measure {
  Abs2,
  Abs,
  RealPart,
}


@inline
function argumentOf(re: v128, im: v128, measure: Measure, slope: v128, offset: v128): v128 {
  const abs2 = productSum(re, re, im, im);
  return mulAdd(offset, slope, measure == Measure.Abs2 ? abs2 : measure == Measure.Abs ? f64x2.sqrt(abs2) : re);
}

/** Two pairs of points at once, as each recurrence waits for its last result. With `both` false, x and y are single points. */
@inline
function seriesLanes(
  x: usize,
  y: usize,
  imag: usize,
  coefficients: usize,
  degree: i32,
  measure: Measure,
  slope: v128,
  offset: v128,
  both: bool,
): void {
  const s = argumentOf(loadLanes(x, both), loadLanes(x + imag, both), measure, slope, offset);
  const t = argumentOf(loadLanes(y, both), loadLanes(y + imag, both), measure, slope, offset);
  const twiceS = f64x2.add(s, s);
  const twiceT = f64x2.add(t, t);
  const zero = f64x2.splat(0);
  let xRe = zero;
  let xIm = zero;
  let yRe = zero;
  let yIm = zero;
  let xReBefore = zero;
  let xImBefore = zero;
  let yReBefore = zero;
  let yImBefore = zero;
  // Each round takes two terms, so that the newer and the older values swap their roles and need no copies.
  for (let c = coefficients + 16 * <usize>degree; c > coefficients; c -= 32) {
    let re = v128.load64_splat(c);
    let im = v128.load64_splat(c, 8);
    xReBefore = mulAdd(f64x2.sub(re, xReBefore), twiceS, xRe);
    xImBefore = mulAdd(f64x2.sub(im, xImBefore), twiceS, xIm);
    yReBefore = mulAdd(f64x2.sub(re, yReBefore), twiceT, yRe);
    yImBefore = mulAdd(f64x2.sub(im, yImBefore), twiceT, yIm);
    re = v128.load64_splat(c - 16);
    im = v128.load64_splat(c - 8);
    xRe = mulAdd(f64x2.sub(re, xRe), twiceS, xReBefore);
    xIm = mulAdd(f64x2.sub(im, xIm), twiceS, xImBefore);
    yRe = mulAdd(f64x2.sub(re, yRe), twiceT, yReBefore);
    yIm = mulAdd(f64x2.sub(im, yIm), twiceT, yImBefore);
  }
  const re = v128.load64_splat(coefficients);
  const im = v128.load64_splat(coefficients, 8);
  const xValueRe = loadLanes(x, both);
  const xValueIm = loadLanes(x + imag, both);
  const yValueRe = loadLanes(y, both);
  const yValueIm = loadLanes(y + imag, both);
  xRe = mulAdd(f64x2.sub(re, xReBefore), s, xRe);
  xIm = mulAdd(f64x2.sub(im, xImBefore), s, xIm);
  yRe = mulAdd(f64x2.sub(re, yReBefore), t, yRe);
  yIm = mulAdd(f64x2.sub(im, yImBefore), t, yIm);
  storeLanes(x, productDifference(xValueRe, xRe, xValueIm, xIm), both);
  storeLanes(x + imag, productSum(xValueRe, xIm, xValueIm, xRe), both);
  storeLanes(y, productDifference(yValueRe, yRe, yValueIm, yIm), both);
  storeLanes(y + imag, productSum(yValueRe, yIm, yValueIm, yRe), both);
}

/** s = offset + slope × the measure of u. The `coefficients` are pairs of doubles, and the `degree` is even. */
export function seriesRun(
  x: usize,
  imag: usize,
  count: i32,
  coefficients: usize,
  degree: i32,
  measure: Measure,
  slope: f64,
  offset: f64,
): void {
  if (!ASC_NO_ASSERT) assert(isComplexRun(x, imag, count) && degree % 2 == 0);
  const a = f64x2.splat(slope);
  const b = f64x2.splat(offset);
  for (; count >= 4; count -= 4, x += 32) seriesLanes(x, x + 16, imag, coefficients, degree, measure, a, b, true);
  for (; count > 0; count--, x += 8) seriesLanes(x, x, imag, coefficients, degree, measure, a, b, false);
}
