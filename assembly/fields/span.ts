import { addScaled, adjoint, assign, norm } from "../linalg/blas";
import { Matrix } from "../linalg/matrix";
import { innerProduct, multiply } from "../linalg/products";
import { qr, range, Range } from "../linalg/qr";
import { pointCount, Tensor } from "../linalg/tensor";
import { mark, release } from "../runtime/arena";
import { Field } from "./field";

/** How many fields from number `first` on have the very same bases. */
export function sharingBases(fields: StaticArray<Field>, first: i32): i32 {
  let count = 1;
  while (first + count < fields.length && fields[first + count].bases[0] == fields[first].bases[0]) count++;
  return count;
}

/** A square root of the Gram matrix of the fibres that these fields' cores have along an axis. */
function weightsOf(fields: StaticArray<Field>, first: i32, count: i32, axis: i32): Matrix {
  const each = <i32>(pointCount(fields[first].core.shape) / fields[first].core.shape[axis]);
  const fibres = Matrix.create(each * count, fields[first].core.shape[axis]);
  for (let k = 0; k < count; k++) assign(fibres.rowRange(k * each, each), adjoint(fields[first + k].core.unfold(axis)));
  return adjoint(qr(fibres).r);
}

/** A basis for one axis of all the fields. Each brings its columns in at their weight, so that noise stays out. */
function commonBasis(fields: StaticArray<Field>, axis: i32, tolerance: f64): Range {
  const weights = new StaticArray<Matrix>(fields.length);
  let count = 0;
  for (let k = 0; k < fields.length; k += sharingBases(fields, k)) {
    weights[k] = weightsOf(fields, k, sharingBases(fields, k), axis);
    count += weights[k].cols;
  }
  const columns = Matrix.create(fields[0].size(axis), count);
  for (let k = 0, first = 0; k < fields.length; first += weights[k].cols, k += sharingBases(fields, k)) {
    multiply(columns.columnRange(first, weights[k].cols), fields[k].bases[axis], weights[k]);
  }
  return range(columns, tolerance);
}

/** Σ weights[k] cores[k], in new storage. */
export function weightedSum(cores: StaticArray<Tensor>, weights: StaticArray<f64>): Tensor {
  const total = Tensor.create(cores[0].shape);
  total.entries.clear();
  for (let k = 0; k < weights.length; k++) {
    if (weights[k] != 0) addScaled(total.entries, weights[k], 0, cores[k].entries);
  }
  return total;
}

/** Fields written in common bases, or all on the grid if one is, so that they add like arrays. */
@final
export class Span {
  /** The Frobenius norm of what the bases leave out of the fields. */
  readonly loss: f64;
  private readonly cores: StaticArray<Tensor>;
  private readonly bases: StaticArray<Matrix>;

  constructor(fields: StaticArray<Field>, tolerance: f64) {
    let factored = true;
    let loss: f64 = 0;
    for (let k = 0; k < fields.length; k++) factored = factored && fields[k].factored;
    const cores = new StaticArray<Tensor>(fields.length);
    for (let k = 0; k < fields.length; k++) cores[k] = factored ? fields[k].core : fields[k].expanded().core;
    const bases = new StaticArray<Matrix>(factored ? fields[0].axes : 0);
    for (let axis = 0; axis < bases.length; axis++) {
      bases[axis] = fields[0].bases[axis];
      if (fields.length > 1 && sharingBases(fields, 0) == fields.length) continue;
      const common = commonBasis(fields, axis, tolerance);
      bases[axis] = common.basis;
      loss = Math.hypot(loss, common.loss);
      for (let first = 0; first < fields.length;) {
        const change = innerProduct(common.basis, fields[first].bases[axis]);
        const end = first + sharingBases(fields, first);
        for (; first < end; first++) cores[first] = cores[first].times(axis, change);
      }
    }
    this.bases = bases;
    this.cores = cores;
    this.loss = loss;
  }

  /** Σ weights[k] fields[k] */
  sum(weights: StaticArray<f64>): Field {
    return this.withCore(weightedSum(this.cores, weights));
  }

  /** The same for complex weights, which are one column. */
  complexSum(weights: Matrix): Field {
    const total = Tensor.create(this.cores[0].shape);
    total.entries.clear();
    for (let k = 0; k < weights.rows; k++) {
      addScaled(total.entries, weights.re(k, 0), weights.im(k, 0), this.cores[k].entries);
    }
    return this.withCore(total);
  }

  /** It shares the entries of the bases with the other sums. */
  private withCore(core: Tensor): Field {
    const bases = new StaticArray<Matrix>(this.bases.length);
    for (let axis = 0; axis < bases.length; axis++) bases[axis] = this.bases[axis];
    return new Field(core, bases);
  }

  normOfSum(weights: StaticArray<f64>): f64 {
    const top = mark();
    const size = norm(this.sum(weights).core.entries);
    release(top);
    return size;
  }
}

/** ‖a − b‖, to within `tolerance` times their norms. */
export function distance(a: Field, b: Field, tolerance: f64): f64 {
  const top = mark();
  const result = new Span([a, b], tolerance).normOfSum([1, -1]);
  release(top);
  return result;
}
