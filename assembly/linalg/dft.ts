import { mark, release, reserve } from "../runtime/arena";
import { ELEMENT } from "./kernels/butterflies";
import { packRows, Slots, unpackRows } from "./kernels/bundles";
import { Matrix } from "./matrix";

/** A column as a matrix of one row. */
export function asRow(column: Matrix): Matrix {
  return new Matrix(column.data, 1, column.rows, 8, column.imag);
}

/**
 * The DFT, Σ x[j] exp(−2πi jk / n), of the lines of a bundle, in place. Points and waves each have their own order there,
 * which costs nothing when lines are packed and unpacked. `dftOf` gives one for any length.
 */
export abstract class Dft {
  /** The slot of point j, of point −j modulo n, and of wave k. */
  readonly points: Slots;
  readonly reversed: Slots;
  readonly waves: Slots;

  /** A bundle needs room for this many `slots`. */
  constructor(
    readonly length: i32,
    readonly slots: i32,
  ) {
    this.points = new StaticArray<i32>(length);
    this.reversed = new StaticArray<i32>(length);
    this.waves = new StaticArray<i32>(length);
  }

  /** From `points` to `waves`. Each slot of the bundle has a `run` of bytes. */
  abstract forward(bundle: usize, run: usize): void;

  /** The same sum from `waves` to `points`. It undoes `forward` but for a factor of n, if the result is taken from `reversed`. */
  abstract backward(bundle: usize, run: usize): void;

  protected reversePoints(): void {
    for (let j = 0; j < this.length; j++) this.reversed[j] = this.points[j == 0 ? 0 : this.length - j];
  }

  /** Of one column, in new storage. */
  transform(column: Matrix): Matrix {
    if (!ASC_NO_ASSERT) assert(column.hasShape(this.length, 1));
    const result = Matrix.create(this.length, 1);
    const top = mark();
    const bundle = reserve(<u64>this.slots * ELEMENT);
    packRows(bundle, this.points, asRow(column));
    this.forward(bundle, ELEMENT);
    unpackRows(asRow(result), bundle, this.waves);
    release(top);
    return result;
  }
}
