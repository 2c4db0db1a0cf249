// The functions of a formula at one real point.
import { LARGEST_WHOLE_POWER, wholePowerLanes } from "./kernels/arithmetic";
import { coshLanes, cosLanes, expLanes, logLanes, sinhLanes, sinLanes, tanhLanes } from "./kernels/elementary";
import { Op } from "./operations";
import { erf, gamma } from "../linalg/special";

// These go through the kernels, so that a real point has the same value whether or not its neighbours are complex.

export function exp(x: f64): f64 {
  return f64x2.extract_lane(expLanes(f64x2.splat(x)), 0);
}

export function log(x: f64): f64 {
  return f64x2.extract_lane(logLanes(f64x2.splat(x)), 0);
}

export function sin(x: f64): f64 {
  return f64x2.extract_lane(sinLanes(f64x2.splat(x)), 0);
}

export function cos(x: f64): f64 {
  return f64x2.extract_lane(cosLanes(f64x2.splat(x)), 0);
}

export function tan(x: f64): f64 {
  return sin(x) / cos(x);
}

export function sinh(x: f64): f64 {
  return f64x2.extract_lane(sinhLanes(f64x2.splat(x)), 0);
}

export function cosh(x: f64): f64 {
  return f64x2.extract_lane(coshLanes(f64x2.splat(x)), 0);
}

export function tanh(x: f64): f64 {
  return f64x2.extract_lane(tanhLanes(f64x2.splat(x)), 0);
}

export function isWhole(x: f64): bool {
  return x - Math.floor(x) == 0;
}

export function isSmallWholePower(exponent: f64): bool {
  return isWhole(exponent) && exponent >= 1 && exponent <= LARGEST_WHOLE_POWER;
}

export function power(x: f64, exponent: f64): f64 {
  if (!isSmallWholePower(exponent)) return Math.pow(x, exponent);
  return f64x2.extract_lane(wholePowerLanes(f64x2.splat(x), <i32>exponent), 0);
}

/** The least real argument at which a function of complex numbers is real. */
export function domainLow(op: Op): f64 {
  if (op == Op.Log || op == Op.Log2 || op == Op.Log10 || op == Op.Sqrt) return 0;
  if (op == Op.Acosh) return 1;
  return -domainHigh(op);
}

/** The greatest one. */
export function domainHigh(op: Op): f64 {
  return op == Op.Asin || op == Op.Acos || op == Op.Atanh ? 1 : Infinity;
}

/** A function of complex numbers, at a point of the real interval where it is real. */
export function onRealAxis(op: Op, x: f64): f64 {
  // prettier-ignore
  switch (op) {
    case Op.Sign: return Math.sign(x);
    case Op.Log: return log(x);
    case Op.Log2: return Math.log2(x);
    case Op.Log10: return Math.log10(x);
    case Op.Sqrt: return Math.sqrt(x);
    case Op.Sin: return sin(x);
    case Op.Cos: return cos(x);
    case Op.Tan: return tan(x);
    case Op.Sec: return 1 / cos(x);
    case Op.Csc: return 1 / sin(x);
    case Op.Cot: return 1 / tan(x);
    case Op.Sinh: return sinh(x);
    case Op.Cosh: return cosh(x);
    case Op.Tanh: return tanh(x);
    case Op.Sech: return 1 / cosh(x);
    case Op.Csch: return 1 / sinh(x);
    case Op.Coth: return 1 / tanh(x);
    case Op.Asin: return Math.asin(x);
    case Op.Acos: return Math.acos(x);
    case Op.Atan: return Math.atan(x);
    case Op.Asinh: return Math.asinh(x);
    case Op.Acosh: return Math.acosh(x);
    case Op.Atanh: return Math.atanh(x);
    case Op.Sinc: return x == 0 ? 1 : sin(Math.PI * x) / (Math.PI * x);
    default: return unreachable();
  }
}

/** The remainder that has the sign of the divisor. */
function modulo(x: f64, y: f64): f64 {
  const remainder = x % y;
  return remainder + (Math.sign(remainder) == -Math.sign(y) ? y : 0);
}

/** An operation that `needsReals`. One with a single argument ignores y. */
export function ofReals(op: Op, x: f64, y: f64): f64 {
  // prettier-ignore
  switch (op) {
    case Op.Not: return f64(x == 0);
    case Op.Floor: return Math.floor(x);
    case Op.Ceil: return Math.ceil(x);
    case Op.Trunc: return Math.trunc(x);
    case Op.Round: return copysign(Math.round(abs(x)), x);
    case Op.Heaviside: return (1 + Math.sign(x)) / 2;
    case Op.Gamma: return gamma(x);
    case Op.Erf: return erf(x);
    case Op.Less: return f64(x < y);
    case Op.LessEqual: return f64(x <= y);
    case Op.Greater: return f64(x > y);
    case Op.GreaterEqual: return f64(x >= y);
    case Op.Equal: return f64(x == y);
    case Op.NotEqual: return f64(x != y);
    case Op.And: return f64(x != 0 && y != 0);
    case Op.Or: return f64(x != 0 || y != 0);
    case Op.Atan2: return Math.atan2(x, y);
    case Op.Hypot: return Math.hypot(x, y);
    case Op.Min: return min(x, y);
    case Op.Max: return max(x, y);
    case Op.Mod: return modulo(x, y);
    default: return unreachable();
  }
}
