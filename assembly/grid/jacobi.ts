// The Jacobi polynomials P_k^(a,a), orthonormal on (−1, 1) with the weight w = (1 − s²)^a, and Gauss's rule for that weight.
// For a = μ/2, the Riesz derivative of order μ takes w P_k to −λ_k P_k (Acosta, Borthagaray, Bruno and Maas 2018,
// doi:10.1090/mcom/3276). So a series in w P_k has the solution's singularity at the walls built in.
import { gamma } from "../linalg/special";
import { RealMatrix } from "../linalg/matrix";
import { mark, release } from "../runtime/arena";
import { Axis } from "./axis";

/** From the asymptotic guess, Newton's method needs four or five. */
const NEWTON_STEPS = 6;
/** Points whose recurrences run side by side, in the cache. */
const BUNDLE = 128;


@final
export class Jacobi {
  /** The zeros of P_n, rising. */
  readonly nodes: RealMatrix;
  /** ω/w, where ω are Gauss's weights: these integrate w times a polynomial. */
  readonly weights: RealMatrix;
  private readonly a: f64;
  /** s P_k = b_k P_(k+1) + b_(k−1) P_(k−1) */
  private readonly b: StaticArray<f64>;
  private readonly first: f64;

  /** The `size` n is even. */
  constructor(
    readonly size: i32,
    readonly order: f64,
  ) {
    if (!ASC_NO_ASSERT) assert(size >= 2 && size % 2 == 0);
    const b = new StaticArray<f64>(size);
    for (let k = 1; k <= size; k++) b[k - 1] = Math.sqrt((k * (k + order)) / ((2 * k + order) ** 2 - 1));
    this.a = order / 2;
    this.b = b;
    this.first = Math.sqrt(gamma(order / 2 + 1.5) / (Math.sqrt(Math.PI) * gamma(order / 2 + 1)));
    this.nodes = RealMatrix.create(size, 1);
    this.weights = RealMatrix.create(size, 1);
    for (let i = 0; 2 * i < size; i += BUNDLE) this.findNodes(i, min(BUNDLE, size / 2 - i));
  }

  /** w */
  wall(s: f64): f64 {
    return Math.pow((1 - s) * (1 + s), this.a);
  }

  /** λ_k = Γ(k + 1 + μ) / k!, for each k below n. */
  rates(): StaticArray<f64> {
    const rates = new StaticArray<f64>(this.size);
    rates[0] = gamma(1 + this.order);
    for (let k = 1; k < this.size; k++) rates[k] = rates[k - 1] + (rates[k - 1] * this.order) / k;
    return rates;
  }

  /** P_k at the points s, in column k, for each k below `count`. That is at most n + 1. */
  polynomials(s: RealMatrix, count: i32): RealMatrix {
    const p = RealMatrix.create(s.rows, count);
    for (let i = 0; i < s.rows; i++) p.set(i, 0, this.first);
    for (let k = 1; k < count; k++) {
      const inverse = 1 / this.b[k - 1];
      const before = k == 1 ? 0 : this.b[k - 2];
      const points = s.data;
      const next = p.at(0, k);
      const last = p.at(0, k - 1);
      const earlier = p.at(0, max(k - 2, 0));
      for (let o: usize = 0, end = (<usize>s.rows) << 3; o < end; o += 8) {
        store<f64>(next + o, (load<f64>(points + o) * load<f64>(last + o) - before * load<f64>(earlier + o)) * inverse);
      }
    }
    return p;
  }

  /** The nodes on the interval of another axis. */
  axisOn(interval: Axis): Axis {
    const points = RealMatrix.create(this.size, 1);
    const scales = RealMatrix.create(this.size, 1);
    for (let i = 0; i < this.size; i++) {
      points.set(i, 0, interval.pointAt(this.nodes.get(i, 0)));
      scales.set(i, 0, this.scale(i));
    }
    return interval.withNodes(points, scales);
  }

  /** Of a node; see `Nodes`. */
  scale(i: i32): f64 {
    return Math.sqrt((this.weights.get(i, 0) * this.size) / 2);
  }

  /** Finds some nodes of the lower half, and their mirror images. */
  private findNodes(first: i32, count: i32): void {
    const n = this.size;
    const a = this.a;
    const nodes = this.nodes.block(first, 0, count, 1);
    for (let i = 0; i < count; i++) nodes.set(i, 0, -Math.cos((Math.PI * (first + i + a / 2 + 0.75)) / (n + a + 0.5)));
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const top = mark();
      const p = this.polynomials(nodes, n + 1);
      for (let i = 0; i < count; i++) {
        const s = nodes.get(i, 0);
        // (1 − s²) P_n′ = (2n + 2a + 1) b_(n−1) P_(n−1) − n s P_n
        const slope =
          ((2 * n + 2 * a + 1) * this.b[n - 1] * p.get(i, n - 1) - n * s * p.get(i, n)) / ((1 - s) * (1 + s));
        if (step + 1 < NEWTON_STEPS) nodes.set(i, 0, s - p.get(i, n) / slope);
        else this.complete(first + i, p.block(i, 0, 1, n));
      }
      release(top);
    }
  }

  /** Takes the polynomials at a node. */
  private complete(i: i32, p: RealMatrix): void {
    let sum: f64 = 0;
    for (let k = 0; k < p.cols; k++) sum += p.get(0, k) * p.get(0, k);
    const s = this.nodes.get(i, 0);
    this.nodes.set(this.size - 1 - i, 0, -s);
    this.weights.set(i, 0, 1 / (sum * this.wall(s)));
    this.weights.set(this.size - 1 - i, 0, this.weights.get(i, 0));
  }
}
