import { RealMatrix } from "../linalg/matrix";

export const MAX_INTERVALS = 1 << 24;

/** The numbers are part of the interface; see `fgle.h`. */
export const enum Boundary {
  /** u = 0 outside. The unknowns lie between the intervals. */
  Dirichlet,
  Periodic,
  /** The walls reflect. The unknowns lie in the middle of the intervals. */
  Neumann,
  /** Not for hosts. They reflect with a change of sign, which at order 2 is Dirichlet's condition. Unknowns as for Neumann. */
  Odd,
}

export function unknownsOn(intervals: i32, boundary: Boundary): i32 {
  return boundary == Boundary.Dirichlet ? intervals - 1 : intervals;
}

/**
 * Points that are not evenly spaced. With `scales`, a field holds each value times the scale of its point, whose square is
 * the point's weight in an integral, in units of the mean spacing. So the Frobenius norm is the L2 norm on any axis.
 */
@final
export class Nodes {
  constructor(
    readonly points: RealMatrix,
    readonly scales: RealMatrix | null = null,
  ) {}
}

/** One direction of the grid, between two walls or around a ring: equal intervals, or as many `nodes`. */
@final
export class Axis {
  readonly length: f64;
  readonly spacing: f64;
  /** The number of unknowns. */
  readonly size: i32;

  constructor(
    readonly low: f64,
    readonly high: f64,
    readonly intervals: i32,
    readonly boundary: Boundary,
    readonly nodes: Nodes | null = null,
  ) {
    this.length = high - low;
    this.spacing = (high - low) / intervals;
    this.size = nodes == null ? unknownsOn(intervals, boundary) : intervals;
  }

  /** Other axes on the same interval. */
  withIntervals(intervals: i32): Axis {
    return new Axis(this.low, this.high, intervals, this.boundary);
  }

  withNodes(points: RealMatrix, scales: RealMatrix | null = null): Axis {
    return new Axis(this.low, this.high, points.rows, this.boundary, new Nodes(points, scales));
  }

  /** The point that is at s when the interval is taken for (−1, 1). */
  pointAt(s: f64): f64 {
    return (this.low + this.high) / 2 + (this.length / 2) * s;
  }

  /** The inverse of that, for an unknown. */
  positionOf(index: i32): f64 {
    const s = (this.coordinate(index) - (this.low + this.high) / 2) / (this.length / 2);
    return this.periodic ? s : max(min(s, 1), -1);
  }

  get scales(): RealMatrix | null {
    return this.nodes == null ? null : this.nodes!.scales;
  }

  get periodic(): bool {
    return this.boundary == Boundary.Periodic;
  }

  get isDirichlet(): bool {
    return this.boundary == Boundary.Dirichlet;
  }

  get vanishesAtWalls(): bool {
    return this.isDirichlet || this.boundary == Boundary.Odd;
  }

  /** Where an unknown lies. It has the same bits as `gridCoordinates` in `src/problem/grid.ts` gives. */
  coordinate(index: i32): f64 {
    if (this.nodes != null) return this.nodes!.points.get(index, 0);
    const i = <f64>index + (this.isDirichlet ? 1 : this.periodic ? 0 : 0.5);
    const point = i == 0 ? this.low : (this.low * (this.intervals - i) + this.high * i) / this.intervals;
    return abs(point) <= 2 * f64.EPSILON * min(abs(this.low), abs(this.high)) ? 0 : point;
  }

  /** The unknown that is nearest to x. */
  nearestTo(x: f64): i32 {
    if (this.nodes == null) return <i32>min(max(Math.round((x - this.coordinate(0)) / this.spacing), 0), this.size - 1);
    let index = 0;
    while (index + 1 < this.size && abs(this.coordinate(index + 1) - x) <= abs(this.coordinate(index) - x)) index++;
    return index;
  }

  /** Whether two axes of one grid differ in their position at most. */
  sameAs(other: Axis): bool {
    return this.length == other.length && this.size == other.size && this.boundary == other.boundary;
  }
}

/** The share of the domain that an unknown stands for, but for its scales. */
export function cellVolume(axes: StaticArray<Axis>): f64 {
  let volume: f64 = 1;
  for (let axis = 0; axis < axes.length; axis++) volume *= axes[axis].spacing;
  return volume;
}
