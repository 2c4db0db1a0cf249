import { Matrix } from "../linalg/matrix";
import { Shape, Tensor } from "../linalg/tensor";
import { Cross } from "./cross";
import { Field } from "./field";
import { Landmarks, pivotRows } from "./pivots";
import { scanGrid, spreadPivots } from "./scan";
import { Span } from "./span";
import { Indices, Subgrid } from "./subgrid";
import { truncate } from "./truncation";

/** The share of the tolerance that a sum may lose. */
const SUM_SHARE: f64 = 0.125;

/** A function that can be asked for its values at any points of the grid. */
export abstract class GridFunction {
  /** The fibres of a subgrid `along` one axis, in new storage. Null if it has no values there. */
  abstract sample(points: Subgrid, along: i32): Matrix | null;
}

/** What becomes of a field that needs more columns than the limit. */
export const enum BeyondLimit {
  Truncate,
  UseFullGrid,
}

/** Keeps the results of operations in factors, and keeps account of what that loses. A result is null if the function fails. */
@final
export class Compression {
  /** The relative error that each operation may cause. */
  tolerance: f64 = 0;
  /** Since `begin`: the estimated Frobenius norm of all errors, and whether the limit has cut more than the tolerance allows. */
  loss: f64 = 0;
  truncated: bool = false;
  private seed: u64 = 1;

  /** With a `rankLimit` of 0, everything is on the full grid. */
  constructor(
    readonly rankLimit: i32,
    readonly beyondLimit: BeyondLimit,
  ) {}

  static none(): Compression {
    return new Compression(0, BeyondLimit.UseFullGrid);
  }

  /** One for what is added to a field before it is cut. That may have a higher rank, as it need not be sampled. */
  forSummands(tolerance: f64): Compression {
    const limit = this.beyondLimit == BeyondLimit.UseFullGrid ? 2 * this.rankLimit : this.rankLimit;
    return new Compression(limit, this.beyondLimit).begin(tolerance, this.seed);
  }

  /** Opens a new account. The `seed` chooses the fibres that check a result. Returns this. */
  begin(tolerance: f64, seed: u64 = 1): Compression {
    this.tolerance = tolerance;
    this.seed = seed;
    this.loss = 0;
    this.truncated = false;
    return this;
  }

  /** A function that is much like the factored field u, but perhaps near the `landmarks`. It takes O(n r²). */
  follow(u: Field, f: GridFunction, landmarks: Landmarks | null): Field | null {
    const start = new StaticArray<Indices>(u.axes);
    for (let axis = 0; axis < u.axes; axis++) start[axis] = pivotRows(u.bases[axis]);
    const shape = u.shape();
    return this.complete(new Cross(shape, start, this.tolerance, this.rankLimit, this.seed, null, landmarks), shape, f);
  }

  /** A function of which nothing is known, so that the grid is scanned for its features. */
  survey(shape: Shape, f: GridFunction): Field | null {
    if (this.rankLimit == 0) return onGrid(shape, f);
    const cross = new Cross(shape, spreadPivots(shape), this.tolerance, this.rankLimit, this.seed, scanGrid(shape));
    return this.complete(cross, shape, f);
  }

  private complete(cross: Cross, shape: Shape, f: GridFunction): Field | null {
    while (!cross.done) {
      const values = f.sample(cross.request, cross.along);
      if (values == null) return null;
      cross.supply(values);
    }
    if (cross.exceeded && this.beyondLimit == BeyondLimit.UseFullGrid) return onGrid(shape, f);
    this.loss += cross.error;
    this.truncated = this.truncated || cross.exceeded;
    return cross.result;
  }

  /** Fields with orthonormal bases, made ready to be added. Their sums may have to be brought `withinLimit`. */
  span(fields: StaticArray<Field>): Span {
    const span = new Span(fields, max(SUM_SHARE * this.tolerance, f64.EPSILON));
    this.loss += span.loss;
    return span;
  }

  withinLimit(u: Field): Field {
    let rank = 0;
    for (let axis = 0; axis < u.bases.length; axis++) rank = max(rank, u.core.shape[axis]);
    if (rank <= this.rankLimit) return u;
    const cut = truncate(u, SUM_SHARE * this.tolerance, this.rankLimit);
    const exceeded = cut.loss > this.tolerance * u.norm();
    if (exceeded && this.beyondLimit == BeyondLimit.UseFullGrid) return u.expanded();
    this.loss += cut.loss;
    this.truncated = this.truncated || exceeded;
    return cut.field;
  }
}

function onGrid(shape: Shape, f: GridFunction): Field | null {
  const points = new Subgrid(shape);
  const values = f.sample(points, 0);
  return values == null ? null : Field.onGrid(new Tensor(points.shape, values));
}
