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

/** Eight terms from `first`, written out so that the engine inlines it, as two chains that the processor can overlap. */
function polynomial(t: Float64Array, x: number, first = 0): number {
  const z = x * x;
  const even = t[first] + z * (t[first + 2] + z * (t[first + 4] + z * t[first + 6]));
  return even + x * (t[first + 1] + z * (t[first + 3] + z * (t[first + 5] + z * t[first + 7])));
}

/** Twelve terms. */
function longPolynomial(t: Float64Array, x: number): number {
  return t[0] + x * (t[1] + x * (t[2] + x * (t[3] + x * polynomial(t, x, 4))));
}

/** 2^k is at k + 1022. */
const POWERS_OF_TWO = new Float64Array(2046).fill(1);
for (let k = 1; k <= 1023; k++) POWERS_OF_TWO[1022 + k] = 2 * POWERS_OF_TWO[1021 + k];
for (let k = 1; k <= 1022; k++) POWERS_OF_TWO[1022 - k] = POWERS_OF_TWO[1023 - k] / 2;
const powerOfTwo = (exponent: number): number => POWERS_OF_TWO[exponent + 1022];

function expm1(x: number): number {
  return Math.abs(x) < 0.35 ? x + x * x * longPolynomial(EXP_TERMS, x) : exp(x) - 1;
}

export function exp(x: number): number {
  if (!(Math.abs(x) < 746)) return Math.exp(x);
  const k = Math.floor(x * Math.LOG2E + 0.5) | 0;
  const r = x - k * LN2_HIGH - k * LN2_LOW;
  return (1 + (r + r * r * longPolynomial(EXP_TERMS, r))) * powerOfTwo(k >> 1) * powerOfTwo(k - (k >> 1));
}

export function log(x: number): number {
  if (!(x > 1e-300 && x < 1e300)) return Math.log(x);
  bits.setFloat64(0, x * Math.SQRT2, true);
  const k = (bits.getInt32(4, true) >> 20) - 1023;
  // log(1 + f) = 2 atanh(s)
  const f = x * powerOfTwo(-k) - 1;
  const s = f / (2 + f);
  return k * LN2_HIGH + (f - (s * (f - s * s * longPolynomial(LOG_TERMS, s * s)) - k * LN2_LOW));
}

/** sin(x + quarters × π/2) */
function turnedSine(x: number, quarters: number): number {
  const k = Math.floor(x * (2 / Math.PI) + 0.5) | 0;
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
  const growing = exp(size > ONE_SIDED ? size / 2 : size);
  return size > ONE_SIDED ? (growing / 2) * growing : (growing + 1 / growing) / 2;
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
