// Elementary functions of two doubles at a time, each within four units in the last place. An argument is reduced as in
// Cody and Waite, "Software Manual for the Elementary Functions" (1980), and then goes into a Taylor series.
// A lane never affects the other one, so a value does not depend on the block that it is computed in.
import { mulAdd } from "../../linalg/kernels/vector";
import "../../runtime/large-angles";
import { Op } from "../operations";
import { endOfRun, offsetTo } from "./arithmetic";

/** (exp(x) − 1 − x) / x² in powers of x. */
// prettier-ignore
const EXP_TERMS = memory.data<f64>([
  1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880,
  1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800,
]);
/** (sin(x) − x) / x³ in powers of x². */
// prettier-ignore
const SIN_TERMS = memory.data<f64>([
  -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880,
  -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000, 1.0 / 355687428096000,
]);
/** (cos(x) − 1) / x² in powers of x². */
// prettier-ignore
const COS_TERMS = memory.data<f64>([
  -1.0 / 2, 1.0 / 24, -1.0 / 720, 1.0 / 40320,
  -1.0 / 3628800, 1.0 / 479001600, -1.0 / 87178291200, 1.0 / 20922789888000,
]);
/** (2 atanh(s) − 2s) / s³ in powers of s². */
// prettier-ignore
const LOG_TERMS = memory.data<f64>([
  2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19, 2.0 / 21, 2.0 / 23, 2.0 / 25,
]);

// Leading parts have so few bits that their products with a whole number are exact.
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
const HALF_PI_HIGH = 1.5707963267341256;
const HALF_PI_MIDDLE = 6.077100506303966e-11;
const HALF_PI_LOW = 2.0222662487959506e-21;
/** Beyond this the products are no longer exact, and the scalar function takes over. */
const LARGEST_ANGLE = 1e6;
/** Beyond this, exp(x) is infinite and exp(−x) is 0. */
const LARGEST_EXPONENT = 746.0;
/** Beyond this, exp(−x) is lost beside exp(x). */
const ONE_SIDED = 20.0;
/** 1.5 × 2⁵². A whole number that is added to it appears in the low bits. */
const SHIFTER = 6755399441055744.0;
const EXPONENT_BIAS = 1023.0;


@inline
function both(value: f64): v128 {
  return f64x2.splat(value);
}


@inline
function term(table: usize, k: i32): v128 {
  return v128.load64_splat(table + ((<usize>k) << 3));
}

/** Every second one of eight terms, in powers of z. */
@inline
function alternateTerms(table: usize, z: v128): v128 {
  return mulAdd(term(table, 0), z, mulAdd(term(table, 2), z, mulAdd(term(table, 4), z, term(table, 6))));
}

/** As two chains, which the processor can overlap. */
@inline
function eightTerms(table: usize, x: v128): v128 {
  const z = f64x2.mul(x, x);
  return mulAdd(alternateTerms(table, z), x, alternateTerms(table + 8, z));
}


@inline
function twelveTerms(table: usize, x: v128): v128 {
  const high = mulAdd(term(table, 2), x, mulAdd(term(table, 3), x, eightTerms(table + 32, x)));
  return mulAdd(term(table, 0), x, mulAdd(term(table, 1), x, high));
}


@inline
function nearestWhole(x: v128, scale: f64): v128 {
  return f64x2.floor(mulAdd(both(0.5), x, both(scale)));
}


@inline
function minusMultiple(x: v128, k: v128, part: f64): v128 {
  return f64x2.sub(x, f64x2.mul(k, both(part)));
}


@inline
function powerOfTwo(k: v128): v128 {
  return i64x2.shl(f64x2.add(k, both(SHIFTER + EXPONENT_BIAS)), 52);
}


@inline
function withSignOf(x: v128, size: v128): v128 {
  return v128.bitselect(x, size, both(-0.0));
}

/** exp(x) − 1 for |x| < 0.35. */
@inline
function smallExpm1(x: v128): v128 {
  return mulAdd(x, f64x2.mul(x, x), twelveTerms(EXP_TERMS, x));
}

