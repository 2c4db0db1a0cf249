// Integrals of a formula in u and Du over the domain. On a large grid they are taken from factors, in O(n r²).
import { STATE } from "../equation/terms/symbols";
import { Arguments } from "../equation/terms/arguments";
import { Term } from "../equation/terms/term";
import { BeyondLimit, Compression, GridFunction } from "../fields/compression";
import { Field } from "../fields/field";
import { addScales, removeScales } from "../fields/scaling";
import { distance } from "../fields/span";
import { Subgrid } from "../fields/subgrid";
import { cellVolume } from "../grid/axis";
import { norm, transposed } from "../linalg/blas";
import { Matrix } from "../linalg/matrix";
import { innerProduct } from "../linalg/products";
import { pointCount, Tensor } from "../linalg/tensor";
import { mark, release } from "../runtime/arena";
import { Status } from "../runtime/status";

/** Up to the first of these, going over every point is the quicker way. Beyond the second it would take hours. */
const SMALL_GRID: f64 = 1025 * 1025;
const HUGE_GRID: f64 = 5e9;
/** The relative error of the factors of an integrand, and of a formula that the solution is compared with. */
const INTEGRAND_ACCURACY: f64 = 1e-11;
const COMPARISON_ACCURACY: f64 = 1e-13;
/** Rounding in the formula may keep them from that. They still serve with this many times the error. */
const ACCURACY_MARGIN: f64 = 1000;

/** As one row. */
function columnSums(a: Matrix): Matrix {
  const ones = Matrix.create(a.rows, 1);
  for (let i = 0; i < ones.rows; i++) ones.set(i, 0, 1, 0);
  return innerProduct(ones, a);
}

/** A formula at one state of the solution. */
@final
export class Observable extends GridFunction {
  /** The results of `integrate`: the integral, and a bound on that of the modulus. */
  re: f64 = 0;
  im: f64 = 0;
  bound: f64 = 0;
  /** The results of `compare`: the L2 norms of u minus the formula, and of the formula. */
  distance: f64 = 0;
  size: f64 = 0;
  private hasFailed: bool = false;
  /** A sample is to be summed as it is, and so has its whole weight. */
  private isIntegrand: bool = false;

  /** The fields lie on the axes of the term. It needs `du` only if it reads that. */
  constructor(
    private readonly term: Term,
    private readonly u: Field,
    private readonly du: Field | null,
    private readonly t: f64,
  ) {
    super();
  }

  sample(points: Subgrid, along: i32): Matrix | null {
    const axes = this.term.axes;
    const u = this.term.formula.reads(STATE) ? removeScales(this.u.fibres(points, along), axes, points, along) : null;
    const du: Matrix | null =
      this.du == null ? null : removeScales(this.du!.fibres(points, along), axes, points, along);
    const values = this.term.sample(new Arguments(points, along, this.t, u, du));
    this.hasFailed = values == null;
    if (values == null) return null;
    if (this.isIntegrand) addScales(values, axes, points, along);
    return addScales(values, axes, points, along);
  }

  integrate(): Status {
    this.isIntegrand = true;
    const status = this.visit(INTEGRAND_ACCURACY, (self: Observable, part: Field, _u: Field): void => self.addUp(part));
    const cell = cellVolume(this.term.axes);
    this.re *= cell;
    this.im *= cell;
    this.bound = this.size * Math.sqrt(pointCount(this.term.shape)) * cell;
    return status;
  }

  compare(): Status {
    const status = this.visit(COMPARISON_ACCURACY, (self: Observable, part: Field, u: Field): void => {
      self.distance = Math.hypot(self.distance, distance(part, u, f64.EPSILON));
    });
    this.distance *= Math.sqrt(cellVolume(this.term.axes));
    this.size *= Math.sqrt(cellVolume(this.term.axes));
    return status;
  }

  private addUp(part: Field): void {
    let core = part.core;
    for (let axis = 0; axis < part.bases.length; axis++) core = core.times(axis, columnSums(part.bases[axis]));
    const sum = columnSums(transposed(columnSums(core.entries)));
    this.re += sum.re(0, 0);
    this.im += sum.im(0, 0);
  }

  /** Hands the formula and u to `take`, whole in factors or else slab by slab. Leaves its Frobenius norm in `size`. */
  private visit(accuracy: f64, take: (self: Observable, part: Field, u: Field) => void): Status {
    const shape = this.term.shape;
    const factors = this.u.factored && pointCount(shape) > SMALL_GRID ? this.inFactors(accuracy) : null;
    if (this.hasFailed) return Status.NotFinite;
    if (factors != null) {
      this.size = factors.norm();
      take(this, factors, this.u);
      return Status.Ok;
    }
    if (pointCount(shape) > HUGE_GRID) return Status.OutOfMemory;
    const whole = new Subgrid(shape);
    const last = shape.length - 1;
    for (let first = 0, width = whole.slabWidth(last); first < shape[last]; first += width) {
      const top = mark();
      const slab = whole.slab(last, first, width);
      const values = this.sample(slab, 0);
      if (values == null) return Status.NotFinite;
      this.size = Math.hypot(this.size, norm(values));
      take(
        this,
        Field.onGrid(new Tensor(slab.shape, values)),
        this.isIntegrand ? this.u : Field.onGrid(this.u.sample(slab)),
      );
      release(top);
    }
    return Status.Ok;
  }

  /** Null if the rank is too high. */
  private inFactors(accuracy: f64): Field | null {
    const compression = new Compression(this.u.axes == 2 ? 256 : 64, BeyondLimit.Truncate).begin(accuracy);
    const factors = compression.survey(this.term.shape, this);
    if (factors == null || compression.loss > ACCURACY_MARGIN * accuracy * factors.norm()) return null;
    return factors.orthonormalize();
  }
}
