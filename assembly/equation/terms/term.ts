import { Indices, Subgrid } from "../../fields/subgrid";
import { Evaluation } from "../../formula/evaluation";
import { Formula } from "../../formula/formula";
import { PointArray } from "../../formula/points";
import { Axis } from "../../grid/axis";
import { norm } from "../../linalg/blas";
import { Matrix, RealMatrix } from "../../linalg/matrix";
import { Shape } from "../../linalg/tensor";
import { mark, release } from "../../runtime/arena";
import { Place } from "./place";
import { Variable } from "./symbols";

export function shapeOf(axes: StaticArray<Axis>): Shape {
  const shape = new StaticArray<i32>(axes.length);
  for (let axis = 0; axis < axes.length; axis++) shape[axis] = axes[axis].size;
  return shape;
}

/** What a formula may read: the points of a subgrid, a time, and values there, as fibres `along` one axis. */
@final
export class Arguments {
  constructor(
    readonly points: Subgrid,
    readonly along: i32,
    readonly t: f64,
    readonly u: Matrix | null = null,
    readonly du: Matrix | null = null,
  ) {}

  /** The grid indices of an entry of the fibres. */
  pointOf(i: i32, j: i32): Indices {
    const point = new StaticArray<i32>(this.points.shape.length);
    for (let axis = 0; axis < point.length; axis++) {
      point[axis] = this.points.index(axis, axis == this.along ? i : this.points.position(this.along, j, axis));
    }
    return point;
  }

  /** The same for one entry alone. */
  at(i: i32, j: i32): Arguments {
    const u = this.u;
    const du = this.du;
    const point = Subgrid.through(this.points.shape, this.pointOf(i, j));
    return new Arguments(
      point,
      0,
      this.t,
      u == null ? null : u.block(i, j, 1, 1),
      du == null ? null : du.block(i, j, 1, 1),
    );
  }

  /** A view of such fibres for a formula. */
  view(fibres: Matrix): PointArray {
    const shape = this.points.shape;
    const strides = new StaticArray<usize>(3).fill(0);
    for (let axis = 0, stride = fibres.step; axis < shape.length; axis++) {
      strides[axis] = axis == this.along ? 8 : stride;
      if (axis != this.along) stride *= <usize>shape[axis];
    }
    return new PointArray(fibres.data, fibres.imag, strides[0], strides[1], strides[2]);
  }
}

/** A formula on the grid: a term of the equation, or something to observe. */
@final
export class Term {
  /** The `tag` says which term it is, in the `place` that it notes if a value is not finite. */
  constructor(
    readonly formula: Formula,
    readonly axes: StaticArray<Axis>,
    private readonly tag: i32,
    private readonly place: Place,
  ) {}

  get shape(): Shape {
    return shapeOf(this.axes);
  }

  /** Another formula on the same grid. */
  withFormula(formula: Formula): Term {
    return new Term(formula, this.axes, this.tag, this.place);
  }

  /** Its values, as fibres in new storage. They need not be finite. */
  evaluate(at: Arguments): Matrix {
    const values = Matrix.create(at.points.shape[at.along], at.points.fibreCount(at.along));
    this.evaluateInto(values, at);
    return values;
  }

  evaluateInto(values: Matrix, at: Arguments): void {
    const top = mark();
    this.evaluation(values, at).evaluate();
    release(top);
  }

  /** The same; or null, with the place noted, if one is not finite. */
  sample(at: Arguments): Matrix | null {
    const values = this.evaluate(at);
    return this.areFinite(values, at) ? values : null;
  }

  /** Whether all `values`, which this formula or a part of it has given, are finite. If not, it notes the place. */
  areFinite(values: Matrix, at: Arguments): bool {
    if (norm(values) < Infinity) return true;
    for (let j = 0; j < values.cols; j++) {
      for (let i = 0; i < values.rows; i++) {
        if (isFinite(values.re(i, j)) && isFinite(values.im(i, j))) continue;
        this.blame(at.at(i, j));
        return false;
      }
    }
    return true;
  }

  /** Notes that it has no finite value at a single point. */
  blame(at: Arguments): void {
    const place = this.place;
    const culprit = this.evaluation(Matrix.create(1, 1), at).culprit([0]);
    const u = at.u;
    place.tag = this.tag;
    place.instruction = culprit < 0 ? this.formula.length : culprit + 1;
    place.t = at.t;
    for (let axis = 0; axis < this.axes.length; axis++) place.index[axis] = at.points.index(axis, 0);
    place.re = u == null ? 0 : u.re(0, 0);
    place.im = u == null ? 0 : u.im(0, 0);
  }

  private evaluation(values: Matrix, at: Arguments): Evaluation {
    const variables = new StaticArray<PointArray | null>(Variable.Count);
    for (let axis = 0; axis < this.axes.length; axis++) {
      if (this.formula.reads(1 << axis)) variables[axis] = this.coordinates(at.points, axis);
    }
    const time = RealMatrix.create(1, 1);
    time.set(0, 0, at.t);
    variables[Variable.T] = new PointArray(time.data, 0, 0, 0, 0);
    if (at.u != null) variables[Variable.U] = at.view(at.u!);
    if (at.du != null) variables[Variable.Du] = at.view(at.du!);
    return new Evaluation(this.formula, at.points.shape, at.points.lists, variables, at.view(values));
  }

  private coordinates(points: Subgrid, axis: i32): PointArray {
    const list = RealMatrix.create(points.shape[axis], 1);
    for (let i = 0; i < list.rows; i++) list.set(i, 0, this.axes[axis].coordinate(points.index(axis, i)));
    return new PointArray(list.data, 0, axis == 0 ? 8 : 0, axis == 1 ? 8 : 0, axis == 2 ? 8 : 0);
  }
}
