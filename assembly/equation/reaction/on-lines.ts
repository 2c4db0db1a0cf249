// The substeps of the projector splitting on a few lines of the grid. For a smooth u the cubic term N = |u|²u has a low
// numerical rank, so N = P_x N[I, J] P_yᵀ to rounding, for a few dozen rows I and columns J. A stage of RK4 then needs u
// only where those cross.
//
// I and J are learned from cubes of random combinations of u's lines, and each substep is checked on fresh combinations
// of the lines of all its stages. The error of interpolation is a cubic polynomial in the coefficients of a combination.
// If it is small for random ones, it is small for every line, however narrow a feature is.
import { addScaled, assign, balance, combine, copy, norm, peakAbs2, scale, transposed } from "../../linalg/blas";
import { Matrix } from "../../linalg/matrix";
import { multiply, product } from "../../linalg/products";
import { Random } from "../../linalg/random";
import { Skeleton } from "../../linalg/skeleton";
import { Field } from "../../fields/field";
import { mark, release } from "../../runtime/arena";
import { CubicReaction } from "./cubic";
import { rateRun } from "./kernels/flow";
import { Rate, rk4 } from "./rk4";
import { TiledReaction } from "./tiled";

/** The relative error of interpolation that a check allows. The true lines are less varied, and err far less. */
const TOLERANCE: f64 = 1e-12;
/** Lines are learned to this share of it, so that few substeps have to be repeated. Rounding is ten times below that. */
const LEARNING_SHARE: f64 = 0.03;
/** Examples move this many times as far as the step will, since most of them are smaller than the largest. */
const REACH: f64 = 3;
/** Combinations that are learned from at a time. */
const BATCH = 8;
/** Combinations in a check. Each repetition of a substep takes twice as many. */
const FIRST_PROBES = 4;
const MAX_PROBES = 64;

/** z ← (linear + cubic |z|²) z */
function applyCubic(z: Matrix, linear: f64, cubic: f64): void {
  for (let j = 0; j < z.cols; j++) rateRun(z.at(0, j), z.imag, z.rows, linear, -cubic, 0);
}

/** Scales lines so that their largest entry is 1, unless all are 0. */
function normalize(lines: Matrix): void {
  balance(lines);
  scale(lines, 1 / Math.sqrt(peakAbs2(lines) || 1));
}

/** Random coefficients. Real ones keep a real solution real. */
@final
class Mixer {
  private readonly random: Random = new Random(1);

  constructor(private readonly isReal: bool) {}

  draw(rows: i32, count: i32): Matrix {
    return this.isReal ? this.random.realMatrix(rows, count) : this.random.matrix(rows, count);
  }

  /** Combinations of the rows of a, as columns. */
  rowsOf(a: Matrix, count: i32): Matrix {
    return transposed(product(this.draw(count, a.rows), a));
  }
}

/** A basis as the chosen lines of its axis see it. */
@final
class SampledBasis {
  readonly rows: Matrix;
  readonly weights: Matrix;

  constructor(
    readonly whole: Matrix,
    skeleton: Skeleton,
  ) {
    this.rows = skeleton.pick(whole);
    this.weights = skeleton.weights(whole);
  }
}

/** A substep in which u = K Bᵀ for a fixed B. As it goes, it sums random combinations of the lines of its stages. */
abstract class Substep extends Rate {
  private readonly cubic: TiledReaction;
  private readonly rowSums: Matrix;

  constructor(
    protected readonly gamma: f64,
    withoutGamma: CubicReaction,
    private readonly basis: SampledBasis,
    private readonly mixer: Mixer,
    private readonly probes: i32,
  ) {
    super();
    this.cubic = new TiledReaction(withoutGamma, basis.rows, basis.weights);
    this.rowSums = Matrix.zeros(basis.rows.cols, probes);
  }

  /** The combinations of the columns of u. */
  abstract columns(): Matrix;

  /** Those of its rows, as columns. */
  rows(): Matrix {
    return product(this.basis.whole, this.rowSums);
  }

