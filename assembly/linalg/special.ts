// Special functions, for real arguments.

/** Γ overflows beyond this. */
const LARGEST_ARGUMENT: f64 = 172;

/** Γ(x) for x > 0: Stirling's series at x + 16, brought down by the recurrence. */
function positiveGamma(x: f64): f64 {
  if (x > LARGEST_ARGUMENT) return Infinity;
  const shift = x < 32 ? 16 : 0;
  let product: f64 = 1;
  for (let k = 0; k < shift; k++) product *= x + k;
  const z = x + shift;
  const w = 1 / (z * z);
  const series =
    (1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w * (1.0 / 1680 - w * (1.0 / 1188 - w * (691.0 / 360360)))))) / z;
  // z is x + 16 rounded. The last term, ψ(z) times what the rounding lost, puts that back.
  const correction = series + Math.log(z) * (x - (z - shift));
  if (shift > 0) {
    return (Math.sqrt((2 * Math.PI) / z) * Math.pow(z, z) * Math.exp(-z) * Math.exp(correction)) / product;
  }
  const root = Math.pow(z, z / 2);
  return Math.sqrt((2 * Math.PI) / z) * root * Math.exp(-z) * root * Math.exp(correction);
}

export function gamma(x: f64): f64 {
  const nearest = Math.round(x);
  if (x == nearest) {
    if (x <= 0) return x == -Infinity ? NaN : Infinity;
    let factorial: f64 = 1;
    for (let k: f64 = 2; k < min(x, LARGEST_ARGUMENT + 1); k++) factorial *= k;
    return factorial;
  }
  if (x > 0) return positiveGamma(x);
  // Euler's reflection formula.
  const sine = (nearest % 2 == 0 ? 1 : -1) * Math.sin(Math.PI * (x - nearest));
  return Math.PI / (sine * -x) / positiveGamma(-x);
}

/** By the series whose terms are all positive (Abramowitz and Stegun, Handbook of Mathematical Functions, 7.1.6). */
export function erf(x: f64): f64 {
  if (abs(x) >= 6) return Math.sign(x);
  let sum: f64 = 1;
  for (let k = 1, term: f64 = 1; term > (f64.EPSILON / 8) * sum; k++) {
    term *= (2 * x * x) / (2 * k + 1);
    sum += term;
  }
  return copysign(min((2 / Math.sqrt(Math.PI)) * abs(x) * Math.exp(-x * x) * sum, 1), x);
}
