// How the values at the nodes of an axis stand for a function on all of its interval.
import { assign, copy } from "../linalg/blas";
import { Matrix, RealMatrix } from "../linalg/matrix";
import { multiplyReal } from "../linalg/products";
import { mark, release } from "../runtime/arena";
import { Axis, Boundary } from "./axis";
import { interpolationFor } from "./interpolation";
import { Jacobi } from "./jacobi";

/** Points whose polynomials are formed at a time. */
const BUNDLE = 64;
/** On a grid with this many times the points that it needs, a polynomial through so many of them errs by 1e-11 in the shortest wave. */
const OVERSAMPLING = 4;
const STENCIL = 24;

/** Real columns stay exactly real. */
export abstract class Series {
  /** From columns of values at the nodes, as a field holds them, to what `values` takes. It may return its argument. */
  abstract coefficients(columns: Matrix): Matrix;

  /** The values at the unknowns of any axis on the same interval, without its scales. */
  abstract values(coefficients: Matrix, at: Axis): Matrix;
}

/** w Σ c_k P_k, between Dirichlet walls. */
@final
export class JacobiSeries extends Series {
  constructor(readonly jacobi: Jacobi) {
    super();
  }

  coefficients(columns: Matrix): Matrix {
    const jacobi = this.jacobi;
    const n = jacobi.size;
    const result = Matrix.zeros(n, columns.cols);
    for (let first = 0; first < n; first += BUNDLE) {
      const top = mark();
      const weighted = copy(columns.rowRange(first, BUNDLE)).asReal();
      for (let i = 0; i < weighted.rows; i++) {
        const weight = jacobi.weights.get(first + i, 0) / jacobi.scale(first + i);
        for (let j = 0; j < weighted.cols; j++) weighted.set(i, j, weight * weighted.get(i, j));
      }
      const p = jacobi.polynomials(jacobi.nodes.block(first, 0, weighted.rows, 1), n);
      multiplyReal(result.asReal(), p.transposed(), weighted, true);
      release(top);
    }
    return result;
  }

  values(coefficients: Matrix, at: Axis): Matrix {
    return this.sum(coefficients, at, true);
  }

  /** The values of the Riesz derivative. */
  derivative(coefficients: Matrix, at: Axis): Matrix {
    const rates = this.jacobi.rates();
    const factor = -Math.pow(2 / at.length, this.jacobi.order);
    const derived = copy(coefficients);
    const parts = derived.asReal();
    for (let j = 0; j < parts.cols; j++) {
      for (let k = 0; k < parts.rows; k++) parts.set(k, j, factor * rates[k] * parts.get(k, j));
    }
    return this.sum(derived, at, false);
  }

  private sum(coefficients: Matrix, at: Axis, timesWall: bool): Matrix {
    const result = Matrix.create(at.size, coefficients.cols);
    for (let first = 0; first < at.size; first += BUNDLE) {
      const top = mark();
      const rows = result.rowRange(first, BUNDLE).asReal();
      const s = RealMatrix.create(rows.rows, 1);
      for (let i = 0; i < s.rows; i++) s.set(i, 0, at.positionOf(first + i));
      multiplyReal(rows, this.jacobi.polynomials(s, this.jacobi.size), coefficients.asReal());
      for (let i = 0; timesWall && i < s.rows; i++) {
        const wall = this.jacobi.wall(s.get(i, 0));
        for (let j = 0; j < rows.cols; j++) rows.set(i, j, wall * rows.get(i, j));
      }
      release(top);
    }
    return result;
  }
}

/**
 * For values that lie far closer than the function needs: the polynomial through the nearest ones, so that a jump spoils only
 * the points beside it. Between Dirichlet walls they lie at Chebyshev's points, which are evenly spaced in arccos s.
 */
export class LocalSeries extends Series {
  constructor(protected readonly interval: Axis) {
    super();
  }

  coefficients(columns: Matrix): Matrix {
    return columns;
  }

