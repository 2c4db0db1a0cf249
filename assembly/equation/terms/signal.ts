// Cuts time into pieces on which a function is close to a polynomial, by bisection, as Chebfun does for functions with
// edges (Pachón, Platte and Trefethen 2010, doi:10.1093/imanum/drp008).
import { Indices } from "../../fields/subgrid";
import { Matrix, RealMatrix } from "../../linalg/matrix";
import { mark, release } from "../../runtime/arena";
import { Term, withoutInfinities } from "./term";
import { Times } from "./times";

/** This many nodes follow a sine over little more than half its period, so that steps no longer than a piece cannot miss one. */
const NODES = 13;
/** The share of a signal's largest value by which the polynomial may miss it. */
const MISMATCH: f64 = 1e-10;

/** Chebyshev's nodes in (0, 1) at the odd k, and points between them at the even k, for k from 1 to 2 NODES − 1. */
function node(k: i32): f64 {
  return (1 - Math.cos((Math.PI * k) / (2 * NODES))) / 2;
}

/** A part of a formula at one point, as a function of time. */
@final
export class Signal {
  private readonly sampled: Matrix;
  private largest: f64 = 0;
  private readonly weights: StaticArray<f64> = new StaticArray<f64>(NODES);

  /** It is known at the `samples`. Times that are no more than `blur` apart count as one. */
  constructor(
    private readonly term: Term,
    private readonly point: Indices,
    private readonly samples: Times,
    private readonly blur: f64,
  ) {
    this.sampled = term.overTime(point, samples.column);
    for (let k = 0; k < NODES; k++) this.weights[k] = (k & 1 ? -1 : 1) * Math.sin((Math.PI * (k + 0.5)) / NODES);
  }

  /** Adds the samples at which it is not finite to `poles`, and the ends of its pieces between two breaks to `knots`. */
  resolve(breaks: Times, knots: Times, poles: Times): void {
    const sampled = this.sampled;
    for (let k = 0; k < sampled.rows; k++) {
      const size = Math.hypot(sampled.re(k, 0), sampled.im(k, 0));
      if (size < Infinity) this.largest = max(this.largest, size);
      else poles.add(this.samples.at(k));
    }
    withoutInfinities(sampled);
    for (let k = 1; k < breaks.count; k++) this.bisect(breaks.at(k - 1), breaks.at(k), knots);
  }

  private bisect(low: f64, high: f64, knots: Times): void {
    if (knots.isFull || this.isSmooth(low, high)) return;
    const middle = (low + high) / 2;
    this.bisect(low, middle, knots);
    knots.add(middle);
    this.bisect(middle, high, knots);
  }

  private isSmooth(low: f64, high: f64): bool {
    if (high - low <= 4 * this.blur) return true;
    const top = mark();
    const times = RealMatrix.create(2 * NODES - 1, 1);
    for (let k = 0; k < times.rows; k++) times.set(k, 0, low + (high - low) * node(k + 1));
    const values = withoutInfinities(this.term.overTime(this.point, times));
    let worst: f64 = 0;
    for (let k = 0; k < times.rows; k++) {
      this.largest = max(this.largest, Math.hypot(values.re(k, 0), values.im(k, 0)));
      if (k & 1) worst = max(worst, this.mismatch(times, values, times.get(k, 0), values.re(k, 0), values.im(k, 0)));
    }
    // Rounding in t blurs a steep signal, and no polynomial follows that.
    const allowed = this.largest * max(MISMATCH, this.blur / (high - low));
    const samples = this.samples;
    const end = samples.firstAfter(high - this.blur);
    for (let k = samples.firstAfter(low + this.blur); k < end && worst <= allowed; k++) {
      worst = max(worst, this.mismatch(times, values, samples.at(k), this.sampled.re(k, 0), this.sampled.im(k, 0)));
    }
    release(top);
    return !(worst > allowed);
  }

  /** How far a value at t is from the polynomial through every second one of `values`, by the barycentric formula. */
  private mismatch(times: RealMatrix, values: Matrix, t: f64, re: f64, im: f64): f64 {
    let sum: f64 = 0;
    let sumRe: f64 = 0;
    let sumIm: f64 = 0;
    for (let k = 0; k < NODES; k++) {
      if (t == times.get(2 * k, 0)) return 0;
      const weight = this.weights[k] / (t - times.get(2 * k, 0));
      sum += weight;
      sumRe += weight * (values.re(2 * k, 0) - re);
      sumIm += weight * (values.im(2 * k, 0) - im);
    }
    return (abs(sumRe) + abs(sumIm)) / abs(sum);
  }
}
