// The trapezoidal rule in a variable that runs off to infinity at both ends of an interval. It converges exponentially
// whatever powers of the distance the integrand has there (Trefethen and Weideman 2014, doi:10.1137/130932132).
import { RealMatrix } from "../linalg/matrix";
import { Axis } from "./axis";

/** Towards an end, the spacing falls by a factor of e in this many points. The rule's own error is exp(−2π² times that). */
const BEND: f64 = 1.6;
/** What the points leave out of the interval at each end is this many factors of e below one spacing. */
const E_FOLDINGS: f64 = 28;

/** log(1 + exp(z)) */
function softRamp(z: f64): f64 {
  return max(z, 0) + Math.log1p(Math.exp(-abs(z)));
}

function softStep(z: f64): f64 {
  return 1 / (1 + Math.exp(-z));
}

/**
 * Nodes for integrals over the interval of an axis. Between each two `edges`, which begin and end with its ends, they lie
 * as `count` would over all of it: evenly; or, for a function between Dirichlet walls, evenly in arccos s.
 */
export function quadratureAxis(interval: Axis, count: i32, edges: RealMatrix): Axis {
  const isCurved = interval.isDirichlet;
  const ends = new StaticArray<f64>(edges.rows);
  for (let k = 0; k < ends.length; k++) {
    const share = max(min((edges.get(k, 0) - interval.low) / interval.length, 1), 0);
    ends[k] = isCurved ? Math.acos(1 - 2 * share) / Math.PI : share;
  }
  // At a wall the distance is the square of the angle, so half the points do.
  const margin = <i32>(BEND * (isCurved && edges.rows == 2 ? E_FOLDINGS / 2 : E_FOLDINGS));
  let total = 0;
  for (let k = 1; k < ends.length; k++) total += spacings(count, ends[k] - ends[k - 1]) + 2 * margin + 1;

  const points = RealMatrix.create(total, 1);
  const scales = RealMatrix.create(total, 1);
  for (let k = 1, i = 0; k < ends.length; k++) {
    const inner = spacings(count, ends[k] - ends[k - 1]);
    const spacing = (ends[k] - ends[k - 1]) / inner;
    for (let j = -margin; j <= inner + margin; j++, i++) {
      // The rule is symmetric. Each half is measured from its own end, which keeps the digits of a small distance.
      const isLow = 2 * j <= inner;
      const t = <f64>(isLow ? j : inner - j);
      const distance = spacing * BEND * (softRamp(t / BEND) - softRamp((t - inner) / BEND));
      const position = isLow ? ends[k - 1] + distance : ends[k] - distance;
      let weight = spacing * (softStep(t / BEND) - softStep((t - inner) / BEND));
      if (isCurved) weight *= (Math.PI / 2) * Math.sin(Math.PI * position);
      const s = isCurved ? -Math.cos(Math.PI * position) : 2 * position - 1;
      points.set(i, 0, inside(interval, interval.pointAt(s)));
      scales.set(i, 0, Math.sqrt(max(weight, 1e-300) * total));
    }
  }
  return interval.withNodes(points, scales);
}

/** An odd number, so that no point is at the centre, where a formula may be 0/0. */
function spacings(count: i32, share: f64): i32 {
  return (<i32>Math.ceil(count * share)) | 1;
}

/** An integrand may be infinite at an end. */
function inside(interval: Axis, x: f64): f64 {
  const gap = 2 * f64.EPSILON * max(abs(interval.low), abs(interval.high));
  return max(min(x, interval.high - gap), interval.low + gap);
}
