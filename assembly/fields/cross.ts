import { addScaled, adjoint, norm, pickRows } from "../linalg/blas";
import { eliminate } from "../linalg/elimination";
import { Matrix } from "../linalg/matrix";
import { Entries, innerProduct, product, productTriangular, productWithReal } from "../linalg/products";
import { Random } from "../linalg/random";
import { pointCount, Shape, Tensor } from "../linalg/tensor";
import { cholesky, lowerInverse } from "../linalg/triangular";
import { mark, release } from "../runtime/arena";
import { Field } from "./field";
import { completePivots, IndexSet, Landmarks, largestRows, RowSample } from "./pivots";
import { Indices, Subgrid } from "./subgrid";
import { truncate } from "./truncation";

/** Columns that truncation keeps beyond those that it needs, so that the rank can grow. */
const SPARE_COLUMNS = 3;
/** Random combinations of fibres, beyond the number of pivots, that are taken to span them. */
const OVERSAMPLING = 4;
/** The share of the tolerance that truncation may use. Interpolation in the next time step amplifies what it cuts. */
const TRUNCATION_SHARE: f64 = 0.125;
/** Random indices on each axis that check the first attempt. Each further attempt takes one more, up to the maximum. */
const FIRST_CHECK_COUNT = 3;
const MAX_CHECK_COUNT = 12;
const MAX_ATTEMPTS = 40;
/** A relative error this small that no longer falls is the rounding in the samples. */
const SAMPLE_ROUNDING: f64 = 1e-11;

/** What the current request is for. */
const enum Stage {
  /** The fibres through the pivots, along one axis after another. */
  Fibres,
  /** The points where the pivots of all axes cross. */
  Core,
  /** Fibres through random indices, and then through landmarks, along one axis after another. */
  Check,
  /** One slab of a subgrid that is checked point by point. */
  Scan,
  Done,
}

/**
 * Cross approximation of a function on the grid from O(n r) of its values (n r² with three axes; Oseledets,
 * Savostianov and Tyrtyshnikov 2008, doi:10.1137/060655894):
 *
 * 1. Each axis has a set of indices, its pivots. The fibres through them give a basis for each axis.
 * 2. Gaussian elimination on each basis gives new pivots. The values where those cross give the core.
 * 3. Random fibres estimate the error. If it exceeds the tolerance, the points with the largest residuals join the pivots
 *    and a new attempt begins. Without this, symmetric data gives equal fibres and a silently wrong result.
 *
 * The values may have to come from the host, so it asks for them: until it is `done`, `supply` the fibres of `request`
 * that run `along` one axis. It owns the current arena from its construction until then.
 */
@final
export class Cross {
  request: Subgrid;
  along: i32 = 0;
  /** The estimated Frobenius norm of the result's error. */
  error: f64 = 0;
  /** The tolerance needs more columns than the limit. */
  exceeded: bool = false;

  private stage: Stage = Stage.Fibres;
  private attempts: i32 = 0;
  private previousError: f64 = Infinity;
  private approximation: Field | null = null;
  private readonly random: Random;
  private readonly pivots: StaticArray<IndexSet>;
  private readonly bases: StaticArray<Matrix>;
  private readonly checkRows: StaticArray<RowSample>;
  private isAtLandmarks: bool = false;
  private readonly scanGrid: Subgrid | null;
  /** The subgrid that is being scanned: first the `scanGrid`, then the `localGrid`. */
  private scan: Subgrid | null = null;
  /** Its positions on the last axis that have been requested, and the error found so far. */
  private scanned: i32 = 0;
  private scanError: f64 = 0;
  /** Marks in the arena, before the storage of an attempt and before that of one of its checks. */
  private readonly attemptMark: usize;
  private checkMark: usize = 0;

  /**
   * `start` has the first pivots, the `tolerance` is relative, and `limit` bounds the rank. Given a `scanGrid`, a result
   * must also be accurate on all of that, and around the rows where its bases are largest. Given `landmarks`,
   * it must be so on the fibres through them.
   */
  constructor(
    private readonly shape: Shape,
    start: StaticArray<Indices>,
    private readonly tolerance: f64,
    private readonly limit: i32,
    seed: u64,
    scanGrid: Subgrid | null = null,
    private readonly landmarks: Landmarks | null = null,
  ) {
    const pivots = new StaticArray<IndexSet>(shape.length);
    for (let axis = 0; axis < shape.length; axis++) {
      pivots[axis] = new IndexSet(min(limit + 2 * SPARE_COLUMNS, shape[axis]));
      pivots[axis].replace(start[axis]);
    }
    this.pivots = pivots;
    this.scanGrid = scanGrid;
    this.random = new Random(seed);
    this.bases = new StaticArray<Matrix>(shape.length);
    this.checkRows = new StaticArray<RowSample>(shape.length);
    this.request = new Subgrid(shape);
    this.attemptMark = mark();
    this.ask(Stage.Fibres, 0);
  }

