import { adjoint, assign, copy, norm } from "../linalg/blas";
import { Matrix } from "../linalg/matrix";
import { innerProduct, product } from "../linalg/products";
import { qr, range, Range } from "../linalg/qr";
import { Random } from "../linalg/random";
import { removePart } from "../linalg/reduction";
import { pointCount, Shape, Tensor } from "../linalg/tensor";
import { Archive } from "../runtime/archive";
import { Field } from "./field";
import { weightedSum } from "./span";
import { Store } from "./store";
import { truncate } from "./truncation";

/** The bases are cut back once they have grown by this factor, as they hold columns that only earlier fields needed. */
const SLACK: f64 = 1.2;
/** So few sums can show a little less than is missing. */
const RANDOM_SUMS = 12;
const SAMPLING_MARGIN: f64 = 1.5;

/** An orthonormal basis, followed by what more is needed to hold the columns to within `allowed`. Overwrites the columns. */
function extended(basis: Matrix, columns: Matrix, allowed: f64): Range {
  removePart(columns, basis);
  const missing = norm(columns);
  if (missing <= allowed || basis.cols == basis.rows) return new Range(copy(basis), missing);
  const more = range(columns, allowed / missing, basis.rows - basis.cols, 1);
  const both = Matrix.create(basis.rows, basis.cols + more.basis.cols);
  assign(both, basis);
  // What was missing is small, so its rounding is not orthogonal to the basis.
  removePart(more.basis, basis);
  assign(both.columnRange(basis.cols, more.basis.cols), qr(more.basis).q);
  return new Range(both, more.loss);
}

/**
 * The same for the many fibres of a full grid, from a few random sums of them at a time, until fresh ones show nothing more
 * (Halko, Martinsson and Tropp 2011, doi:10.1137/090771806). The loss is an estimate.
 */
function extendedBySampling(basis: Matrix, fibres: Matrix, allowed: f64): Range {
  const random = new Random(basis.cols);
  // Each random entry has the variance 1/3.
  const gain = Math.sqrt(RANDOM_SUMS / 3.0) / SAMPLING_MARGIN;
  while (true) {
    const sums = product(fibres, random.realMatrix(fibres.cols, RANDOM_SUMS));
    const found = extended(basis, sums, gain * allowed);
    if (found.basis.cols == basis.cols) return new Range(found.basis, found.loss / gain);
    basis = found.basis;
  }
}

/** A new tensor of a shape that is no smaller, with zeros in the new places. */
function padded(core: Tensor, shape: Shape): Tensor {
  const result = Tensor.create(shape);
  result.entries.clear();
  if (core.axes == 1) assign(result.entries, core.entries);
  else for (let s = 0; s < core.sliceCount(1); s++) assign(result.slice(1, s), core.slice(1, s));
  return result;
}

/**
 * The latest few of a sequence of fields that change gradually. They are kept in common bases, which follow the sequence, so
 * a sum of them costs no more than a sum of their cores. Fields with one axis are kept as they are.
 */
@final
export class FieldQueue {
  length: i32 = 0;
  /** From the oldest to the newest, each as if it were a grid. */
  private readonly cores: StaticArray<Store>;
  /** For each, the Frobenius norm of what the bases have left out of it. */
  readonly losses: StaticArray<f64>;
  /** The newest once more, with the bases. */
  private readonly newest: Store = new Store();
  /** The number of columns in all the bases when they were last cut back. */
  private leanColumns: f64 = 0;

  constructor(capacity: i32) {
    const cores = new StaticArray<Store>(capacity);
    for (let k = 0; k < capacity; k++) cores[k] = new Store();
    this.cores = cores;
    this.losses = new StaticArray<f64>(capacity);
  }

  clear(): void {
    for (; this.length > 0; this.length--) this.cores[this.length - 1].clear();
    this.newest.clear();
  }

