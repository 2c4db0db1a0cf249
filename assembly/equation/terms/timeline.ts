import { coarseGrid } from "../../fields/scan";
import { arity, Op } from "../../formula/operations";
import { argMax, peakAbs2, rowNorms2 } from "../../linalg/blas";
import { Indices } from "../../fields/subgrid";
import { Arena, mark, release } from "../../runtime/arena";
import { Arguments } from "./arguments";
import { Signal } from "./signal";
import { isPolynomial } from "./structure";
import { hasBranches, Switch } from "./switches";
import { TIME } from "./symbols";
import { Term } from "./term";
import { Times } from "./times";

/** Each formula is sampled at this many equal intervals, and where the argument of one of its functions passes through 0. */
const EVEN_SAMPLES = 4096;
const MOST_BREAKS = 8192;
const MOST_KNOTS = 32768;
const MOST_POLES = 8;
/** An edge that moves along an axis is followed from point to point, if the axis has no more points than this. */
const MOST_EDGE_POINTS = 4096;
/** A part in which time meets place is followed where it is largest at this many times of each kind. */
const PROBING_TIMES = 6;
/** The clock of a run can drift by this share of its duration. */
const DRIFT: f64 = 1e-11;

/** What is found while the formulas are gone through. */
class Findings {
  readonly samples: Times = new Times(EVEN_SAMPLES + 1 + 2 * MOST_BREAKS);
  readonly zeros: Times = new Times(PROBING_TIMES);
  readonly breaks: Times = new Times(MOST_BREAKS);
  readonly knots: Times = new Times(MOST_KNOTS);
  readonly poles: Times = new Times(MOST_POLES);
}

/**
 * How the formulas of an equation depend on time. Steps that merely sample them would pass over a short pulse, all alike,
 * and would converge slowly across a jump. So the formulas are gone through once, to find
 *
 * - their breaks: the times at which they jump or have a kink;
 * - knots, between which they are smooth.
 *
 * A `time` counts from the start, and a `t` is what a formula sees.
 */
@final
export class Timeline {
  /** No formula depends on time. */
  isConstant: bool = true;
  /** Times t at which a part of a formula is not finite. */
  poles: Times = new Times(0);
  private breaks: Times = new Times(0);
  /** The breaks, the start and the end are among them. */
  private knots: Times = new Times(0);
  /** A formula is taken this far to the side of a break. Times that are no more than `blur` apart count as one. */
  private readonly nudge: f64;
  private readonly blur: f64;

  constructor(
    readonly start: f64,
    readonly duration: f64,
    terms: StaticArray<Term | null>,
  ) {
    const nudge = 64 * f64.EPSILON * (abs(start) + duration);
    this.nudge = nudge;
    this.blur = 2 * nudge + DRIFT * duration;
    for (let k = 0; k < terms.length; k++)
      if (terms[k] != null && terms[k]!.formula.reads(TIME)) this.isConstant = false;
    if (!this.isConstant) this.analyse(terms);
  }

  static constant(): Timeline {
    return new Timeline(0, 1, new StaticArray<Term | null>(0));
  }

  private analyse(terms: StaticArray<Term | null>): void {
    const workspace = Arena.child();
    const home = workspace.enter();
    const found = new Findings();
    const end = this.start + this.duration;
    for (let k = 0; k <= EVEN_SAMPLES; k++) found.samples.add(this.start + (this.duration * k) / EVEN_SAMPLES);
    for (let k = 0; k < terms.length; k++) if (terms[k] != null) this.findSwitches(terms[k]!, found);
    const breaks = found.breaks.copy();
    for (let k = 0; k < breaks.count; k++) found.knots.add(breaks.at(k));
    found.knots.add(this.start, this.blur);
    found.knots.add(end, this.blur);
    const ends = found.knots.copy();
    for (let k = 0; k < terms.length; k++) if (terms[k] != null) this.findKnots(terms[k]!, ends, found);
    home.enter();
    this.breaks = breaks.copy();
    this.knots = found.knots.copy();
    this.poles = found.poles.copy();
    workspace.reset();
    workspace.trim();
  }

  /** Arguments come before the operations on them, so that each search has the samples that the earlier ones added. */
  private findSwitches(term: Term, found: Findings): void {
    const formula = term.formula;
    for (let part = 0; part < formula.length; part++) {
      const op = formula.operation(part);
      if (!(formula.inputsOf(part) & TIME) || isPolynomial(op)) continue;
      const top = mark();
      for (let index = 0; index < arity(op); index++) {
        const argument = formula.argumentOf(part, index);
        if (formula.inputsOf(argument) != TIME) continue;
        const zeros = Switch.zerosOf(term.part(argument)).between(found.samples);
        for (let k = 0; k < zeros.rows; k++) found.samples.add(zeros.get(k, 0));
        for (let k = 0; k < zeros.rows; k++) found.zeros.add(zeros.get(k, 0), this.blur);
      }
      if (formula.inputsOf(part) == TIME && hasBranches(op)) {
        const breaks = Switch.of(term, part).between(found.samples);
        for (let k = 0; k < breaks.rows; k++) found.breaks.add(breaks.get(k, 0), this.blur);
        for (let k = 0; k < breaks.rows; k++) found.samples.add(breaks.get(k, 0));
      }
      if (hasBranches(op) || op == Op.Divide) this.followEdge(term, part, found);
      release(top);
    }
  }