  /** The cubic part of F_B, for the chosen rows k of K. */
  protected cubicPart(k: Matrix): Matrix {
    addScaled(this.rowSums, 1, 0, this.mixer.rowsOf(k, this.probes));
    const result = Matrix.create(k.rows, k.cols);
    this.cubic.evaluate(result, k);
    return result;
  }

  /** K times this is a combination of the columns of u. */
  protected drawColumns(): Matrix {
    return this.mixer.rowsOf(this.basis.rows, this.probes);
  }
}

/** K′ = F_B(K), with K = a K₀ + P D. So γ acts on every row, however faint. The unknown is D, with a in one more row. */
@final
class RowsSubstep extends Substep {
  private readonly chosen: Matrix;
  private readonly startSums: Matrix;
  private readonly changeSums: Matrix;

  constructor(
    gamma: f64,
    withoutGamma: CubicReaction,
    private readonly start: Matrix,
    private readonly skeleton: Skeleton,
    basis: SampledBasis,
    mixer: Mixer,
    probes: i32,
  ) {
    super(gamma, withoutGamma, basis, mixer, probes);
    this.chosen = skeleton.pick(start);
    this.startSums = Matrix.zeros(start.cols, probes);
    this.changeSums = Matrix.zeros(skeleton.count, probes);
  }

  initial(): Matrix {
    const y = Matrix.zeros(this.chosen.rows + 1, this.chosen.cols);
    y.set(this.chosen.rows, 0, 1, 0);
    return y;
  }

  evaluate(out: Matrix, y: Matrix): void {
    const top = mark();
    const count = this.chosen.rows;
    const growth = y.re(count, 0);
    const change = y.rowRange(0, count);
    const coefficients = this.drawColumns();
    addScaled(this.startSums, growth, 0, coefficients);
    multiply(this.changeSums, change, coefficients, false, true);
    const k = Matrix.create(count, y.cols);
    combine(k, growth, this.chosen, 1, change);
    combine(out, this.gamma, y, 0, y);
    addScaled(out.rowRange(0, count), 1, 0, this.cubicPart(k));
    release(top);
  }

  columns(): Matrix {
    const lines = product(this.start, this.startSums);
    this.skeleton.addInterpolant(lines, this.changeSums);
    return lines;
  }

  /** Turns K₀ into the K that y stands for. */
  finish(y: Matrix): void {
    scale(this.start, y.re(this.chosen.rows, 0));
    this.skeleton.addInterpolant(this.start, y.rowRange(0, this.chosen.rows));
  }
}

/** S′ = Xᴴ F_Y(X S) */
@final
class CoreSubstep extends Substep {
  private readonly columnSums: Matrix;

  constructor(
    gamma: f64,
    withoutGamma: CubicReaction,
    private readonly x: SampledBasis,
    y: SampledBasis,
    mixer: Mixer,
    probes: i32,
  ) {
    super(gamma, withoutGamma, y, mixer, probes);
    this.columnSums = Matrix.zeros(x.rows.cols, probes);
  }

  evaluate(out: Matrix, s: Matrix): void {
    const top = mark();
    multiply(this.columnSums, s, this.drawColumns(), false, true);
    combine(out, this.gamma, s, 0, s);
    multiply(out, transposed(this.x.weights), this.cubicPart(product(this.x.rows, s)), false, true);
    release(top);
  }

  columns(): Matrix {
    return product(this.x.whole, this.columnSums);
  }
}

/**
 * The lines for the substeps of one step. A substep that they cannot serve returns false and changes nothing, and so do
 * all after it.
 */
@final
export class ReactionOnLines {
  private hasFailed: bool = false;
  private readonly gamma: f64;
  private readonly withoutGamma: CubicReaction;
  private readonly mixer: Mixer;
  private readonly skeletons: StaticArray<Skeleton> = new StaticArray<Skeleton>(2);
  private readonly sampled: StaticArray<SampledBasis | null> = new StaticArray<SampledBasis | null>(2);

