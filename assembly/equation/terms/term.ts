import { Indices, Subgrid } from "../../fields/subgrid";
import { Evaluation } from "../../formula/evaluation";
import { Formula } from "../../formula/formula";
import { PointArray } from "../../formula/points";
import { Axis } from "../../grid/axis";
import { norm } from "../../linalg/blas";
import { Matrix, RealMatrix } from "../../linalg/matrix";
import { Shape } from "../../linalg/tensor";
import { mark, release } from "../../runtime/arena";
import { Arguments } from "./arguments";
import { Place } from "./place";
import { STATE, Variable } from "./symbols";

/** Stands in for u where only the dependence on place and time matters. */
const GENERIC_VALUE: f64 = 0.6180339887498949;

/** Near a pole, a value grows by more than this factor while the distance falls by its square. */
const POLE_GROWTH: f64 = 100;

export function shapeOf(axes: StaticArray<Axis>): Shape {
  const shape = new StaticArray<i32>(axes.length);
  for (let axis = 0; axis < axes.length; axis++) shape[axis] = axes[axis].size;
  return shape;
}

function constant(value: f64): PointArray {
  const cell = RealMatrix.create(1, 1);
  cell.set(0, 0, value);
  return new PointArray(cell.data, 0, 0, 0, 0);
}

/** Sets what is not finite to 0. Returns its argument. */
export function withoutInfinities(values: Matrix): Matrix {
  if (norm(values) < Infinity) return values;
  for (let j = 0; j < values.cols; j++) {
    for (let i = 0; i < values.rows; i++)
      if (!(abs(values.re(i, j)) + abs(values.im(i, j)) < 1e300)) values.set(i, j, 0, 0);
  }
  return values;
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

  /** The same formula on another grid. */
  on(axes: StaticArray<Axis>): Term {
    return new Term(this.formula, axes, this.tag, this.place);
  }

  /** A part of its formula, on the same grid. */
  part(part: i32): Term {
    return this.withFormula(this.formula.extract(part));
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

  /** For finding its features: with one value for u everywhere, and with 0 for what is not finite. */
  probe(points: Subgrid, along: i32, t: f64): Matrix {
    const values = Matrix.create(points.shape[along], points.fibreCount(along));
    for (let j = 0; this.formula.reads(STATE) && j < values.cols; j++) {
      for (let i = 0; i < values.rows; i++) values.set(i, j, GENERIC_VALUE, 0);
    }
    this.evaluateInto(values, new Arguments(points, along, t, values));
    return withoutInfinities(values);
  }

  /** Its values at one point and these `times`, with one value for u. They need not be finite. */
  overTime(point: Indices, times: RealMatrix): Matrix {
    const values = Matrix.create(times.rows, 1);
    const top = mark();
    const variables = new StaticArray<PointArray | null>(Variable.Count);
    for (let axis = 0; axis < point.length; axis++) variables[axis] = constant(this.axes[axis].coordinate(point[axis]));
    variables[Variable.T] = new PointArray(times.data, 0, 8, 0, 0);
    variables[Variable.U] = constant(GENERIC_VALUE);
    const sameNoise = new StaticArray<i32>(times.rows).fill(0);
    const result = new PointArray(values.data, values.imag, 8, 0, 0);
    new Evaluation(this.formula, [times.rows], [sameNoise], variables, result).evaluate();
    release(top);
    return values;
  }

  /** Like `evaluate`; or null, with the place noted, if one is not finite. */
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
    for (let axis = 0; axis < this.axes.length; axis++)
      place.point[axis] = this.axes[axis].coordinate((place.index[axis] = at.points.index(axis, 0)));
    place.re = u == null ? 0 : u.re(0, 0);
    place.im = u == null ? 0 : u.im(0, 0);
  }

  /** Notes the place if its values at this point grow without bound as t is approached, down to the distance `near`. */
  blameIfPole(point: Indices, t: f64, near: f64): void {
    if (this.formula.reads(STATE) || (this.place.isNoted && this.place.t <= t) || !this.hasPole(point, t, near)) return;
    let part = 0;
    while (!this.part(part).hasPole(point, t, near)) part++;
    this.blame(new Arguments(Subgrid.through(this.shape, point), 0, t));
    this.place.instruction = part + 1;
  }

  private hasPole(point: Indices, t: f64, near: f64): bool {
    const times = RealMatrix.create(2, 1);
    times.set(0, 0, t - near);
    times.set(1, 0, t - POLE_GROWTH ** 2 * near);
    const values = this.overTime(point, times);
    return values.abs2(1, 0) > 0 && values.abs2(0, 0) > POLE_GROWTH ** 2 * values.abs2(1, 0);
  }

  private evaluation(values: Matrix, at: Arguments): Evaluation {
    const variables = new StaticArray<PointArray | null>(Variable.Count);
    for (let axis = 0; axis < this.axes.length; axis++) {
      if (this.formula.reads(1 << axis)) variables[axis] = this.coordinates(at.points, axis);
    }
    variables[Variable.T] = constant(at.t);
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
