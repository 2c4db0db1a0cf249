// Measures a solution as the function that its nodes stand for, between them too.
import { derivativeAlong, isotropicDerivative } from "../equation/linear/derivative";
import { LinearPart } from "../equation/linear/linear-part";
import { Riesz } from "../equation/linear/riesz";
import { Model } from "../equation/model";
import { hasBranches, Switch } from "../equation/terms/switches";
import { hasMovingJumps } from "../equation/terms/structure";
import { DERIVATIVE, PLACE, Variable } from "../equation/terms/symbols";
import { Term } from "../equation/terms/term";
import { Times } from "../equation/terms/times";
import { Expansion } from "../fields/expansion";
import { Field } from "../fields/field";
import { Span } from "../fields/span";
import { relative } from "../fields/underflow";
import { Axis } from "../grid/axis";
import { quadratureAxis } from "../grid/quadrature";
import { Series, surveyAxis } from "../grid/series";
import { RealMatrix } from "../linalg/matrix";
import { Status } from "../runtime/status";
import { Observable } from "./integrals";
import { largestPoint, modulusAt } from "./largest";
import { normOn, Observation, View } from "./view";

/** A rule has this many points for each node, and some more. That is enough for the square of the solution. */
const POINTS_PER_NODE: f64 = 1.5;
const EXTRA_POINTS: f64 = 24;
/** A formula with features of its own gets rules that are each this much finer, until two agree or they have so many points. */
const FINER_RULE: f64 = 1.7;
const MOST_POINTS: f64[] = [65536, 2048, 256];
/** The share of the tolerance within which they must agree. */
const RULE_SHARE: f64 = 0.1;
const EDGE_SAMPLES = 2048;
const MOST_EDGES = 18;
/** The peak is sought on this many points for each node, and then on a small grid around the best that shrinks by half each time. */
const SEARCH_DENSITY: i32[] = [16, 4, 2];
const ZOOM_POINTS = 9;
const ZOOMS = 20;

/** The ends of an axis, and the places between them at which a function of that coordinate alone jumps or has a kink. */
function edgesOf(term: Term | null, interval: Axis, axis: i32): RealMatrix {
  const edges = new Times(MOST_EDGES);
  edges.add(interval.low);
  edges.add(interval.high);
  for (let part = 0; term != null && part < term.formula.length; part++) {
    if (term.formula.inputsOf(part) != 1 << axis || !hasBranches(term.formula.operation(part))) continue;
    // The search for switches goes along t.
    const branching = term.withFormula(term.formula.extract(part).renamed(axis, Variable.T));
    const samples = new Times(EDGE_SAMPLES + 1);
    for (let k = 0; k <= EDGE_SAMPLES; k++) samples.add(interval.pointAt((2.0 * k) / EDGE_SAMPLES - 1));
    const found = Switch.of(branching, branching.formula.whole).between(samples);
    for (let k = 0; k < found.rows; k++) edges.add(found.get(k, 0), 1e-12 * interval.length);
  }
  return edges.column;
}

export class FunctionView extends View {
  /** The `values` are the function of `u`, which lies on nodes with these `series`; or, at the start, the one that u was made from. */
  constructor(
    private readonly model: Model,
    private readonly values: Expansion,
    private readonly u: Field,
    private readonly series: StaticArray<Series>,
    private readonly tolerance: f64,
  ) {
    super();
  }

  private rule(density: f64, term: Term | null): StaticArray<Axis> {
    const axes = new StaticArray<Axis>(this.u.axes);
    for (let axis = 0; axis < axes.length; axis++) {
      const interval = this.model.domain[axis];
      const count = <i32>(density * (POINTS_PER_NODE * this.u.size(axis) + EXTRA_POINTS));
      axes[axis] = quadratureAxis(interval, count, edgesOf(term, interval, axis));
    }
    return axes;
  }

  norm(): f64 {
    const axes = this.rule(1, null);
    return normOn(this.values.on(axes), axes);
  }

  observe(observation: Observation, term: Term, t: f64): Status {
    let most: f64 = 0;
    for (let axis = 0; axis < this.u.axes; axis++) most = max(most, POINTS_PER_NODE * this.u.size(axis) + EXTRA_POINTS);
    const hasFeatures =
      observation == Observation.Integral && (term.formula.reads(PLACE) || hasMovingJumps(term.formula));
    let status = this.observeOn(this.rule(1, term), observation, term, t);
    for (let density = FINER_RULE; hasFeatures && status == Status.Ok; density *= FINER_RULE) {
      const coarser = this.found!;
      status = this.observeOn(this.rule(density, term), observation, term, t);
      this.error = relative(Math.hypot(this.found!.re - coarser.re, this.found!.im - coarser.im), this.found!.bound);
      if (this.error <= RULE_SHARE * this.tolerance || density * most > MOST_POINTS[this.u.axes - 1]) break;
    }
    return status;
  }

  private observeOn(axes: StaticArray<Axis>, observation: Observation, term: Term, t: f64): Status {
    const du: Field | null = term.formula.reads(DERIVATIVE) ? this.derivativeOn(axes) : null;
    return this.take(observation, new Observable(term.on(axes), this.values.on(axes), du, t));
  }

  private derivativeOn(axes: StaticArray<Axis>): Field {
    const model = this.model;
    const u = this.u;
    const terms = new StaticArray<Riesz>(u.axes);
    for (let axis = 0; axis < u.axes; axis++) {
      terms[axis] = new Riesz(model.domain[axis].withIntervals(u.size(axis)), model.orders[axis], 2, 1, 0);
    }
    if (model.isIsotropic)
      return new Expansion(isotropicDerivative(new LinearPart(terms, true), u), this.series).on(axes);
    const parts = new StaticArray<Field>(u.axes);
    for (let axis = 0; axis < u.axes; axis++) {
      parts[axis] = axes[axis].isDirichlet
        ? new Expansion(u, this.series).derivativeOn(axes, axis)
        : new Expansion(derivativeAlong(axis, terms[axis], u), this.series).on(axes);
    }
    return new Span(parts, f64.EPSILON).sum(new StaticArray<f64>(u.axes).fill(1));
  }

  peak(): f64 {
    const domain = this.model.domain;
    const axes = new StaticArray<Axis>(domain.length);
    const reach = new StaticArray<f64>(domain.length);
    for (let axis = 0; axis < axes.length; axis++) {
      axes[axis] = surveyAxis(domain[axis], SEARCH_DENSITY[axes.length - 1] * this.u.size(axis));
      reach[axis] = 2 * axes[axis].spacing;
    }
    let peak: f64 = 0;
    for (let zoom = 0; zoom < ZOOMS; zoom++) {
      const values = this.values.on(axes);
      const best = largestPoint(values);
      peak = max(peak, modulusAt(values, best));
      for (let axis = 0; axis < axes.length; axis++) {
        const points = RealMatrix.create(ZOOM_POINTS, 1);
        const centre = axes[axis].coordinate(best[axis]);
        for (let i = 0; i < ZOOM_POINTS; i++)
          points.set(i, 0, centre + reach[axis] * ((2.0 * i) / (ZOOM_POINTS - 1) - 1));
        axes[axis] = domain[axis].withNodes(points);
        reach[axis] /= 2;
      }
    }
    return peak;
  }
}
