// Where a reaction is the same at every point, its flow over τ multiplies u by a function of one real number: of |u| if it
// has the form g(|u|) u, and of u if that is real. The flow of a few dozen values then gives a polynomial for all the others.
import { Cosines } from "../../grid/waves";
import { ColumnTask } from "../../linalg/columns";
import { Matrix } from "../../linalg/matrix";
import { reserve } from "../../runtime/arena";
import { Measure, seriesRun } from "./kernels/series";

export const NODES = 48;
/** The series has converged if this many of its last coefficients are below the first share of the factor. */
const TAIL = 6;
const CONVERGED: f64 = 2e-15;
/** Coefficients below this share are rounding. */
const NEGLIGIBLE: f64 = 2e-16;

class SeriesColumns extends ColumnTask {
  constructor(
    u: Matrix,
    private readonly fit: FittedFlow,
  ) {
    super(u);
  }

  runColumn(column: Matrix, _j: i32): void {
    this.fit.applyToColumn(column);
  }
}

/** The factor of a flow as a Chebyshev series, for values with |u|² up to a `reach`. */
@final
export class FittedFlow {
  /** What it was made for. */
  tau: f64 = 0;
  t: f64 = 0;
  reach: f64 = 0;
  measure: Measure = Measure.Abs2;
  /** The series has converged. */
  isAccurate: bool = false;
  private degree: i32 = 0;
  private readonly coefficients: usize = reserve(16 * NODES);

  /** Begins a fit. Returns the values whose flow it needs. */
  begin(measure: Measure): Matrix {
    const nodes = Matrix.create(NODES, 1);
    this.measure = measure;
    this.isAccurate = false;
    for (let k = 0; k < NODES; k++) {
      const half = Math.cos((Math.PI * (k + 0.5)) / (2 * NODES));
      const share =
        measure == Measure.Abs2 ? half : measure == Measure.Abs ? half * half : Math.cos((Math.PI * (k + 0.5)) / NODES);
      nodes.set(k, 0, Math.sqrt(this.reach) * share, 0);
    }
    return nodes;
  }

  /** Takes what the flow has made of the `nodes`, and overwrites it. */
  complete(nodes: Matrix, flowed: Matrix, cosines: Cosines): void {
    let least = Infinity;
    for (let k = 0; k < NODES; k++) {
      flowed.set(k, 0, flowed.re(k, 0) / nodes.re(k, 0), flowed.im(k, 0) / nodes.re(k, 0));
      least = min(least, Math.sqrt(flowed.abs2(k, 0)));
    }
    // The transform's rounding is in proportion to what it is given, so the bulk of the factor goes around it.
    const baseRe = flowed.re(NODES / 2, 0);
    const baseIm = flowed.im(NODES / 2, 0);
    for (let k = 0; k < NODES; k++) flowed.set(k, 0, flowed.re(k, 0) - baseRe, flowed.im(k, 0) - baseIm);
    cosines.analysis.apply(flowed);
    this.isAccurate = true;
    this.degree = 0;
    for (let k = 0; k < NODES; k++) {
      const weight = Math.sqrt((k == 0 ? 1.0 : 2.0) / NODES);
      const size = weight * Math.sqrt(flowed.abs2(k, 0));
      store<f64>(this.coefficients + 16 * k, weight * flowed.re(k, 0) + (k == 0 ? baseRe : 0));
      store<f64>(this.coefficients + 16 * k, weight * flowed.im(k, 0) + (k == 0 ? baseIm : 0), 8);
      if (k >= NODES - TAIL) this.isAccurate = this.isAccurate && size <= CONVERGED * least;
      else if (size > NEGLIGIBLE * least) this.degree = (k + 1) & ~1;
    }
  }

  apply(u: Matrix): void {
    new SeriesColumns(u, this).runAll();
  }

  applyToColumn(u: Matrix): void {
    const top = this.measure == Measure.Abs2 ? this.reach : Math.sqrt(this.reach);
    const isSigned = this.measure == Measure.RealPart;
    seriesRun(
      u.data,
      u.imag,
      u.rows,
      this.coefficients,
      this.degree,
      this.measure,
      (isSigned ? 1 : 2) / top,
      isSigned ? 0 : -1,
    );
  }
}
