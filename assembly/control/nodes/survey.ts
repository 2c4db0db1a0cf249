// Looks at the initial values and the formulas on grids that are far finer than the nodes will be.
import { Model } from "../../equation/model";
import { Probe } from "../../equation/terms/features";
import { PLACE, TIME } from "../../equation/terms/symbols";
import { Term } from "../../equation/terms/term";
import { Timeline } from "../../equation/terms/timeline";
import { BeyondLimit, Compression } from "../../fields/compression";
import { Field } from "../../fields/field";
import { truncate } from "../../fields/truncation";
import { relative } from "../../fields/underflow";
import { Axis, Boundary } from "../../grid/axis";
import { surveyAxis } from "../../grid/series";
import { pointCount, Shape } from "../../linalg/tensor";
import { Archive } from "../../runtime/archive";
import { mark, release } from "../../runtime/arena";
import { FEWEST_NODES, mostNodes, roundedUp } from "./counts";
import { FAINT_SHARE, nodesNeeded, Tails, tailsOf } from "./demand";
import { InitialValues } from "./initial-values";

/** The points along each axis of the first grid and of the finest, in one, two and three dimensions. */
const FIRST_POINTS: i32[] = [4096, 512, 512];
const MOST_POINTS: i32[] = [262144, 16384, 4096];
const FINER = 8;
/** The most columns of initial values, and of a formula. */
const INITIAL_RANK: i32[] = [0, 192, 56];
const FORMULA_RANK: i32[] = [0, 48, 16];
/** The share of the tolerance that the tails of one function may have. */
const SHARE: f64 = 0.3;
/** Tails below this are rounding. So are those within this many times the error of the factors. */
const ROUNDING: f64 = 1e-12;
const ABOVE_LOSS: f64 = 3;
/** With more than this left out by the most nodes, no digit is worth their cost, and the next are taken. */
const HOPELESS: f64 = 1e-2;
const HOPELESS_NODES = 256;
/** Sines are taken if they need no more than this many times the nodes of collocation. */
const SINES_PER_NODE = 3;
/** A formula in t is looked at this many times. */
const TIMES = 6;
const SMOOTH_ORDER: f64 = 100;
/** A jump along a curve gives many columns, of which nearly all are needed even at this accuracy. Their count grows with the grid. */
const EDGE_RANK = 12;
const EDGE_ACCURACY: f64 = 1e-7;
const EDGE_SHARE: f64 = 0.85;

/** What a function is to the equation. */
const enum Role {
  /** It is a part of the solution, as the initial values and a source are. Its tails count beside its own size. */
  Summand,
  /** It multiplies the solution. Its tails count by the phase that they give in the whole run. */
  Rate,
}


@final
export class Survey {
  /** Along each axis of the grid that the initial values are wanted on, or were taken from. */
  points: i32;
  /** For each axis: the nodes to start with, and the most that can be of use. */
  readonly least: Shape;
  readonly most: Shape;
  /** A function has tails that fall slowly, so that the error need not fall steadily with the nodes. */
  isRough: bool = false;
  /** The highest power of the nodes with which it can then be expected to fall. */
  bestOrder: f64 = SMOOTH_ORDER;
  /** The relative size of what is too fine for any nodes. */
  unseen: f64 = 0;

  /** For each axis, what takes its place in the model's domain if sines suit it. */
  private readonly oddAxes: StaticArray<Axis>;
  /** Of the grid before this one: its points, and the error that its tails were expected to cause. */
  private earlierPoints: i32 = 0;
  private earlierError: f64 = Infinity;

  constructor(
    private readonly model: Model,
    private readonly initial: InitialValues,
    private readonly tolerance: f64,
  ) {
    const axes = model.domain.length;
    const oddAxes = new StaticArray<Axis>(axes);
    for (let k = 0; k < axes; k++) oddAxes[k] = new Axis(model.domain[k].low, model.domain[k].high, 2, Boundary.Odd);
    this.points = FIRST_POINTS[axes - 1];
    this.least = new StaticArray<i32>(axes).fill(FEWEST_NODES);
    this.most = new StaticArray<i32>(axes).fill(FEWEST_NODES);
    this.oddAxes = oddAxes;
  }

  get initialRank(): i32 {
    return INITIAL_RANK[this.least.length - 1];
  }

