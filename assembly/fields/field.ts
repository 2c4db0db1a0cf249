import { adjoint, assign, copy, isReal, norm, pickRows } from "../linalg/blas";
import { Matrix } from "../linalg/matrix";
import { Operator } from "../linalg/operator";
import { product } from "../linalg/products";
import { qr } from "../linalg/qr";
import { Shape, Tensor } from "../linalg/tensor";
import { Subgrid } from "./subgrid";

/**
 * A function on the grid in Tucker form, u = core ×₀ bases[0] ×₁ bases[1] …, with orthonormal bases and no conjugate.
 * In two dimensions that is u = X S Yᵀ. With no bases, the core is the full grid, as it always is with one axis.
 */
@final
export class Field {
  constructor(
    public core: Tensor,
    readonly bases: StaticArray<Matrix>,
  ) {}

  static onGrid(values: Tensor): Field {
    return new Field(values, new StaticArray<Matrix>(0));
  }

  get factored(): bool {
    return this.bases.length > 0;
  }

  get axes(): i32 {
    return this.core.axes;
  }

  size(axis: i32): i32 {
    return this.factored ? this.bases[axis].rows : this.core.shape[axis];
  }

  shape(): Shape {
    const shape = new StaticArray<i32>(this.axes);
    for (let axis = 0; axis < this.axes; axis++) shape[axis] = this.size(axis);
    return shape;
  }

  /** The Frobenius norm. */
  norm(): f64 {
    return norm(this.core.entries);
  }

  /** Whether the core and the bases are all exactly real. */
  get isReal(): bool {
    for (let axis = 0; axis < this.bases.length; axis++) if (!isReal(this.bases[axis])) return false;
    return isReal(this.core.entries);
  }

  copy(): Field {
    const bases = new StaticArray<Matrix>(this.bases.length);
    for (let axis = 0; axis < bases.length; axis++) bases[axis] = copy(this.bases[axis]);
    return new Field(this.core.copy(), bases);
  }

  /** Takes any columns as a basis: their QR's triangle is folded into the core. Overwrites them. */
  absorb(axis: i32, columns: Matrix): void {
    const factors = qr(columns);
    this.bases[axis] = factors.q;
    this.core = this.core.times(axis, factors.r);
  }

  /** Makes any bases orthonormal, and overwrites them. Returns this field. */
  orthonormalize(): Field {
    for (let axis = 0; axis < this.bases.length; axis++) this.absorb(axis, this.bases[axis]);
    return this;
  }

  /** Applies an operator along one axis, in place. Unless it is unitary, the basis is then no longer orthonormal. */
  transform(axis: i32, operator: Operator): void {
    if (this.factored) operator.apply(this.bases[axis]);
    else this.core.transform(axis, operator);
  }

  /** The same with one operator for each axis. */
  transformAll(operators: StaticArray<Operator>): void {
    if (!this.factored) this.core.transformAll(operators);
    else for (let axis = 0; axis < this.axes; axis++) operators[axis].apply(this.bases[axis]);
  }

  /** Columns with the same row norms and the same span as the fibres of a factored field along an axis, but only as many as its rank. */
  weightedBasis(axis: i32): Matrix {
    const fibres = this.core.unfold(axis);
    return product(this.bases[axis], this.axes == 2 ? fibres : adjoint(qr(adjoint(fibres)).r));
  }

  /** The rows of a basis that a subgrid selects. */
  rows(subgrid: Subgrid, axis: i32): Matrix {
    const list = subgrid.lists[axis];
    return list == null ? this.bases[axis] : pickRows(this.bases[axis], list);
  }

  /** The values on a subgrid, as its fibres `along` one axis, in new storage. */
  fibres(subgrid: Subgrid, along: i32): Matrix {
    if (!this.factored) return along == 0 ? this.sample(subgrid).entries : this.sample(subgrid).unfold(along);
    let core = this.core;
    for (let axis = 0; axis < this.axes; axis++) if (axis != along) core = core.times(axis, this.rows(subgrid, axis));
    return product(this.rows(subgrid, along), core.unfold(along));
  }

  /** The values on a subgrid, in new storage. */
  sample(subgrid: Subgrid): Tensor {
    if (this.factored) return new Tensor(subgrid.shape, this.fibres(subgrid, 0));
    const result = Tensor.create(subgrid.shape);
    const from = this.core.entries;
    const to = result.entries;
    for (let j = 0; j < to.cols; j++) {
      let column = this.axes == 1 ? 0 : subgrid.index(1, subgrid.position(0, j, 1));
      if (this.axes == 3) column += this.size(1) * subgrid.index(2, subgrid.position(0, j, 2));
      if (subgrid.lists[0] == null) assign(to.columnRange(j, 1), from.columnRange(column, 1));
      else
        for (let i = 0; i < to.rows; i++)
          to.set(i, j, from.re(subgrid.index(0, i), column), from.im(subgrid.index(0, i), column));
    }
    return result;
  }

  /** The field on a subgrid, in the form that it has here. */
  restrict(subgrid: Subgrid): Field {
    if (!this.factored) return Field.onGrid(this.sample(subgrid));
    const result = new Field(this.core, new StaticArray<Matrix>(this.axes));
    for (let axis = 0; axis < this.axes; axis++) result.absorb(axis, copy(this.rows(subgrid, axis)));
    return result;
  }

  /** The field on the full grid: itself, if it is there already. */
  expanded(): Field {
    return this.factored ? Field.onGrid(this.sample(new Subgrid(this.shape()))) : this;
  }
}
