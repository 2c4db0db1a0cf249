import { Series, seriesOn } from "../grid/series";
import { Shape } from "../linalg/tensor";
import { Arena } from "../runtime/arena";
import { Model } from "./model";

/** The series that values on some nodes stand for. It keeps the last, as finding Gauss's nodes takes O(n²). */
@final
export class SeriesCache {
  private readonly arena: Arena = Arena.child();
  private series: StaticArray<Series> | null = null;
  private readonly nodes: Shape;

  constructor(private readonly model: Model) {
    this.nodes = new StaticArray<i32>(model.domain.length).fill(0);
  }

  /** Valid until a call for other nodes. */
  on(nodes: Shape): StaticArray<Series> {
    let isKept = true;
    for (let axis = 0; axis < nodes.length; axis++) isKept = isKept && nodes[axis] == this.nodes[axis];
    if (isKept) return this.series!;
    this.arena.reset();
    const outer = this.arena.enter();
    const series = new StaticArray<Series>(nodes.length);
    for (let axis = 0; axis < nodes.length; axis++) {
      series[axis] = seriesOn(this.model.domain[axis], nodes[axis], this.model.orders[axis]);
      this.nodes[axis] = nodes[axis];
    }
    outer.enter();
    return (this.series = series);
  }
}