  /** For a jump, a kink or a pole that moves along one axis, and so passes each point at its own time. */
  private followEdge(term: Term, part: i32, found: Findings): void {
    const isQuotient = term.formula.operation(part) == Op.Divide;
    const inputs = term.formula.inputsOf(isQuotient ? part - 1 : part);
    const axis = ctz(inputs);
    if (axis >= term.axes.length || inputs != (TIME | (1 << axis)) || term.axes[axis].size > MOST_EDGE_POINTS) return;
    const edge = isQuotient ? Switch.zerosOf(term.part(part - 1)) : Switch.of(term, part);
    const point = new StaticArray<i32>(term.axes.length);
    for (let other = 0; other < point.length; other++) point[other] = term.axes[other].size / 2;
    for (point[axis] = 0; point[axis] < term.axes[axis].size && !found.breaks.isFull; point[axis]++) {
      const top = mark();
      const times = edge.between(found.samples, point);
      for (let k = 0; k < times.rows; k++) {
        if (!isQuotient) found.breaks.add(times.get(k, 0), this.blur);
        term.blameIfPole(point, times.get(k, 0), this.nudge);
      }
      release(top);
    }
  }

  /** Follows each largest part that depends on t alone, and each function in which t meets another variable. */
  private findKnots(term: Term, ends: Times, found: Findings): void {
    const formula = term.formula;
    for (let part = formula.whole; part >= 0; part--) {
      const inputs = formula.inputsOf(part);
      const top = mark();
      if (inputs == TIME) {
        new Signal(term.part(part), [0], found.samples, this.blur).resolve(ends, found.knots, found.poles);
        part = formula.firstOf(part);
      } else if (inputs & TIME && !isPolynomial(formula.operation(part)) && !isSquare(term, part)) {
        this.followWhereLargest(term.part(part), ends, found);
      }
      release(top);
    }
  }

  private followWhereLargest(term: Term, ends: Times, found: Findings): void {
    let previous = new StaticArray<i32>(term.axes.length).fill(-1);
    for (let k = 0; k < PROBING_TIMES + found.zeros.count; k++) {
      const t =
        k < PROBING_TIMES
          ? this.start + (this.duration * (k + 0.4)) / PROBING_TIMES
          : found.zeros.at(k - PROBING_TIMES);
      const point = whereLargest(term, t);
      let isNew = false;
      for (let axis = 0; axis < point.length; axis++) isNew = isNew || point[axis] != previous[axis];
      if (isNew) new Signal(term, point, found.samples, this.blur).resolve(ends, found.knots, found.poles);
      previous = point;
    }
  }

  /** The t at which a step that ends at `time` takes a formula; and one that begins there. */
  justBefore(time: f64): f64 {
    return this.beside(time, -this.nudge);
  }

  justAfter(time: f64): f64 {
    return this.beside(time, this.nudge);
  }

  private beside(time: f64, offset: f64): f64 {
    const t = this.start + min(max(time, 0), this.duration);
    const nearest = this.breaks.near(t, this.blur);
    return isNaN(nearest) ? t : nearest + offset;
  }

  isSameTime(time: f64, other: f64): bool {
    return abs(time - other) <= this.blur;
  }

  /** The first break between two times, or else the later time. */
  nextStop(time: f64, target: f64): f64 {
    const k = this.breaks.firstAfter(this.start + time + this.blur);
    return k < this.breaks.count && this.breaks.at(k) - this.start < target - this.blur
      ? this.breaks.at(k) - this.start
      : target;
  }

  /** Whether a step is no longer than any smooth piece that it reaches into. */
  resolves(time: f64, tau: f64): bool {
    const knots = this.knots;
    const t = this.start + time;
    for (
      let k = max(knots.firstAfter(t + this.blur), 1);
      k < knots.count && knots.at(k - 1) < t + tau - this.blur;
      k++
    ) {
      if (tau > 1.01 * (knots.at(k) - knots.at(k - 1)) + this.blur) return false;
    }
    return true;
  }

  /** The two times as a formula sees them, and up to `most` of the knots between them. */
  knotsBetween(from: f64, to: f64, most: i32): Times {
    const times = new Times(most + 2);
    const first = this.knots.firstAfter(this.start + from + this.blur);
    const count = this.knots.firstAfter(this.start + to - this.blur) - first;
    times.add(this.start + from);
    times.add(this.start + to);
    for (let k = 0; k < min(count, most); k++) times.add(this.knots.at(first + (k * count) / min(count, most)));
    return times;
  }
}

function isSquare(term: Term, part: i32): bool {
  const formula = term.formula;
  return (
    formula.operation(part) == Op.Power && formula.operation(part - 1) == Op.Number && formula.immediate(part - 1) == 2
  );
}

function whereLargest(term: Term, t: f64): Indices {
  const points = coarseGrid(term.shape);
  const values = term.probe(points, 0, t);
  let column = 0;
  for (let j = 0, most: f64 = 0; j < values.cols; j++) {
    const size = peakAbs2(values.columnRange(j, 1));
    if (size > most) column = j;
    most = max(most, size);
  }
  return new Arguments(points, 0, t).pointOf(argMax(rowNorms2(values.columnRange(column, 1))), column);
}
