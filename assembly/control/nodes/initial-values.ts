import { Expansion } from "../../fields/expansion";
import { Field } from "../../fields/field";
import { Store } from "../../fields/store";
import { NOISE, truncate } from "../../fields/truncation";
import { Axis } from "../../grid/axis";
import { LocalSeries, Series } from "../../grid/series";

/** The initial values on the grid of the survey, from which they can be had anywhere. */
@final
export class InitialValues {
  readonly store: Store = new Store();
  /** Their relative error. */
  loss: f64 = 0;

  /** The `domain` has the boundaries as the problem states them. */
  constructor(readonly domain: StaticArray<Axis>) {}

  /** The function of any field on that grid. */
  expansionOf(u: Field): Expansion {
    const series = new StaticArray<Series>(u.axes);
    for (let axis = 0; axis < series.length; axis++) series[axis] = new LocalSeries(this.domain[axis]);
    return new Expansion(u, series);
  }

  /** Puts them on some nodes, and returns the Frobenius norm of their error there. */
  putOn(axes: StaticArray<Axis>, store: Store): f64 {
    const cut = truncate(this.expansionOf(this.store.field).on(axes), NOISE, i32.MAX_VALUE, 3);
    store.put(cut.field);
    return this.loss * cut.field.norm() + cut.loss;
  }
}