export function expLanes(x: v128): v128 {
  // A product that underflows is slow, so a lane whose result is 0 computes exp(0) and is cleared.
  const vanishes = f64x2.le(x, both(-LARGEST_EXPONENT));
  x = v128.andnot(f64x2.pmin(x, both(LARGEST_EXPONENT)), vanishes);
  const k = nearestWhole(x, Math.LOG2E);
  const fraction = f64x2.add(both(1), smallExpm1(minusMultiple(minusMultiple(x, k, LN2_HIGH), k, LN2_LOW)));
  // 2^k in two factors, since it may be out of range where the result is not.
  const half = f64x2.floor(f64x2.mul(k, both(0.5)));
  return v128.andnot(f64x2.mul(f64x2.mul(fraction, powerOfTwo(half)), powerOfTwo(f64x2.sub(k, half))), vanishes);
}

/** exp(x) − 1 for x ≥ 0. */
function expm1Lanes(x: v128): v128 {
  return v128.bitselect(smallExpm1(x), f64x2.sub(expLanes(x), both(1)), f64x2.lt(x, both(0.35)));
}

export function logLanes(x: v128): v128 {
  // x = 2^k (1 + f), and log(1 + f) = 2 atanh(s).
  const biased = i64x2.shr_u(f64x2.mul(x, both(Math.SQRT2)), 52);
  const k = f64x2.sub(v128.or(biased, both(SHIFTER)), both(SHIFTER + EXPONENT_BIAS));
  const f = f64x2.sub(f64x2.mul(x, powerOfTwo(f64x2.neg(k))), both(1));
  const s = f64x2.div(f, f64x2.add(both(2), f));
  const z = f64x2.mul(s, s);
  const correction = f64x2.mul(s, f64x2.sub(f, f64x2.mul(z, twelveTerms(LOG_TERMS, z))));
  const result = mulAdd(f64x2.sub(f, minusMultiple(correction, k, LN2_LOW)), k, both(LN2_HIGH));
  const inRange = v128.and(f64x2.gt(x, both(1e-300)), f64x2.lt(x, both(1e300)));
  if (i64x2.all_true(inRange)) return result;
  return v128.bitselect(result, f64x2(Math.log(f64x2.extract_lane(x, 0)), Math.log(f64x2.extract_lane(x, 1))), inRange);
}

/** x − k π/2 */
@inline
function reducedAngle(x: v128, k: v128): v128 {
  return minusMultiple(minusMultiple(minusMultiple(x, k, HALF_PI_HIGH), k, HALF_PI_MIDDLE), k, HALF_PI_LOW);
}


@inline
function smallSin(r: v128): v128 {
  const z = f64x2.mul(r, r);
  return mulAdd(r, f64x2.mul(r, z), eightTerms(SIN_TERMS, z));
}


@inline
function smallCos(r: v128): v128 {
  const z = f64x2.mul(r, r);
  return mulAdd(both(1), z, eightTerms(COS_TERMS, z));
}

/** sin(r + k π/2), from the sine and cosine of r. */
@inline
function turnedSine(sine: v128, cosine: v128, k: v128): v128 {
  const bits = f64x2.add(k, both(SHIFTER));
  const isOdd = i64x2.neg(v128.and(bits, i64x2.splat(1)));
  return v128.xor(v128.bitselect(cosine, sine, isOdd), i64x2.shl(i64x2.shr_u(bits, 1), 63));
}


@inline
function isReducible(x: v128): v128 {
  return f64x2.lt(f64x2.abs(x), both(LARGEST_ANGLE));
}

/** sin(x + quarters × π/2) in the lanes that are reducible. */
function shiftedSine(x: v128, quarters: f64): v128 {
  const k = nearestWhole(x, 2 / Math.PI);
  const r = reducedAngle(x, k);
  return turnedSine(smallSin(r), smallCos(r), f64x2.add(k, both(quarters)));
}

export function sinLanes(x: v128): v128 {
  const result = v128.bitselect(x, shiftedSine(x, 0), f64x2.eq(x, both(0)));
  if (i64x2.all_true(isReducible(x))) return result;
  const scalar = f64x2(Math.sin(f64x2.extract_lane(x, 0)), Math.sin(f64x2.extract_lane(x, 1)));
  return v128.bitselect(result, scalar, isReducible(x));
}

export function cosLanes(x: v128): v128 {
  const result = shiftedSine(x, 1);
  if (i64x2.all_true(isReducible(x))) return result;
  const scalar = f64x2(Math.cos(f64x2.extract_lane(x, 0)), Math.cos(f64x2.extract_lane(x, 1)));
  return v128.bitselect(result, scalar, isReducible(x));
}

