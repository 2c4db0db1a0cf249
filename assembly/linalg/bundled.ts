import { mark, release, reserve } from "../runtime/arena";
import { ceilDivide, parallel, PIECE_FLOPS, Task } from "../runtime/parallel";
import { transposed } from "./blas";
import { asRow } from "./dft";
import { CACHED_BYTES } from "./fft";
import { ELEMENT } from "./kernels/butterflies";
import { runOfRows } from "./kernels/bundles";
import { transpose2x2 } from "./kernels/transpose";
import { Matrix } from "./matrix";
import { Operator } from "./operator";

const ROWS_PER_CACHE_LINE = 8;
/** Roughly, for one point of a pair of transforms. */
const FLOPS_PER_POINT: f64 = 25;

/** An operator that packs some lines at a time into a bundle, and works on them there. */
export abstract class BundledOperator extends Operator {
  /** A line takes this many `slots` in a bundle. */
  constructor(private readonly slots: i32) {
    super();
  }

  /** For as many rows as the bundle has room for. */
  protected abstract applyInBundle(rows: Matrix, bundle: usize): void;

  /** How many lines fit the cache. */
  protected get cachedLines(): i32 {
    return CACHED_BYTES / (<i32>(ELEMENT / 2) * this.slots);
  }

  applyToRows(x: Matrix): void {
    const top = mark();
    const height = min(max(this.cachedLines & -ROWS_PER_CACHE_LINE, ROWS_PER_CACHE_LINE), x.rows);
    const bundle = reserve(<u64>this.slots * runOfRows(height));
    for (let i = 0; i < x.rows; i += height) this.applyInBundle(x.rowRange(i, height), bundle);
    release(top);
  }

  apply(x: Matrix): void {
    const top = mark();
    const lines = max(<i32>Math.ceil(PIECE_FLOPS / (FLOPS_PER_POINT * this.slots)), this.linesAtOnce);
    const columnsPerPiece = lines + (lines % this.linesAtOnce);
    parallel(new ApplyToColumns(this, x, columnsPerPiece), ceilDivide(x.cols, columnsPerPiece));
    release(top);
  }

  /** The columns that it takes to fill both lanes. */
  protected get linesAtOnce(): i32 {
    return 2;
  }

  /** For the columns of one thread. What this takes from the arena is released when it returns. */
  applyToColumns(x: Matrix): void {
    const rows = x.cols == 1 ? asRow(x) : transposed(x);
    this.applyToRows(rows);
    if (x.cols > 1) transpose2x2(x, rows);
  }
}

class ApplyToColumns extends Task {
  constructor(
    private readonly operator: BundledOperator,
    private readonly x: Matrix,
    private readonly columnsPerPiece: i32,
  ) {
    super();
  }

  run(piece: i32): void {
    this.operator.applyToColumns(this.x.columnRange(piece * this.columnsPerPiece, this.columnsPerPiece));
  }
}
