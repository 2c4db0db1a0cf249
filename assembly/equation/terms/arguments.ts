import { Indices, Subgrid } from "../../fields/subgrid";
import { PointArray } from "../../formula/points";
import { Matrix } from "../../linalg/matrix";
import { ceilDivide } from "../../runtime/parallel";

/** A few arrays of this many points stay in the first-level cache. */
const TILE_POINTS = 256;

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

  withValues(u: Matrix): Arguments {
    return new Arguments(this.points, this.along, this.t, u);
  }

  /** The axis along which neighbouring fibres lie, or −1 if there is one axis. */
  private get across(): i32 {
    return this.points.shape.length == 1 ? -1 : this.along == 0 ? 1 : 0;
  }

  private get tileRows(): i32 {
    const rows = this.points.shape[this.along];
    return (ceilDivide(rows, ceilDivide(rows, TILE_POINTS)) + 1) & ~1;
  }

  private get tileColumns(): i32 {
    return max(TILE_POINTS / this.tileRows, 1);
  }

  /** The number of small subgrids into which `tile` cuts the points. */
  get tiles(): i32 {
    const width = this.across < 0 ? 1 : this.points.shape[this.across];
    const perLayer = ceilDivide(this.points.shape[this.along], this.tileRows) * ceilDivide(width, this.tileColumns);
    return perLayer * (this.points.fibreCount(this.along) / width);
  }

  /** Its u is a view of these values. */
  tile(index: i32): Arguments {
    const shape = this.points.shape;
    const across = this.across;
    const width = across < 0 ? 1 : shape[across];
    const down = ceilDivide(shape[this.along], this.tileRows);
    const bundles = ceilDivide(width, this.tileColumns);
    const row = (index % down) * this.tileRows;
    const column = ((index / down) % bundles) * this.tileColumns;
    const layer = index / down / bundles;
    let points = this.points.slab(this.along, row, this.tileRows);
    if (across >= 0) points = points.slab(across, column, this.tileColumns);
    if (shape.length == 3) points = points.slab(3 - this.along - across, layer, 1);
    const u = this.u!.block(row, layer * width + column, points.shape[this.along], points.fibreCount(this.along));
    return new Arguments(points, this.along, this.t, u);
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
