export const MAX_INTERVALS = 1 << 24;

/** The numbers are part of the interface; see `fgle.h`. */
export const enum Boundary {
  /** u = 0 outside. The unknowns lie between the intervals. */
  Dirichlet,
  Periodic,
  /** The walls reflect. The unknowns lie in the middle of the intervals. */
  Neumann,
}

export function unknownsOn(intervals: i32, boundary: Boundary): i32 {
  return boundary == Boundary.Dirichlet ? intervals - 1 : intervals;
}

/** One direction of the grid: equal intervals between two walls, or around a ring. */
@final
export class Axis {
  readonly length: f64;
  readonly spacing: f64;
  /** The number of unknowns. */
  readonly size: i32;

  constructor(
    private readonly low: f64,
    private readonly high: f64,
    readonly intervals: i32,
    readonly boundary: Boundary,
  ) {
    this.length = high - low;
    this.spacing = (high - low) / intervals;
    this.size = unknownsOn(intervals, boundary);
  }

  get periodic(): bool {
    return this.boundary == Boundary.Periodic;
  }

  get isDirichlet(): bool {
    return this.boundary == Boundary.Dirichlet;
  }

  /** Where an unknown lies. It has the same bits as `gridCoordinates` in `src/problem/grid.ts` gives. */
  coordinate(index: i32): f64 {
    const i = <f64>index + (this.isDirichlet ? 1 : this.periodic ? 0 : 0.5);
    const point = i == 0 ? this.low : (this.low * (this.intervals - i) + this.high * i) / this.intervals;
    return abs(point) <= 2 * f64.EPSILON * min(abs(this.low), abs(this.high)) ? 0 : point;
  }

  /** The unknown that is nearest to x. */
  nearestTo(x: f64): i32 {
    return <i32>min(max(Math.round((x - this.coordinate(0)) / this.spacing), 0), this.size - 1);
  }

  /** Whether the two differ in their position at most. */
  sameAs(other: Axis): bool {
    return this.length == other.length && this.intervals == other.intervals && this.boundary == other.boundary;
  }
}
