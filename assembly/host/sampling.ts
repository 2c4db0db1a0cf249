import { Matrix } from "../linalg/matrix";
import { copyList, pointCount, Shape } from "../linalg/tensor";
import { Cross } from "../fields/cross";
import { scanGrid, spreadPivots } from "../fields/scan";
import { Store } from "../fields/store";
import { Subgrid } from "../fields/subgrid";
import { InitialForm } from "../control/control";
import { Arena } from "../runtime/arena";

const ACCURACY: f64 = 1e-13;
/** Grids up to this size are sampled whole, and up to the next if the host has them in memory or factors fall short. */
const SMALL_GRID: f64 = 513 * 513;
const MEDIUM_GRID: f64 = 2049 * 2049;
const LARGE_GRID: f64 = 4097 * 4097;
/** A request is a part of a slab, so that its copies on the way stay in the cache, unless that would be narrower than this. */
const SLAB_PARTS = 8;
const NARROW_SLAB = 32;
/** The values of a request, their approximation, and the workspace that finds the worst of them. */
const PLANE_COPIES: f64 = 3;

/** Gathers the initial values from the host: the whole grid slab by slab, or factors by cross approximation. */
@final
export class Sampling {
  done: bool = false;
  /** The Frobenius norm of the error of what was stored. */
  loss: f64 = 0;
  private readonly arena: Arena = Arena.child();
  private cross: Cross | null = null;
  /** Positions on the last axis that the store has. */
  private filled: i32 = 0;

  private readonly shape: Shape;

  constructor(
    private readonly form: InitialForm,
    private readonly store: Store,
    shape: Shape,
  ) {
    this.shape = copyList(shape);
  }

  /** Starts again, on another grid. */
  beginOn(shape: Shape): void {
    for (let axis = 0; axis < shape.length; axis++) this.shape[axis] = shape[axis];
    this.done = false;
    this.loss = 0;
    this.begin(false);
  }

  /** The bytes that `begin` will need for one request at least. A check of every point takes whole planes of the grid. */
  requestBytes(everyPoint: bool): f64 {
    const plane = pointCount(this.shape) / this.shape[this.shape.length - 1];
    return everyPoint && this.form.rankLimit > 0 ? PLANE_COPIES * 16 * plane : 0;
  }

  /** Starts, or starts again. With `everyPoint`, no point goes unchecked, at a cost of O(n²). */
  begin(everyPoint: bool): void {
    const shape = this.shape;
    if (this.form.rankLimit == 0 || pointCount(shape) <= (everyPoint ? MEDIUM_GRID : SMALL_GRID))
      return this.beginWhole();
    this.arena.reset();
    const outer = this.arena.enter();
    const scan = everyPoint ? new Subgrid(shape) : scanGrid(shape);
    this.cross = new Cross(shape, spreadPivots(shape), ACCURACY, this.form.rankLimit, 1, scan);
    outer.enter();
  }

  private beginWhole(): void {
    this.dropCross();
    this.filled = 0;
    this.store.allocate(this.shape);
  }

  private dropCross(): void {
    this.cross = null;
    this.arena.reset();
    this.arena.trim();
  }

  /** The points that are wanted next. */
  request(): Subgrid {
    const cross = this.cross;
    if (cross != null) return cross.request;
    const whole = new Subgrid(this.shape);
    const last = this.shape.length - 1;
    const most = whole.slabWidth(last);
    return whole.slab(last, this.filled, max(most / SLAB_PARTS, min(most, NARROW_SLAB)));
  }

  get along(): i32 {
    const cross = this.cross;
    return cross == null ? 0 : cross.along;
  }

  /** Where the fibres of the request go. */
  destination(): Matrix {
    const request = this.request();
    const count = request.fibreCount(this.along);
    if (this.cross == null) {
      const values = this.store.field.core.entries;
      if (this.shape.length == 1) return values.rowRange(this.filled, request.shape[0]);
      return values.columnRange(this.filled * (count / request.shape[this.shape.length - 1]), count);
    }
    const outer = this.arena.enter();
    const fibres = Matrix.create(request.shape[this.along], count);
    outer.enter();
    return fibres;
  }

  /** Takes the destination, now filled. */
  accept(fibres: Matrix): void {
    const cross = this.cross;
    const last = this.shape.length - 1;
    if (cross == null) {
      this.filled += this.request().shape[last];
      this.done = this.filled == this.shape[last];
      return;
    }
    const outer = this.arena.enter();
    cross.supply(fibres);
    outer.enter();
    if (!cross.done) return;
    if (cross.error > this.form.acceptableError * cross.result.norm() && pointCount(this.shape) <= LARGE_GRID)
      return this.beginWhole();
    this.arena.enter();
    const result = cross.result.orthonormalize();
    outer.enter();
    this.store.put(result);
    this.loss = cross.error;
    this.done = true;
    this.dropCross();
  }
}
