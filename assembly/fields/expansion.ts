import { Axis } from "../grid/axis";
import { JacobiSeries, Series } from "../grid/series";
import { Matrix } from "../linalg/matrix";
import { Tensor } from "../linalg/tensor";
import { Field } from "./field";
import { addScalesTo } from "./scaling";
import { truncate } from "./truncation";

/** A field as a function on all of the domain: factors whose bases are series. It shares storage with the field. */
@final
export class Expansion {
  /** Null with one axis. */
  private readonly core: Tensor | null;
  private readonly coefficients: StaticArray<Matrix>;

  constructor(
    u: Field,
    private readonly series: StaticArray<Series>,
  ) {
    const factors = u.factored ? u : truncate(u, 4 * f64.EPSILON).field;
    const coefficients = new StaticArray<Matrix>(u.axes);
    for (let axis = 0; axis < u.axes; axis++) {
      coefficients[axis] = series[axis].coefficients(u.axes == 1 ? u.core.entries : factors.bases[axis]);
    }
    this.core = u.axes == 1 ? null : factors.core;
    this.coefficients = coefficients;
  }

  rank(axis: i32): i32 {
    return this.coefficients[axis].cols;
  }

  /** The function as a field on other axes of the same domain, in new storage. With several axes it is in factors. */
  on(axes: StaticArray<Axis>): Field {
    return this.derivativeOn(axes, -1);
  }

  /** The same for its Riesz derivative `along` an axis with Dirichlet walls. */
  derivativeOn(axes: StaticArray<Axis>, along: i32): Field {
    const columns = new StaticArray<Matrix>(axes.length);
    for (let axis = 0; axis < axes.length; axis++) {
      const series = this.series[axis];
      const values =
        axis == along
          ? (series as JacobiSeries).derivative(this.coefficients[axis], axes[axis])
          : series.values(this.coefficients[axis], axes[axis]);
      columns[axis] = addScalesTo(values, axes[axis]);
    }
    if (this.core == null) return Field.onGrid(new Tensor([axes[0].size], columns[0]));
    return new Field(this.core!, columns).orthonormalize();
  }
}