  get shape(): Shape {
    return new StaticArray<i32>(this.least.length).fill(this.points);
  }

  get initialAxes(): StaticArray<Axis> {
    return surveyAxes(this.initial.domain, this.points);
  }

  /** Takes initial values whose relative error is `loss`. Returns false if it wants them again, on other `points`. */
  takeInitial(u: Field, loss: f64): bool {
    const allowed = SHARE * this.tolerance;
    const noise = noiseOf(loss);
    const hasGoneBack = this.points == this.earlierPoints;
    if (loss > max(allowed, this.earlierError) && !hasGoneBack) {
      // Factors cannot follow them on so fine a grid, as happens with a small ball.
      this.points = this.earlierPoints;
      return false;
    }
    // They are to be interpolated from this grid, so it must resolve them at the walls too.
    const left = this.leftOut(u, Role.Summand, true);
    const canRefine = this.finer(this.points) > this.points && loss <= ROUNDING && !hasGoneBack;
    if (left > max(FAINT_SHARE * allowed, noise) && canRefine && !this.hasCurvedEdge(u, allowed)) {
      this.earlierPoints = this.points;
      // The error that a jump leaves in the long waves is about the square of its tails.
      this.earlierError = left * left;
      this.points = this.finer(this.points);
      return false;
    }
    const domain = this.model.domain;
    for (let axis = 0; axis < u.axes; axis++) {
      const forSines = this.tailsForSines(u, axis, max(allowed, noise));
      if (forSines != null) domain[axis] = this.oddAxes[axis];
      this.most[axis] = min(mostNodes(domain[axis], u.axes), left > allowed ? this.points / 2 : i32.MAX_VALUE);
      this.weigh(axis, forSines != null ? forSines : this.tails(u, axis, Role.Summand), allowed, noise);
    }
    return true;
  }

  private hasCurvedEdge(u: Field, allowed: f64): bool {
    const ranks = truncate(u, EDGE_ACCURACY).field.core.shape;
    for (let axis = 0; u.factored && axis < u.axes; axis++) {
      if (ranks[axis] <= max<f64>(EDGE_RANK, EDGE_SHARE * u.core.shape[axis])) continue;
      if (nodesNeeded(this.tails(u, axis, Role.Summand), allowed, ROUNDING) <= this.points / 2) return true;
    }
    return false;
  }

  /** Null unless sines suit the axis. Initial values that do not fit the walls favour collocation, once they are damped. */
  private tailsForSines(u: Field, axis: i32, allowed: f64): Tails | null {
    if (!this.model.allowsSines(axis)) return null;
    const axes = this.initialAxes;
    axes[axis] = this.oddAxes[axis].withIntervals(this.points);
    const tails = tailsOf(this.initial.expansionOf(u).on(axes), axis, axes[axis], 0);
    const others = this.tails(u, axis, Role.Summand);
    const nodes = min(nodesNeeded(others, allowed, ROUNDING), this.points / 2);
    const areAsGood = tails[min(SINES_PER_NODE * nodes, this.points / 2)] <= max(allowed, others[nodes]);
    return this.model.nu == 0 || areAsGood ? tails : null;
  }

  takeFormulas(timeline: Timeline): void {
    const model = this.model;
    if (model.potential != null) this.takeFormula(model.potential!, Role.Rate, timeline);
    if (model.reaction != null) this.takeFormula(model.reaction!, Role.Rate, timeline);
    if (model.source != null) this.takeFormula(model.source!, Role.Summand, timeline);
    for (let axis = 0; axis < this.least.length; axis++) {
      this.least[axis] = min(roundedUp(model.domain[axis], this.least[axis]), this.most[axis]);
    }
  }

  private takeFormula(term: Term, role: Role, timeline: Timeline): void {
    if (!term.formula.reads(PLACE)) return;
    const times = timeline.knotsBetween(0, timeline.duration, term.formula.reads(TIME) ? TIMES - 1 : 0);
    const parts = term.formula.reads(TIME) ? max(TIMES / (times.count - 1), 1) : 1;
    let points = FIRST_POINTS[this.least.length - 1];
    for (let k = 0; k < parts * (times.count - 1); k++) {
      const from = times.at(k / parts);
      const t = from + ((times.at(k / parts + 1) - from) * ((k % parts) + 0.6)) / parts;
      while (!this.lookAt(term, role, t, points)) points = this.finer(points);
    }
  }