  get done(): bool {
    return this.stage == Stage.Done;
  }

  /** Its bases are orthonormal to ten digits or more, which is enough to weigh errors. */
  get result(): Field {
    return this.approximation!;
  }

  supply(values: Matrix): void {
    if (this.stage == Stage.Fibres) this.findBasis(values);
    else if (this.stage == Stage.Core) this.interpolate(values);
    else if (this.stage == Stage.Check) this.checkFibres(values);
    else this.checkSlab(values);
  }

  private ask(stage: Stage, along: i32): void {
    this.stage = stage;
    this.along = along;
    this.request = new Subgrid(this.shape);
    for (let axis = 0; axis < this.shape.length; axis++) {
      if (axis == along && stage != Stage.Core) continue;
      this.request.select(axis, stage == Stage.Check ? this.checkRows[axis].indices : this.pivots[axis].list());
    }
  }

  private findBasis(fibres: Matrix): void {
    const axis = this.along;
    // With three axes there are r² fibres, but their rank is only about r. That many random combinations have the same
    // span. The coefficients are real, so that real values stay real.
    const width = this.pivots[axis].count + OVERSAMPLING;
    if (fibres.cols > width) fibres = productWithReal(fibres, this.random.realMatrix(fibres.cols, width));
    this.bases[axis] = fibres.columnRange(0, min(this.limit + 2 * SPARE_COLUMNS, fibres.rows));
    if (axis + 1 < this.shape.length) return this.ask(Stage.Fibres, axis + 1);
    for (let each = 0; each <= axis; each++) this.pivots[each].replace(eliminate(this.bases[each]));
    this.ask(Stage.Core, 0);
  }

  /** Builds the field in the span of the bases that has these values at the pivots, and truncates it. */
  private interpolate(crossing: Matrix): void {
    const axes = this.shape.length;
    let core = new Tensor(this.request.shape, crossing);
    // With Bᴴ B = C Cᴴ, the basis B C⁻ᴴ is orthonormal. It is formed only after truncation has chosen its columns.
    const choleskyFactors = new StaticArray<Matrix>(axes);
    for (let axis = 0; axis < axes; axis++) {
      const basis = this.bases[axis];
      choleskyFactors[axis] = cholesky(innerProduct(basis, basis, Entries.LowerTriangle));
      core = core.times(
        axis,
        product(adjoint(choleskyFactors[axis]), lowerInverse(pickRows(basis, this.pivots[axis].list()))),
      );
    }
    const truncated = truncate(Field.onGrid(core), TRUNCATION_SHARE * this.tolerance, this.limit, SPARE_COLUMNS);
    const kept = truncated.field.bases;
    // Most steps cut nothing. The bases then need not be turned, which leaves a product with a triangle.
    const isWhole = pointCount(truncated.field.core.shape) == pointCount(core.shape);
    if (isWhole) truncated.field.core = core;
    for (let axis = 0; axis < axes; axis++) {
      const inverse = lowerInverse(choleskyFactors[axis]);
      const basis = this.bases[axis];
      kept[axis] = isWhole
        ? productTriangular(basis, adjoint(inverse))
        : product(basis, innerProduct(inverse, kept[axis]));
    }
    this.approximation = truncated.field;
    this.error = truncated.loss;
    this.exceeded = truncated.loss > this.tolerance * truncated.field.norm();
    for (let axis = 0; axis < axes; axis++) {
      this.checkRows[axis] = RowSample.draw(
        truncated.field.bases[axis],
        this.pivots[axis].list(),
        this.checkCount,
        this.random,
      );
    }
    this.isAtLandmarks = false;
    this.checkMark = mark();
    this.ask(Stage.Check, 0);
  }

  private get checkCount(): i32 {
    return min(FIRST_CHECK_COUNT + this.attempts, MAX_CHECK_COUNT);
  }

  private exceedsTolerance(error: f64): bool {
    return error > this.tolerance * this.result.norm();
  }

  /** Turns the values into their residual. */
  private subtractResult(values: Matrix): void {
    addScaled(values, -1, 0, this.result.fibres(this.request, this.along));
  }

