/**
 * Real functions from +, −, × and ÷ alone, which give the same bits on every host. Those of `Math` differ in the last
 * bit between engines and their versions, and a low-rank start can raise that to the size of the method's own error.
 */

// Leading parts have so few bits that their products with a whole number are exact (Cody and Waite).
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
const HALF_PI_HIGH = 1.5707963267341256;
const HALF_PI_MIDDLE = 6.077100506303966e-11;
const HALF_PI_LOW = 2.0222662487959506e-21;
/** Beyond this the products are no longer exact, and the host's function takes over. */
const LARGEST_ANGLE = 1e6;
/** Beyond this, exp(−x) is lost beside exp(x). */
const ONE_SIDED = 20;

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const series = (length: number, term: (k: number) => number): Float64Array =>
  Float64Array.from({ length }, (_, k) => term(k));
const EXP_TERMS = series(12, (k) => 1 / factorial(k + 2));
const SIN_TERMS = series(8, (k) => (k % 2 ? 1 : -1) / factorial(2 * k + 3));
const COS_TERMS = series(8, (k) => (k % 2 ? 1 : -1) / factorial(2 * k + 2));
const LOG_TERMS = series(12, (k) => 2 / (2 * k + 3));

const bits = new DataView(new ArrayBuffer(8));

/** Takes an even number of terms, as two chains that the processor can overlap. */
function polynomial(terms: Float64Array, x: number): number {
  const square = x * x;
  let even = 0;
  let odd = 0;
  for (let k = terms.length - 2; k >= 0; k -= 2) {
    even = even * square + terms[k];
    odd = odd * square + terms[k + 1];
  }
  return even + x * odd;
}

/** For −1023 < exponent < 1024. */
function powerOfTwo(exponent: number): number {
  bits.setInt32(0, 0, true);
  bits.setInt32(4, (exponent + 1023) << 20, true);
  return bits.getFloat64(0, true);
}

function expm1(x: number): number {
  return Math.abs(x) < 0.35 ? x + x * x * polynomial(EXP_TERMS, x) : exp(x) - 1;
}

export function exp(x: number): number {
  if (!(Math.abs(x) < 746)) return Math.exp(x);
  const k = Math.round(x * Math.LOG2E);
  return (1 + expm1(x - k * LN2_HIGH - k * LN2_LOW)) * powerOfTwo(k >> 1) * powerOfTwo(k - (k >> 1));
}

export function log(x: number): number {
  if (!(x > 1e-300 && x < 1e300)) return Math.log(x);
  bits.setFloat64(0, x * Math.SQRT2, true);
  const k = (bits.getInt32(4, true) >> 20) - 1023;
  // log(1 + f) = 2 atanh(s)
  const f = x * powerOfTwo(-k) - 1;
  const s = f / (2 + f);
  return k * LN2_HIGH + (f - (s * (f - s * s * polynomial(LOG_TERMS, s * s)) - k * LN2_LOW));
}

/** sin(x + quarters × π/2) */
function turnedSine(x: number, quarters: number): number {
  const k = Math.round(x * (2 / Math.PI));
  const r = x - k * HALF_PI_HIGH - k * HALF_PI_MIDDLE - k * HALF_PI_LOW;
  const z = r * r;
  const value = (k + quarters) & 1 ? 1 + z * polynomial(COS_TERMS, z) : r + r * z * polynomial(SIN_TERMS, z);
  return (k + quarters) & 2 ? -value : value;
}

export function sin(x: number): number {
  return x !== 0 && Math.abs(x) < LARGEST_ANGLE ? turnedSine(x, 0) : Math.sin(x);
}

export function cos(x: number): number {
  return Math.abs(x) < LARGEST_ANGLE ? turnedSine(x, 1) : Math.cos(x);
}

export function tan(x: number): number {
  return sin(x) / cos(x);
}

export function cosh(x: number): number {
  const size = Math.abs(x);
  // In two factors, since exp(x) overflows before cosh(x) does.
  if (size > ONE_SIDED) return (exp(size / 2) / 2) * exp(size / 2);
  const growing = exp(size);
  return (growing + 1 / growing) / 2;
}

export function sinh(x: number): number {
  if (Math.abs(x) > ONE_SIDED) return Math.sign(x) * cosh(x);
  const t = expm1(Math.abs(x));
  return (Math.sign(x) * (t + t / (t + 1))) / 2;
}

export function tanh(x: number): number {
  if (Math.abs(x) > ONE_SIDED) return Math.sign(x);
  const t = expm1(2 * Math.abs(x));
  return (Math.sign(x) * t) / (t + 2);
}

/** Whole exponents from 1 to 16 give the same bits on every host. */
export function pow(x: number, exponent: number): number {
  if (!(Number.isInteger(exponent) && exponent >= 1 && exponent <= 16)) return x ** exponent;
  let product = x;
  for (let k = 1; k < exponent; k++) product *= x;
  return product;
}
