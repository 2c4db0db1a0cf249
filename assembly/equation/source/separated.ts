import { Compression } from "../../fields/compression";
import { Field } from "../../fields/field";
import { coarseGrid } from "../../fields/scan";
import { Span } from "../../fields/span";
import { Subgrid } from "../../fields/subgrid";
import { NOISE } from "../../fields/truncation";
import { copy, norm, scale } from "../../linalg/blas";
import { Matrix } from "../../linalg/matrix";
import { pointCount } from "../../linalg/tensor";
import { Arena, mark, release } from "../../runtime/arena";
import { Equation } from "../equation";
import { Interval } from "../flow";
import { FreeFlow } from "../linear/free-flow";
import { Arguments } from "../terms/arguments";
import { Products } from "../terms/products";
import { Forcing, SourceAt, StepPlan } from "./forcing";
import { NODES, Quadrature } from "./quadrature";

/** The finest accuracy that cross approximation reaches. Sums are cut at an eighth of it. */
const ACCURACY: f64 = 1e-13;
/** The share of the tolerance for the error of Simpson's rule, which all runs have alike; and that error with given steps. */
const SIMPSON_SHARE: f64 = 1e-3;
const GIVEN_STEPS_ERROR: f64 = 1e-10;
const MOST_KEPT = 32;
const KEPT_BYTES: f64 = 2e8;
/** Each length of a flow is needed about this often. */
const USES: f64 = 16;
const TRIAL_TIMES = 16;
const LARGEST_FACTOR: f64 = 1e30;
const MOST_CANCELLATION: f64 = 100;

/**
 * Whether the products can stand for the source. Their factors may overflow where it does not, as for exp(1000 (x − t)), or
 * be so large that their sum cancels, as for sin(30i (x − t)).
 */
export function areModerate(products: Products, equation: Equation): bool {
  const source = equation.source!;
  const top = mark();
  const points = coarseGrid(source.shape);
  const times = equation.timeline.knotsBetween(0, equation.timeline.duration, TRIAL_TIMES);
  let factors: f64 = 0;
  let sum: f64 = 0;
  let whole: f64 = 0;
  for (let k = 0; k < products.count; k++) {
    const ofTime = norm(source.withFormula(products.ofTime[k]).overTime([0], times.column));
    const ofPlace = norm(source.withFormula(products.ofPlace[k]).evaluate(new Arguments(points, 0, 0)));
    factors = max(factors, max(ofTime, ofPlace));
    sum += ofTime * ofPlace;
  }
  for (let k = 0; k < times.count && products.count > 1; k++) {
    const inner = mark();
    whole = Math.hypot(whole, norm(source.probe(points, 0, times.at(k))));
    release(inner);
  }
  release(top);
  return factors < LARGEST_FACTOR && (products.count == 1 || sum <= MOST_CANCELLATION * whole);
}

/** Fields that outlast a step. Those that share their bases still do. */
class Kept {
  private readonly arena: Arena = Arena.child();
  fields: StaticArray<Field> | null = null;
  tau: f64 = 0;
  /** The relative error that the limit on the rank has caused in them. */
  error: f64 = 0;
  bytes: f64 = 0;
  lastUse: i64 = 0;

  put(fields: StaticArray<Field>, tau: f64, error: f64): void {
    this.clear();
    const outer = this.arena.enter();
    const kept = new StaticArray<Field>(fields.length);
    for (let k = 0; k < fields.length; k++) {
      const u = fields[k];
      kept[k] = new Field(u.core.copy(), new StaticArray<Matrix>(u.bases.length));
      this.bytes += 16 * pointCount(u.core.shape);
      for (let axis = 0; axis < u.bases.length; axis++) {
        const isShared = k > 0 && fields[k - 1].factored && fields[k - 1].bases[axis] == u.bases[axis];
        kept[k].bases[axis] = isShared ? kept[k - 1].bases[axis] : copy(u.bases[axis]);
        if (!isShared) this.bytes += 16.0 * u.bases[axis].rows * u.bases[axis].cols;
      }
    }
    outer.enter();
    this.fields = kept;
    this.tau = tau;
    this.error = error;
  }

  clear(): void {
    this.fields = null;
    this.tau = this.bytes = 0;
    this.lastUse = 0;
    this.arena.reset();
    this.arena.trim();
  }
}

/**
 * For f = Σ a_k(t) g_k(x). Each g_k is sampled once, and its moments are found once for each length of a step, from those of
 * half that length. A step then only adds them up. The cache saves time, and changes no bit.
 */
export class SeparatedForcing extends Forcing {
  /** The g_k, each with the norm 1, and the norms that they had. */
  private readonly shapes: Kept = new Kept();
  private readonly norms: StaticArray<f64>;
  private readonly cache: StaticArray<Kept> = new StaticArray<Kept>(MOST_KEPT);
  private clock: i64 = 0;