  /** Takes the values of the checking fibres along one axis. */
  private checkFibres(residual: Matrix): void {
    this.subtractResult(residual);
    let error: f64 = 0;
    for (let j = 0; j < residual.cols; j++) {
      let weight: f64 = 1;
      for (let axis = 0; axis < this.shape.length; axis++) {
        if (axis != this.along) weight *= this.checkRows[axis].weights[this.request.position(this.along, j, axis)];
      }
      error = Math.hypot(error, Math.sqrt(weight) * norm(residual.columnRange(j, 1)));
    }
    this.error = max(this.error, error);
    if (this.exceedsTolerance(error)) this.addPivotsFrom(residual);
    release(this.checkMark);
    if (this.along + 1 < this.shape.length) this.ask(Stage.Check, this.along + 1);
    else if (this.landmarks != null && !this.isAtLandmarks) this.checkLandmarks(this.landmarks!);
    else if (!this.retry()) this.beginScan(this.scanGrid);
  }

  private checkLandmarks(landmarks: Landmarks): void {
    this.isAtLandmarks = true;
    for (let axis = 0; axis < this.shape.length; axis++) this.checkRows[axis] = landmarks[axis];
    this.ask(Stage.Check, 0);
  }

  /** With nothing to scan, the result is accepted. */
  private beginScan(scan: Subgrid | null): void {
    this.scan = scan;
    this.scanned = 0;
    this.scanError = 0;
    this.checkMark = mark();
    if (scan == null) this.stage = Stage.Done;
    else this.askForSlab();
  }

  /**
   * Neighbouring points around the largest rows of each basis, where a feature such as the edge of a small disc could slip
   * through the `scanGrid`. Null if that is the whole grid.
   */
  private localGrid(): Subgrid | null {
    const scanGrid = this.scanGrid!;
    if (pointCount(scanGrid.shape) == pointCount(this.shape)) return null;
    const points = new Subgrid(this.shape);
    for (let axis = 0; axis < this.shape.length; axis++) {
      points.select(axis, largestRows(this.result.bases[axis], scanGrid.shape[axis] / 2));
    }
    return points;
  }

  private askForSlab(): void {
    const scan = this.scan!;
    const last = this.shape.length - 1;
    if (this.scanned >= scan.shape[last]) return this.beginScan(scan == this.scanGrid ? this.localGrid() : null);
    this.stage = Stage.Scan;
    this.along = 0;
    this.request = scan.slab(last, this.scanned, scan.slabWidth(last));
    this.scanned += this.request.shape[last];
  }

  private checkSlab(residual: Matrix): void {
    this.subtractResult(residual);
    const weight = this.scan == this.scanGrid ? pointCount(this.shape) / pointCount(this.scan!.shape) : 1;
    this.scanError = Math.hypot(this.scanError, norm(residual) * Math.sqrt(weight));
    this.error = max(this.error, this.scanError);
    if (this.exceedsTolerance(this.scanError) && this.canImprove) this.addPivotsFrom(residual);
    release(this.checkMark);
    if (!this.retry()) this.askForSlab();
  }

  /** Adds the points of the request where complete pivoting finds the residual largest. */
  private addPivotsFrom(residual: Matrix): void {
    const count = min(this.checkCount, min(residual.rows, residual.cols));
    const worst = completePivots(residual, count);
    for (let k = 0; k < count; k++) {
      for (let axis = 0; axis < this.shape.length; axis++) {
        const position = axis == this.along ? worst[k] : this.request.position(this.along, worst[count + k], axis);
        this.pivots[axis].add(this.request.index(axis, position));
      }
    }
  }

  /** Another attempt cannot help if the rank is at its limit, or if only rounding is left. */
  private get canImprove(): bool {
    const onlyRounding = this.error < SAMPLE_ROUNDING * this.result.norm() && this.error > this.previousError / 2;
    return !this.exceeded && !onlyRounding;
  }

  /** Begins a new attempt if the error exceeds the tolerance and can still fall. Returns whether it did. */
  private retry(): bool {
    if (!this.exceedsTolerance(this.error) || !this.canImprove) return false;
    let atRankLimit = false;
    for (let axis = 0; axis < this.shape.length; axis++)
      atRankLimit = atRankLimit || this.result.core.shape[axis] >= this.limit;
    if (++this.attempts >= MAX_ATTEMPTS || (atRankLimit && this.error > this.previousError / 2)) {
      this.exceeded = true;
      return false;
    }
    this.previousError = this.error;
    release(this.attemptMark);
    this.ask(Stage.Fibres, 0);
    return true;
  }
}