  /** Returns false if that needs more points. */
  private lookAt(term: Term, role: Role, t: f64, points: i32): bool {
    const top = mark();
    const fine = term.on(surveyAxes(this.model.domain, points));
    const compression = new Compression(FORMULA_RANK[fine.axes.length - 1], BeyondLimit.Truncate).begin(ROUNDING / 10);
    const u = compression.survey(fine.shape, new Probe(fine, t))!;
    const phase = (u.norm() / Math.sqrt(pointCount(fine.shape))) * this.model.duration;
    const allowed = (SHARE * this.tolerance) / (role == Role.Rate ? phase : 1);
    const noise = noiseOf(relative(compression.loss, u.norm()));
    const isResolved = this.leftOut(u, role, false) <= max(FAINT_SHARE * allowed, noise);
    const isLast = isResolved || compression.truncated || this.finer(points) == points;
    for (let axis = 0; isLast && u.norm() > 1e-250 && axis < u.axes; axis++)
      this.weigh(axis, this.tails(u, axis, role), allowed, noise);
    // What factors cannot follow is not smooth, or has many features.
    if (isLast && noise > allowed && compression.truncated) this.isRough = true;
    release(top);
    return isLast;
  }

  private finer(points: i32): i32 {
    return min(FINER * points, MOST_POINTS[this.least.length - 1]);
  }

  /**
   * The error from a singularity at an end of an axis falls steadily, since the nodes keep their place beside it. And a
   * trap on a ring always has one, far from the solution. So the ends count less.
   */
  private tails(u: Field, axis: i32, role: Role): Tails {
    const interval = this.model.domain[axis];
    return tailsOf(u, axis, interval, role == Role.Rate ? 4 : interval.isDirichlet ? 2 : 0);
  }

  /** The share of u that half the points of its own grid cannot hold. */
  private leftOut(u: Field, role: Role, withEnds: bool): f64 {
    let most: f64 = 0;
    for (let axis = 0; axis < u.axes; axis++) {
      const tails = withEnds ? tailsOf(u, axis, this.model.domain[axis], 0) : this.tails(u, axis, role);
      most = max(most, tails[u.size(axis) / 2]);
    }
    return most;
  }

  private weigh(axis: i32, tails: Tails, allowed: f64, noise: f64): void {
    const points = tails.length - 1;
    const most = this.most[axis];
    let needed = nodesNeeded(tails, allowed, noise);
    if (needed > most) {
      const effect = (tails[min(most, points / 2)] * SHARE * this.tolerance) / allowed;
      if (effect > HOPELESS) this.unseen = max(this.unseen, min(effect, 1));
      needed = effect > HOPELESS ? min(most, HOPELESS_NODES) : most;
    }
    this.least[axis] = max(this.least[axis], needed);
    if (tails[min(needed, points)] <= max(allowed, noise)) return;
    this.isRough = true;
    // The tails of a jump fall like the root of 1/n, and the error that it leaves in the long waves like 1/n.
    const n = min(2 * needed, points / 16);
    this.bestOrder = min(this.bestOrder, 0.5 + Math.log2(tails[n] / tails[4 * n]) / 2);
  }

  transfer(archive: Archive): void {
    const axes = this.least.length;
    this.points = archive.integer(this.points, FIRST_POINTS[axes - 1], MOST_POINTS[axes - 1]);
    for (let axis = 0; axis < axes; axis++) {
      const isOdd = archive.flag(this.model.domain[axis] == this.oddAxes[axis]);
      if (isOdd && this.model.allowsSines(axis)) this.model.domain[axis] = this.oddAxes[axis];
      this.most[axis] = archive.integer(this.most[axis], FEWEST_NODES, mostNodes(this.model.domain[axis], axes));
    }
    this.isRough = archive.flag(this.isRough);
    this.bestOrder = archive.number(this.bestOrder);
    this.unseen = archive.number(this.unseen);
  }
}

function surveyAxes(domain: StaticArray<Axis>, points: i32): StaticArray<Axis> {
  const axes = new StaticArray<Axis>(domain.length);
  for (let axis = 0; axis < axes.length; axis++) axes[axis] = surveyAxis(domain[axis], points);
  return axes;
}

function noiseOf(loss: f64): f64 {
  return max(ROUNDING, ABOVE_LOSS * loss);
}