export function coshLanes(x: v128): v128 {
  const size = f64x2.abs(x);
  const half = both(0.5);
  // A large one is in two factors, since exp(x) overflows before cosh(x) does.
  const isLarge = f64x2.gt(size, both(ONE_SIDED));
  const growing = expLanes(v128.bitselect(f64x2.mul(size, half), size, isLarge));
  const twoSided = f64x2.mul(f64x2.add(growing, f64x2.div(both(1), growing)), half);
  return v128.bitselect(f64x2.mul(f64x2.mul(growing, half), growing), twoSided, isLarge);
}

export function sinhLanes(x: v128): v128 {
  const size = f64x2.abs(x);
  const t = expm1Lanes(size);
  const twoSided = f64x2.mul(f64x2.add(t, f64x2.div(t, f64x2.add(t, both(1)))), both(0.5));
  const isLarge = f64x2.gt(size, both(ONE_SIDED));
  return withSignOf(x, v128.any_true(isLarge) ? v128.bitselect(coshLanes(x), twoSided, isLarge) : twoSided);
}

export function tanhLanes(x: v128): v128 {
  const size = f64x2.pmin(f64x2.abs(x), both(ONE_SIDED));
  const t = expm1Lanes(f64x2.add(size, size));
  return withSignOf(x, f64x2.div(t, f64x2.add(t, both(2))));
}

function lanesOf(op: Op, x: v128): v128 {
  // prettier-ignore
  switch (op) {
    case Op.Exp: return expLanes(x);
    case Op.Log: return logLanes(x);
    case Op.Sin: return sinLanes(x);
    case Op.Cos: return cosLanes(x);
    case Op.Sinh: return sinhLanes(x);
    case Op.Cosh: return coshLanes(x);
    case Op.Tanh: return tanhLanes(x);
    case Op.Sech: return f64x2.div(both(1), coshLanes(x));
    default: return unreachable();
  }
}

export function hasKernel(op: Op): bool {
  return op == Op.Exp || op == Op.Log || op == Op.Sin || op == Op.Cos || (op >= Op.Sinh && op <= Op.Sech);
}

/** x ← op(x) */
export function mapRun(op: Op, x: usize, count: i32): void {
  assert(hasKernel(op));
  for (const end = endOfRun(x, count); x < end; x += 16) v128.store(x, lanesOf(op, v128.load(x)));
}

/** x + iy ← x exp(iy). Where y is 0 nothing changes, even if x is infinite. */
export function polarRun(x: usize, y: usize, count: i32): void {
  const toY = offsetTo(y, x, count);
  for (const end = endOfRun(x, count); x < end; x += 16) {
    const angle = v128.load(x + toY);
    let sine: v128;
    let cosine: v128;
    if (i64x2.all_true(isReducible(angle))) {
      const k = nearestWhole(angle, 2 / Math.PI);
      const r = reducedAngle(angle, k);
      const reducedSine = smallSin(r);
      const reducedCosine = smallCos(r);
      sine = turnedSine(reducedSine, reducedCosine, k);
      cosine = turnedSine(reducedSine, reducedCosine, f64x2.add(k, both(1)));
    } else {
      sine = sinLanes(angle);
      cosine = cosLanes(angle);
    }
    const radius = v128.load(x);
    v128.store(x, f64x2.mul(radius, cosine));
    v128.store(x + toY, v128.bitselect(angle, f64x2.mul(radius, sine), f64x2.eq(angle, both(0))));
  }
}

/** x + iy ← exp(i rate x) */
export function turnRun(x: usize, y: usize, rate: f64, count: i32): void {
  const toY = offsetTo(y, x, count);
  for (const end = endOfRun(x, count); x < end; x += 16) {
    const angle = f64x2.mul(v128.load(x), both(rate));
    const isSmall = i64x2.all_true(f64x2.lt(f64x2.abs(angle), both(Math.PI / 4)));
    v128.store(x, isSmall ? smallCos(angle) : both(1));
    v128.store(x + toY, isSmall ? smallSin(angle) : angle);
    if (!isSmall) polarRun(x, x + toY, 2);
  }
}
