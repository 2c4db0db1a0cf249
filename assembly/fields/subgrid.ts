import { copyList, pointCount, Shape } from "../linalg/tensor";

const SLAB_POINTS: f64 = 262144;

export type Indices = StaticArray<i32>;

function indexRange(first: i32, count: i32): Indices {
  const indices = new StaticArray<i32>(count);
  for (let i = 0; i < count; i++) indices[i] = first + i;
  return indices;
}

/** The points of a grid that a list of indices on each axis spans. An axis with no list is taken whole. */
@final
export class Subgrid {
  readonly lists: StaticArray<Indices | null>;
  readonly shape: Shape;

  constructor(grid: Shape) {
    this.lists = new StaticArray<Indices | null>(grid.length);
    this.shape = copyList(grid);
  }

  /** The line through a point `along` one axis; with no axis, the point alone. */
  static through(grid: Shape, point: Indices, along: i32 = -1): Subgrid {
    const line = new Subgrid(grid);
    for (let axis = 0; axis < grid.length; axis++) if (axis != along) line.select(axis, [point[axis]]);
    return line;
  }

  /** Whether no axis has a list. */
  get isWhole(): bool {
    for (let axis = 0; axis < this.lists.length; axis++) if (this.lists[axis] != null) return false;
    return true;
  }

  select(axis: i32, list: Indices): void {
    this.lists[axis] = list;
    this.shape[axis] = list.length;
  }

  /** The grid index of position i. */
  @inline index(axis: i32, i: i32): i32 {
    const list = this.lists[axis];
    return list == null ? i : list[i];
  }

  /** The position on `axis` of fibre number `fibre` among those `along` another, the earlier axis running fastest. */
  position(along: i32, fibre: i32, axis: i32): i32 {
    for (let earlier = 0; earlier < axis; earlier++) if (earlier != along) fibre /= this.shape[earlier];
    return fibre % this.shape[axis];
  }

  /** For a subgrid whose values fit into memory. */
  fibreCount(along: i32): i32 {
    assert(pointCount(this.shape) / this.shape[along] <= i32.MAX_VALUE);
    return <i32>(pointCount(this.shape) / this.shape[along]);
  }

  /** The part with `count` positions on `axis` from `first`, or as many as are left. */
  slab(axis: i32, first: i32, count: i32): Subgrid {
    const slab = new Subgrid(this.shape);
    for (let other = 0; other < this.shape.length; other++) slab.lists[other] = this.lists[other];
    const list = indexRange(first, min(count, this.shape[axis] - first));
    for (let i = 0; i < list.length; i++) list[i] = this.index(axis, list[i]);
    slab.select(axis, list);
    return slab;
  }

  /** How many positions on `axis` make a slab that is small enough to pass to or from the host. */
  slabWidth(axis: i32): i32 {
    return <i32>max((SLAB_POINTS * this.shape[axis]) / pointCount(this.shape), 1);
  }
}
