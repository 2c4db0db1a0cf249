import { coarseGrid, scanGrid } from "../../fields/scan";
import { Subgrid } from "../../fields/subgrid";
import { Axis } from "../../grid/axis";
import { norm } from "../../linalg/blas";
import { pointCount } from "../../linalg/tensor";
import { mark, release } from "../../runtime/arena";
import { Arguments } from "./arguments";
import { TIME } from "./symbols";
import { shapeOf, Term } from "./term";
import { Timeline } from "./timeline";

const WHOLE_GRID: f64 = 1025 * 1025;
const MOST_TIMES = 32;

/** The points at which a formula is tried first: all, or a scan that takes in those nearest 0, where most poles lie. */
export function trialGrid(axes: StaticArray<Axis>): Subgrid {
  const shape = shapeOf(axes);
  if (pointCount(shape) <= WHOLE_GRID) return new Subgrid(shape);
  const points = scanGrid(shape);
  for (let axis = 0; axis < axes.length; axis++) {
    const list = points.lists[axis];
    const origin = axes[axis].nearestTo(0);
    if (list != null) list[<i32>((<f64>origin * list.length) / shape[axis])] = origin;
  }
  return points;
}

/** The range of a term that does not depend on u: on a fine grid at the start, and on a coarse one at some later times. */
@final
export class Extremes {
  /** If not, the term has noted the place. */
  isFinite: bool = true;
  largestRealModulus: f64 = 0;
  /** The first is at least 0, and the second at most 0. */
  largestImaginary: f64 = 0;
  leastImaginary: f64 = 0;

  constructor(
    private readonly term: Term,
    timeline: Timeline,
  ) {
    const top = mark();
    this.look(trialGrid(term.axes), timeline.justAfter(0));
    if (term.formula.reads(TIME)) {
      const points = coarseGrid(term.shape);
      for (let k = 0; k < timeline.poles.count; k++) this.look(points, timeline.poles.at(k));
      const knots = timeline.knotsBetween(0, timeline.duration, MOST_TIMES);
      for (let k = 1; k < knots.count; k++) this.look(points, (knots.at(k - 1) + knots.at(k)) / 2);
      this.look(points, timeline.justBefore(timeline.duration));
    }
    release(top);
  }

  private look(points: Subgrid, t: f64): void {
    const last = points.shape.length - 1;
    for (let first = 0, width = points.slabWidth(last); this.isFinite && first < points.shape[last]; first += width) {
      const top = mark();
      const values = this.term.sample(new Arguments(points.slab(last, first, width), 0, t));
      this.isFinite = values != null;
      for (let j = 0; values != null && j < values.cols; j++) {
        for (let i = 0; i < values.rows; i++) {
          this.largestRealModulus = max(this.largestRealModulus, abs(values.re(i, j)));
          this.largestImaginary = max(this.largestImaginary, values.im(i, j));
          this.leastImaginary = min(this.leastImaginary, values.im(i, j));
        }
      }
      release(top);
    }
  }
}

/** If the term is not finite at one of the places and times that `Extremes` tries, it notes that. */
export function lookForInfinities(term: Term, timeline: Timeline): bool {
  return !new Extremes(term, timeline).isFinite;
}

/** Roughly the integral over time of a term's Frobenius norm. */
export function integralOfNorm(term: Term, timeline: Timeline, from: f64, to: f64): f64 {
  const top = mark();
  const points = coarseGrid(term.shape);
  const knots = timeline.knotsBetween(from, to, MOST_TIMES);
  let sum: f64 = 0;
  for (let k = 1; k < knots.count; k++) {
    const inner = mark();
    sum += (knots.at(k) - knots.at(k - 1)) * norm(term.probe(points, 0, (knots.at(k - 1) + knots.at(k)) / 2));
    release(inner);
  }
  sum *= Math.sqrt(pointCount(term.shape) / pointCount(points.shape));
  release(top);
  return sum;
}
