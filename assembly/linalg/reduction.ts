import { mark, release } from "../runtime/arena";
import { ceilDivide } from "../runtime/parallel";
import { addScaled, assign, copy, norm, scale } from "./blas";
import { Matrix } from "./matrix";
import { innerProduct, multiply } from "./products";
import { qr, range } from "./qr";
import { Random } from "./random";

/** A panel fits the second-level cache, unless that leaves it too few columns for fast products. */
const PANEL_ENTRIES = 16384;
const MIN_PANEL_COLUMNS = 48;
/** With fewer panels, pivoted QR of the whole is as fast. */
const MIN_PANELS = 4;
/** So it is with more columns than this, or than three fifths of the matrix has. */
const MAX_COLUMNS = 96;
/** Columns that the basis takes beyond those that one panel needs, so that it is seldom extended. */
const AHEAD = 3;
/** What is left of a panel may be rounding if it is within this factor of the threshold. */
const ROUNDING_MARGIN: f64 = 4;

/**
 * a ≈ basis × coordinates, with an orthonormal basis of a few more columns than a large matrix of low rank needs. It needs
 * no copy of a, and nearly all its work is in matrix products: each panel of columns is projected onto the basis, which is
 * extended if too much is left. A panel's columns are spread over a, so the first tells most.
 */
@final
export class Reduction {
  /** The Frobenius norm of the error, which is measured on every entry. */
  loss: f64 = 0;
  /** The first `count` columns are the basis, and the first `count` rows of the sums are the coordinates. */
  private count: i32 = 0;
  private readonly columns: Matrix;
  private readonly sums: Matrix;

  private constructor(a: Matrix, limit: i32) {
    this.columns = Matrix.create(a.rows, limit);
    this.sums = Matrix.zeros(limit, a.cols);
  }

  /**
   * It loses at most `threshold`, and then has `spare` columns with no part in a. Null if that takes more than `limit`
   * columns, or if a is too small to gain.
   */
  static of(a: Matrix, threshold: f64, limit: i32, spare: i32): Reduction | null {
    if (a.cols < MIN_PANELS * panelWidth(a)) return null;
    const top = mark();
    const reduction = new Reduction(a, min(min(limit, MAX_COLUMNS), (3 * min(a.rows, a.cols)) / 5));
    if (reduction.takeAll(a, threshold) && reduction.extend(new Random(1).realMatrix(a.rows, spare))) return reduction;
    release(top);
    return null;
  }

  get basis(): Matrix {
    return this.columns.columnRange(0, this.count);
  }

  get coordinates(): Matrix {
    return this.sums.rowRange(0, this.count);
  }

  private takeAll(a: Matrix, threshold: f64): bool {
    // Columns that are negligible by themselves, as those far from a bump are, join no panel.
    const kept = new StaticArray<i32>(a.cols);
    let total = 0;
    for (let j = 0; j < a.cols; j++) {
      const size = norm(a.columnRange(j, 1));
      if (size < threshold / Math.sqrt(4 * a.cols)) this.loss = Math.hypot(this.loss, size);
      else kept[total++] = j;
    }
    const panels = ceilDivide(total, panelWidth(a));
    const share = Math.sqrt((threshold * threshold - this.loss * this.loss) / panels);
    for (let k = 0; k < panels; k++) {
      const top = mark();
      const panel = Matrix.create(a.rows, ceilDivide(total - k, panels));
      const sums = Matrix.zeros(this.sums.rows, panel.cols);
      for (let j = 0; j < panel.cols; j++) assign(panel.columnRange(j, 1), a.columnRange(kept[k + j * panels], 1));
      if (!this.take(panel, sums, share)) return false;
      for (let j = 0; j < panel.cols; j++)
        assign(this.sums.columnRange(kept[k + j * panels], 1), sums.columnRange(j, 1));
      release(top);
    }
    return this.count > 0;
  }

  /** Overwrites the panel. Returns false if the basis has no room for it. */
  private take(panel: Matrix, sums: Matrix, threshold: f64): bool {
    let loss = this.project(panel, sums, 0);
    // A second projection takes out the rounding of the first.
    if (loss > threshold && loss < ROUNDING_MARGIN * threshold) loss = this.project(panel, sums, 0);
    if (loss > threshold) {
      const known = this.count;
      if (!this.extend(range(copy(panel), threshold / (2 * loss), this.columns.cols, AHEAD).basis)) return false;
      loss = this.project(panel, sums, known);
      if (loss > threshold) loss = this.project(panel, sums, 0);
    }
    this.loss = Math.hypot(this.loss, loss);
    return loss <= threshold;
  }

  /** Adds what is new in these columns, and overwrites them. Returns false if there is no room, or one has nothing new. */
  private extend(more: Matrix): bool {
    if (this.count + more.cols > this.columns.cols) return false;
    if (more.cols == 0) return true;
    // Twice is enough to make them orthogonal to the basis, if the second time takes little away.
    let overlap: f64 = 0;
    for (let pass = 0; pass < 2; pass++) {
      overlap = norm(removePart(more, this.basis));
      more = qr(more).q;
    }
    assign(this.columns.columnRange(this.count, more.cols), more);
    this.count += more.cols;
    return overlap < 0.5;
  }

  /** Moves a panel's part along the basis from column `first` on into its `sums`. Returns the norm of what is left. */
  private project(panel: Matrix, sums: Matrix, first: i32): f64 {
    const part = removePart(panel, this.columns.columnRange(first, this.count - first));
    addScaled(sums.rowRange(first, part.rows), -1, 0, part);
    return norm(panel);
  }
}

/** Takes from a its part along some orthonormal columns, and returns the negative of that part's coordinates. */
export function removePart(a: Matrix, columns: Matrix): Matrix {
  const part = innerProduct(columns, a);
  scale(part, -1);
  multiply(a, columns, part, false, true);
  return part;
}

function panelWidth(a: Matrix): i32 {
  return max(MIN_PANEL_COLUMNS, PANEL_ENTRIES / a.rows);
}