  /** Where the point at s lies among n coefficients. */
  protected place(s: f64, n: i32): f64 {
    const interval = this.interval;
    return n * (interval.isDirichlet ? Math.acos(-s) / Math.PI : (s + 1) / 2) - (interval.periodic ? 0 : 0.5);
  }

  /** Beyond their ends the coefficients repeat. Otherwise they are mirrored. */
  protected get isRing(): bool {
    return this.interval.periodic;
  }

  values(coefficients: Matrix, at: Axis): Matrix {
    const n = coefficients.rows;
    const period = this.isRing ? n : 2 * n;
    const result = Matrix.zeros(at.size, coefficients.cols);
    const weights = new StaticArray<f64>(STENCIL);
    for (let i = 0; i < at.size; i++) {
      const place = this.place(at.positionOf(i), n);
      const first = <i32>Math.floor(place) + 1 - STENCIL / 2;
      lagrangeWeights(weights, place - first);
      for (let k = 0; k < STENCIL; k++) {
        const unfolded = (first + k + period) % period;
        const row = unfolded < n ? unfolded : period - 1 - unfolded;
        for (let j = 0; j < result.cols; j++) {
          const re = result.re(i, j) + weights[k] * coefficients.re(row, j);
          result.set(i, j, re, result.im(i, j) + weights[k] * coefficients.im(row, j));
        }
      }
    }
    return result;
  }
}

/** Those of the points 0, 1, 2 …, by the barycentric formula (Berrut and Trefethen 2004, doi:10.1137/S0036144502417715). */
function lagrangeWeights(weights: StaticArray<f64>, position: f64): void {
  const isOnPoint = position == Math.floor(position);
  let sum: f64 = 0;
  for (let k = 0, binomial: f64 = 1; k < weights.length; binomial *= <f64>(k + 1 - weights.length) / ++k) {
    sum += weights[k] = isOnPoint ? f64(k == position) : binomial / (position - k);
  }
  for (let k = 0; k < weights.length; k++) weights[k] /= sum;
}

/** The Fourier or cosine series of a periodic or a Neumann axis, by way of its values on a finer grid. */
export class WaveSeries extends LocalSeries {
  coefficients(columns: Matrix): Matrix {
    return oversampled(columns, this.interval.boundary);
  }
}

/** The sine series between odd walls: the Fourier series of the values and their mirror image. */
export class SineSeries extends LocalSeries {
  coefficients(columns: Matrix): Matrix {
    const ring = Matrix.create(2 * columns.rows, columns.cols);
    assign(ring, columns);
    for (let j = 0; j < ring.cols; j++) {
      for (let i = 0; i < columns.rows; i++) ring.set(ring.rows - 1 - i, j, -columns.re(i, j), -columns.im(i, j));
    }
    return oversampled(ring, Boundary.Periodic);
  }

  protected place(s: f64, n: i32): f64 {
    return (n * (s + 1)) / 4 - OVERSAMPLING / 2;
  }

  protected get isRing(): bool {
    return true;
  }
}

function oversampled(columns: Matrix, boundary: Boundary): Matrix {
  const finer = Matrix.create(OVERSAMPLING * columns.rows, columns.cols);
  const top = mark();
  interpolationFor(boundary, finer.rows, columns.rows).apply(finer, columns);
  release(top);
  return finer;
}

/** For this many nodes on an axis whose derivative has this order. */
export function seriesOn(interval: Axis, nodes: i32, order: f64): Series {
  if (interval.isDirichlet) return new JacobiSeries(new Jacobi(nodes, order));
  return interval.boundary == Boundary.Odd ? <Series>new SineSeries(interval) : <Series>new WaveSeries(interval);
}

/** The axis whose points a `LocalSeries` takes. The count is even, so that none is at the centre, where a formula may be 0/0. */
export function surveyAxis(interval: Axis, count: i32): Axis {
  if (!interval.isDirichlet) return interval.withIntervals(count);
  const points = RealMatrix.create(count, 1);
  for (let i = 0; i < count; i++)
    points.set(i, 0, interval.pointAt(Math.sin((Math.PI * (2 * i + 1 - count)) / (2 * count))));
  return interval.withNodes(points);
}
