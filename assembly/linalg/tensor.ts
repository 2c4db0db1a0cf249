import { mark, release } from "../runtime/arena";
import { ceilDivide, parallel, Task } from "../runtime/parallel";
import { copy } from "./blas";
import { transpose2x2 } from "./kernels/transpose";
import { Matrix } from "./matrix";
import { Operator } from "./operator";
import { multiply } from "./products";

export type Shape = StaticArray<i32>;

/** This many points stay in the second-level cache. */
const CACHED_POINTS = 32768;
/** Fewer slices than this are too few pieces for threads. */
const FEWEST_SLICES = 16;

export function copyList(list: StaticArray<i32>): StaticArray<i32> {
  const result = new StaticArray<i32>(list.length);
  for (let i = 0; i < list.length; i++) result[i] = list[i];
  return result;
}

export function pointCount(shape: Shape): f64 {
  let count: f64 = 1;
  for (let axis = 0; axis < shape.length; axis++) count *= shape[axis];
  return count;
}

/**
 * A complex array with one to three axes. Axis 0 runs down the rows of `entries`, and the others along its columns,
 * the earlier one fastest. A fibre is the line of entries along one axis.
 */
@final
export class Tensor {
  constructor(
    readonly shape: Shape,
    readonly entries: Matrix,
  ) {
    if (!ASC_NO_ASSERT) {
      assert(shape.length >= 1 && shape.length <= 3);
      assert(entries.rows == shape[0] && <f64>entries.rows * entries.cols == pointCount(shape));
    }
  }

  /** Uninitialized. */
  static create(shape: Shape): Tensor {
    return new Tensor(copyList(shape), Matrix.create(shape[0], <i32>(pointCount(shape) / shape[0])));
  }

  static of(matrix: Matrix): Tensor {
    return new Tensor([matrix.rows, matrix.cols], matrix);
  }

  get axes(): i32 {
    return this.shape.length;
  }

  copy(): Tensor {
    return new Tensor(copyList(this.shape), copy(this.entries));
  }

  sliceCount(axis: i32): i32 {
    return this.entries.cols / this.shape[axis];
  }

  /** The matrix over axis 0 and `axis` ≥ 1, at one `position` on the remaining axis. */
  slice(axis: i32, position: i32): Matrix {
    if (!ASC_NO_ASSERT) assert(axis >= 1 && axis < this.axes && position >= 0 && position < this.sliceCount(axis));
    const entries = this.entries;
    if (axis == 1) return entries.columnRange(position * this.shape[1], this.shape[1]);
    const step = entries.step * <usize>this.shape[1];
    return new Matrix(entries.at(0, position), entries.rows, this.shape[2], step, entries.imag);
  }

  /** A new matrix whose columns are the fibres along `axis`, the earlier of the other axes running fastest. */
  unfold(axis: i32): Matrix {
    if (!ASC_NO_ASSERT) assert(axis >= 0 && axis < this.axes);
    if (axis == 0) return copy(this.entries);
    const rows = this.shape[0];
    const fibres = Matrix.create(this.shape[axis], rows * this.sliceCount(axis));
    for (let s = 0; s < this.sliceCount(axis); s++)
      transpose2x2(fibres.columnRange(s * rows, rows), this.slice(axis, s));
    return fibres;
  }

  /** The mode product: `matrix` (m × shape[axis]) times each fibre along `axis`. */
  times(axis: i32, matrix: Matrix): Tensor {
    if (!ASC_NO_ASSERT) assert(axis >= 0 && axis < this.axes && matrix.cols == this.shape[axis]);
    const shape = copyList(this.shape);
    shape[axis] = matrix.rows;
    const result = Tensor.create(shape);
    if (axis == 0) multiply(result.entries, matrix, this.entries);
    else
      for (let s = 0; s < this.sliceCount(axis); s++)
        multiply(result.slice(axis, s), this.slice(axis, s), matrix, true);
    return result;
  }

  /** Applies `operator` to each fibre along `axis`, in place. */
  transform(axis: i32, operator: Operator): void {
    if (!ASC_NO_ASSERT) assert(axis >= 0 && axis < this.axes);
    const top = mark();
    const task = new TransformFibres(this, axis, operator);
    parallel(task, task.pieces);
    release(top);
  }

  /** Applies one operator along each axis. With three axes, a slice that fits the cache gets the first two while it is there. */
  transformAll(operators: StaticArray<Operator>): void {
    if (!ASC_NO_ASSERT) assert(operators.length == this.axes);
    const top = mark();
    const inSlices = this.axes == 3 && this.shape[2] >= FEWEST_SLICES && this.shape[0] * this.shape[1] <= CACHED_POINTS;
    if (inSlices) parallel(new TransformSlices(this, operators), this.shape[2]);
    for (let axis = inSlices ? 2 : 0; axis < this.axes; axis++) this.transform(axis, operators[axis]);
    release(top);
  }
}

class TransformSlices extends Task {
  constructor(
    private readonly tensor: Tensor,
    private readonly operators: StaticArray<Operator>,
  ) {
    super();
  }

  run(piece: i32): void {
    const slice = Tensor.of(this.tensor.slice(1, piece));
    slice.transform(0, this.operators[0]);
    slice.transform(1, this.operators[1]);
  }
}

/** Takes a bundle of fibres that fits the cache at a time. */
class TransformFibres extends Task {
  private readonly width: i32;

  constructor(
    private readonly tensor: Tensor,
    private readonly axis: i32,
    private readonly operator: Operator,
  ) {
    super();
    this.width = 48 * max(1, 128 / tensor.shape[axis]);
  }

  get pieces(): i32 {
    const entries = this.tensor.entries;
    if (this.axis == 0) return ceilDivide(entries.cols, this.width);
    return ceilDivide(entries.rows, this.width) * this.tensor.sliceCount(this.axis);
  }

  run(piece: i32): void {
    if (this.axis == 0) {
      this.operator.apply(this.tensor.entries.columnRange(piece * this.width, this.width));
      return;
    }
    const bundles = ceilDivide(this.tensor.shape[0], this.width);
    const slice = this.tensor.slice(this.axis, piece / bundles);
    this.operator.applyToRows(slice.rowRange((piece % bundles) * this.width, this.width));
  }
}