  /** Adds u, in the place of the oldest if it is full. That costs each field no more than `allowed`. */
  push(u: Field, allowed: f64): void {
    if (this.length == this.cores.length) {
      const oldest = this.cores[0];
      for (let k = 1; k < this.length; k++) {
        this.cores[k - 1] = this.cores[k];
        this.losses[k - 1] = this.losses[k];
      }
      this.cores[--this.length] = oldest;
    }
    if (this.length == 0 || u.axes == 1) {
      const cut = truncate(u, allowed / u.norm());
      this.newest.put(cut.field);
      this.losses[this.length] = cut.loss;
      this.cores[this.length++].put(Field.onGrid(cut.field.core));
      this.leanColumns = columnsOf(cut.field);
      return;
    }

    const share = allowed / Math.sqrt(2 * u.axes);
    const next = new Field(u.core, new StaticArray<Matrix>(u.axes));
    let loss: f64 = 0;
    for (let axis = 0; axis < u.axes; axis++) {
      const basis = this.newest.field.bases[axis];
      const common = u.factored
        ? extended(basis, u.weightedBasis(axis), share)
        : extendedBySampling(basis, axis == 0 ? u.core.entries : next.core.unfold(axis), share);
      next.bases[axis] = common.basis;
      next.core = next.core.times(axis, u.factored ? innerProduct(common.basis, u.bases[axis]) : adjoint(common.basis));
      loss = Math.hypot(loss, common.loss);
    }
    const cores = new StaticArray<Tensor>(this.length + 1);
    for (let k = 0; k < this.length; k++) cores[k] = padded(this.cores[k].field.core, next.core.shape);
    this.losses[this.length] = loss;
    cores[this.length++] = next.core;
    if (columnsOf(next) > SLACK * this.leanColumns) {
      for (let axis = 0; axis < u.axes; axis++) {
        const cut = cutBack(next.bases, cores, axis, share);
        for (let k = 0; k < this.length; k++) this.losses[k] = Math.hypot(this.losses[k], cut);
      }
      next.core = cores[cores.length - 1];
      this.leanColumns = columnsOf(next);
    }
    for (let k = 0; k < cores.length; k++) this.cores[k].put(Field.onGrid(cores[k]));
    this.newest.put(next);
  }

  /** Σ weights[k] times field k, counted from the oldest. It shares the bases, and lasts until the next `push`. */
  sum(weights: StaticArray<f64>): Field {
    const cores = new StaticArray<Tensor>(this.length);
    for (let k = 0; k < this.length; k++) cores[k] = this.cores[k].field.core;
    return new Field(weightedSum(cores, weights), this.newest.field.bases);
  }

  transfer(archive: Archive, shape: Shape): void {
    this.length = archive.integer(this.length, 0, this.cores.length);
    if (this.length == 0) return;
    this.leanColumns = archive.number(this.leanColumns);
    this.newest.transfer(archive, shape);
    if (archive.damaged || this.newest.field.factored != shape.length > 1) archive.damaged = true;
    for (let k = 0; k < this.length && !archive.damaged; k++) {
      this.losses[k] = archive.number(this.losses[k]);
      this.cores[k].transfer(archive, this.newest.field.core.shape);
      if (!archive.damaged && this.cores[k].field.factored) archive.damaged = true;
    }
  }
}

function columnsOf(u: Field): f64 {
  let columns: f64 = 0;
  for (let axis = 0; axis < u.bases.length; axis++) columns += u.bases[axis].cols;
  return columns;
}

/** Replaces one of the bases, and the cores, by ones with the fewest columns that lose only `allowed`. Returns the loss. */
function cutBack(bases: StaticArray<Matrix>, cores: StaticArray<Tensor>, axis: i32, allowed: f64): f64 {
  const rank = cores[0].shape[axis];
  const each = <i32>(pointCount(cores[0].shape) / rank);
  const fibres = Matrix.create(rank, each * cores.length);
  for (let k = 0; k < cores.length; k++) assign(fibres.columnRange(k * each, each), cores[k].unfold(axis));
  const kept = range(fibres, allowed / norm(fibres));
  const change = adjoint(kept.basis);
  bases[axis] = product(bases[axis], kept.basis);
  for (let k = 0; k < cores.length; k++) cores[k] = cores[k].times(axis, change);
  return kept.loss;
}