  constructor(
    equation: Equation,
    free: FreeFlow,
    plan: StepPlan,
    compression: Compression,
    private readonly products: Products,
  ) {
    super(equation, free, plan, compression);
    this.norms = new StaticArray<f64>(products.count);
    for (let k = 0; k < MOST_KEPT; k++) this.cache[k] = new Kept();
  }

  over(interval: Interval): Field | null {
    const times = this.nodes(interval);
    if (this.shapes.fields == null && !this.sampleShapes(times.get(0, 0))) return null;
    const source = this.source;
    const weights = Matrix.create(NODES * this.products.count, 1);
    for (let k = 0; k < this.products.count; k++) {
      const amplitudes = source.withFormula(this.products.ofTime[k]).overTime([0], times);
      for (let node = 0; node < NODES; node++) {
        const weight = this.norms[k] * this.weight(interval, node);
        weights.set(NODES * k + node, 0, weight * amplitudes.re(node, 0), weight * amplitudes.im(node, 0));
        if (norm(weights.rowRange(NODES * k + node, 1)) < Infinity) continue;
        const corner = Subgrid.through(source.shape, new StaticArray<i32>(source.axes.length).fill(0));
        source.blame(new Arguments(corner, 0, times.get(node, 0)));
        return null;
      }
    }
    const moments = this.momentsOver(interval.duration);
    return this.charge(
      new Span(moments.fields!, NOISE).complexSum(weights),
      max(moments.error, NOISE),
      moments.error > 0,
    );
  }

  private newCompression(): Compression {
    return this.compression.forSummands(ACCURACY).begin(ACCURACY);
  }

  /** False if one is not finite. The source is then blamed for that at time t. */
  private sampleShapes(t: f64): bool {
    const top = mark();
    const shapes = new StaticArray<Field>(this.products.count);
    let error: f64 = 0;
    for (let k = 0; k < shapes.length; k++) {
      const compression = this.newCompression();
      const part = this.source.withFormula(this.products.ofPlace[k]);
      const shape = compression.survey(this.equation.shape, new SourceAt(this.source, part, t));
      if (shape == null) return false;
      shapes[k] = shape.orthonormalize();
      this.norms[k] = shape.norm() < 1e-300 ? 1 : shape.norm();
      scale(shape.core.entries, 1 / this.norms[k]);
      if (compression.truncated) error = max(error, compression.loss / this.norms[k]);
    }
    this.shapes.put(shapes, 0, error);
    release(top);
    return true;
  }

  /** Simpson's rule errs by (hλ)⁴/2880 in a wave with the rate λ. */
  private isShort(tau: f64): bool {
    const error = this.plan.steps > 0 ? GIVEN_STEPS_ERROR : SIMPSON_SHARE * this.plan.tolerance;
    return (tau * this.equation.linear.norm) ** 4 / 2880 <= error;
  }

  private find(tau: f64): Kept | null {
    for (let k = 0; k < MOST_KEPT; k++) if (this.cache[k].tau == tau) return this.cache[k];
    return null;
  }

  private momentsOver(tau: f64): Kept {
    let h = tau;
    while (this.find(h) == null && !this.isShort(h)) h /= 2;
    let moments = this.find(h);
    for (h = moments == null ? h : 2 * h; h <= tau; h *= 2) {
      const top = mark();
      const quadrature = new Quadrature(this.free, USES, this.newCompression());
      const from = moments == null ? this.shapes : moments;
      const fields = moments == null ? quadrature.moments(from.fields!, h) : quadrature.doubled(from.fields!, h / 2);
      const cut = quadrature.compression.truncated ? quadrature.compression.loss / (fields[1].norm() || 1) : 0;
      moments = this.vacate(from);
      moments.put(fields, h, from.error + cut);
      moments.lastUse = ++this.clock;
      release(top);
    }
    moments!.lastUse = ++this.clock;
    return moments!;
  }

  /** Empties those that have been idle longest, but for one that is `inUse`, until there is room for another like it. */
  private vacate(inUse: Kept): Kept {
    while (true) {
      let bytes = inUse.bytes;
      let free: Kept | null = null;
      let oldest: Kept | null = null;
      for (let k = 0; k < MOST_KEPT; k++) {
        const each = this.cache[k];
        bytes += each.bytes;
        if (each.fields == null) free = each;
        else if (each != inUse && (oldest == null || each.lastUse < oldest.lastUse)) oldest = each;
      }
      if (free != null && (bytes <= KEPT_BYTES || oldest == null)) return free;
      oldest!.clear();
    }
  }
}