  /** The step starts from u, and its cubic term changes no value by more than the share `change`. */
  constructor(
    reaction: CubicReaction,
    u: Field,
    change: f64,
    private readonly substeps: i32,
    limit: i32,
  ) {
    this.gamma = reaction.gamma;
    this.withoutGamma = reaction.withoutGamma();
    this.mixer = new Mixer(reaction.keepsReal && u.isReal);
    for (let axis = 0; axis < 2 && !this.hasFailed; axis++) this.hasFailed = !this.findLines(u, axis, change, limit);
  }

  private findLines(u: Field, axis: i32, change: f64, limit: i32): bool {
    const skeleton = new Skeleton(u.size(axis), limit);
    this.skeletons[axis] = skeleton;
    const core = u.core.unfold(axis);
    const cubes = Matrix.create(u.size(axis), BATCH);
    for (let passed = 0; passed < FIRST_PROBES && !skeleton.hasFailed;) {
      multiply(cubes, u.bases[axis], product(core, this.mixer.draw(core.cols, BATCH)));
      normalize(cubes);
      // Like the stages to come, the lines move along the cubic term before they are cubed.
      applyCubic(cubes, 1, REACH * change);
      applyCubic(cubes, 0, 1);
      const size = norm(cubes);
      skeleton.keepResidual(cubes);
      // Half the lines must bring a third of the digits.
      if (2 * skeleton.count >= limit && norm(cubes) > Math.cbrt(TOLERANCE) * size) return false;
      passed = skeleton.learn(cubes, (LEARNING_SHARE * TOLERANCE * size) / Math.sqrt(BATCH));
    }
    return !skeleton.hasFailed && skeleton.count > 0;
  }

  /** Solves K′ = F_B(K) over τ, in place. The rows of K lie on this `axis` of u, and B is the basis of the other. */
  advanceRows(k: Matrix, u: Field, axis: i32, tau: f64): bool {
    for (let probes = FIRST_PROBES; !this.hasFailed; probes *= 2) {
      const basis = this.sample(u, 1 - axis);
      const substep = new RowsSubstep(
        this.gamma,
        this.withoutGamma,
        k,
        this.skeletons[axis],
        basis,
        this.mixer,
        probes,
      );
      const y = substep.initial();
      if (!this.solve(substep, y, axis, tau)) continue;
      substep.finish(y);
      return true;
    }
    return false;
  }

  /** Solves S′ = Xᴴ F_Y(X S) over τ, in place. */
  advanceCore(u: Field, tau: f64): bool {
    for (let probes = FIRST_PROBES; !this.hasFailed; probes *= 2) {
      const substep = new CoreSubstep(
        this.gamma,
        this.withoutGamma,
        this.sample(u, 0),
        this.sample(u, 1),
        this.mixer,
        probes,
      );
      const s = copy(u.core.entries);
      if (!this.solve(substep, s, 0, tau)) continue;
      assign(u.core.entries, s);
      return true;
    }
    return false;
  }

  /** It serves until the basis changes, or its axis gets more lines. */
  private sample(u: Field, axis: i32): SampledBasis {
    const known = this.sampled[axis];
    if (known != null && known.whole == u.bases[axis] && known.rows.rows == this.skeletons[axis].count) return known;
    this.sampled[axis] = new SampledBasis(u.bases[axis], this.skeletons[axis]);
    return this.sampled[axis]!;
  }

  /** Advances y, and returns whether the lines were enough. If not, there now are more. */
  private solve(substep: Substep, y: Matrix, axis: i32, tau: f64): bool {
    rk4(substep, y, tau, this.substeps);
    const columnsPass = this.check(substep.columns(), this.skeletons[axis]);
    return this.check(substep.rows(), this.skeletons[1 - axis]) && columnsPass;
  }

  private check(lines: Matrix, skeleton: Skeleton): bool {
    normalize(lines);
    applyCubic(lines, 0, 1);
    const allowed = TOLERANCE * norm(lines);
    skeleton.keepResidual(lines);
    if (norm(lines) <= allowed) return true;
    skeleton.learn(lines, (LEARNING_SHARE * allowed) / Math.sqrt(lines.cols));
    if (skeleton.hasFailed || lines.cols >= MAX_PROBES) this.hasFailed = true;
    return false;
  }
}
