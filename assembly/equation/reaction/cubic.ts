import { scale } from "../../linalg/blas";
import { Matrix, RealMatrix } from "../../linalg/matrix";
import { mark, release, reserve } from "../../runtime/arena";
import { ceilDivide, parallel, Task } from "../../runtime/parallel";
import { Status } from "../../runtime/status";
import { Arguments } from "../terms/arguments";
import { FlowTable } from "./flow-table";
import { FlowParameter, LOOKUP_BYTES, rateRun, reactRealRun, reactRun } from "./kernels/flow";
import { LARGEST_ABS2, Reaction } from "./reaction";

/** The largest γτ whose exponentials leave room for LARGEST_ABS2. */
const MAX_GROWTH: f64 = 50;
/** After this γτ, every value but 0 has saturated or overflowed. */
const SATURATING_GROWTH: f64 = 1500;
/** An angle beyond this has no correct digit. */
const LARGEST_ANGLE: f64 = 1e15;
/** Below this w, the term in w⁴ is below rounding for any κ and ξ. */
const FAINT_W: f64 = 5e-5;
const POINTS_PER_PIECE = 4096;
/** The time of one point, with its share of the peak and the norm that a step takes. */
const TABLE_FLOPS: f64 = 55;

class FlowColumns extends Task {
  constructor(
    private readonly u: Matrix,
    private readonly parameters: usize,
    private readonly table: FlowTable,
    private readonly isReal: bool,
    private readonly columnsPerPiece: i32,
  ) {
    super();
  }

  run(piece: i32): void {
    const u = this.u.columnRange(piece * this.columnsPerPiece, this.columnsPerPiece);
    const cells = changetype<usize>(this.table.coefficients);
    const lookup = reserve(LOOKUP_BYTES);
    const react = this.isReal ? reactRealRun : reactRun;
    for (let j = 0; j < u.cols; j++) react(u.at(0, j), u.imag, u.rows, this.parameters, cells, lookup);
  }
}

/**
 * G(u) = γu − (κ + iξ)|u|²u. Its flow has a closed form:
 *
 *     u(τ) = u exp(γτ − (κ + iξ) I),    I = ∫|u|² dt = log(1 + 2κw) / 2κ,    w = |u|² (exp(2γτ) − 1) / 2γ.
 */
@final
export class CubicReaction extends Reaction {
  /** |κ + iξ| */
  private readonly strength: f64;
  /** κ and ξ in units in which that is 1, so that no power of a large coefficient overflows. */
  private readonly unitKappa: f64;
  private readonly unitXi: f64;
  private readonly table: FlowTable;

  constructor(
    readonly kappa: f64,
    readonly xi: f64,
    gamma: f64,
  ) {
    super(gamma);
    const strength = Math.hypot(kappa, xi);
    const unit = strength || 1;
    const unitKappa = abs(kappa) < 1e-250 * unit ? 0 : kappa / unit;
    this.strength = strength;
    this.unitKappa = unitKappa;
    this.unitXi = xi / unit;
    this.table = new FlowTable(unitKappa, xi / unit);
  }

  withoutGamma(): CubicReaction {
    return new CubicReaction(this.kappa, this.xi, 0);
  }

  /** u ← G(u) */
  rate(u: Matrix): void {
    for (let j = 0; j < u.cols; j++) rateRun(u.at(0, j), u.imag, u.rows, this.gamma, this.kappa, this.xi);
  }

  flow(at: Arguments, before: f64, after: f64): Status {
    this.advance(at.u!, before + after);
    return Status.Ok;
  }

  flowOfReal(at: Arguments, before: f64, after: f64): Status {
    this.advance(at.u!, before + after, true);
    return Status.Ok;
  }

  /** The same for values anywhere. */
  advance(u: Matrix, tau: f64, isReal: bool = false): void {
    const top = mark();
    const growing = this.gamma * tau > SATURATING_GROWTH ? SATURATING_GROWTH / this.gamma : tau;
    const parts = max(Math.ceil((this.gamma * growing) / MAX_GROWTH), 1);
    const columnsPerPiece = ceilDivide(POINTS_PER_PIECE, u.rows);
    const task = new FlowColumns(u, this.flowParameters(growing / parts), this.table, isReal, columnsPerPiece);
    for (let part: f64 = 0; part < parts; part++) parallel(task, ceilDivide(u.cols, columnsPerPiece));
    // At |u|² = γ/κ the solution only turns.
    const angle = (-this.xi * this.gamma * (tau - growing)) / this.kappa;
    if (abs(angle) > 0 && abs(angle) < Infinity) scale(u, Math.cos(angle), Math.sin(angle));
    release(top);
  }

  private flowParameters(tau: f64): usize {
    const load = this.strength * this.load(tau);
    const parameters = RealMatrix.create(FlowParameter.Count, 1);
    parameters.set(FlowParameter.Load, 0, load);
    parameters.set(FlowParameter.Growth, 0, Math.exp(this.gamma * tau));
    parameters.set(FlowParameter.TwoKappa, 0, 2 * this.unitKappa);
    parameters.set(FlowParameter.Turn, 0, -this.unitXi / (2 * this.unitKappa || 1));
    parameters.set(FlowParameter.CellLoad, 0, load / this.table.spacing);
    parameters.set(FlowParameter.FaintEnd, 0, FAINT_W / this.table.spacing);
    parameters.set(FlowParameter.CellsEnd, 0, this.table.cells - 0.5);
    return parameters.data;
  }

  /** w / |u|² */
  private load(tau: f64): f64 {
    const exponent = 2 * this.gamma * tau;
    return exponent == 0 ? tau : tau * (Math.expm1(exponent) / exponent);
  }

  /** I at the peak, by way of logarithms where w would overflow. Infinite if the flow blows up. */
  private integral(peak: f64, tau: f64): f64 {
    if (peak == 0) return 0;
    const steep = this.gamma * tau > MAX_GROWTH;
    const logW = Math.log(peak) + (steep ? 2 * this.gamma * tau - Math.log(2 * this.gamma) : Math.log(this.load(tau)));
    const logZ = logW + Math.log(2 * abs(this.kappa));
    if (logZ < -40) return Math.exp(logW);
    if (this.kappa < 0 && logZ >= 0) return Infinity;
    return (logZ > 40 ? logZ : Math.log1p(copysign(Math.exp(logZ), this.kappa))) / (2 * this.kappa);
  }

  lifetime(peak: f64): f64 {
    if (!(peak < LARGEST_ABS2)) return 0;
    if (peak == 0 || this.kappa * LARGEST_ABS2 > max(this.gamma, 0)) return Infinity;
    const overflow = this.gamma > 0 ? (Math.log(LARGEST_ABS2) - Math.log(peak)) / (2 * this.gamma) : Infinity;
    if (this.kappa >= 0) return overflow;
    const ratio = this.gamma / (-this.kappa * peak);
    if (ratio <= -1) return Infinity;
    return min(overflow, ratio == 0 ? 1 / (-2 * this.kappa * peak) : Math.log1p(ratio) / (2 * this.gamma));
  }

  isComputable(peak: f64, tau: f64): bool {
    if (!(tau * this.stiffness(peak) < LARGEST_ABS2)) return false;
    return this.xi == 0 || abs(this.xi) * this.integral(peak, tau) < LARGEST_ANGLE;
  }

  onlyScales(peak: f64, tau: f64): bool {
    return this.strength == 0 || this.strength * this.integral(max(peak, f64.MIN_VALUE), tau) < f64.EPSILON / 16;
  }

  stiffness(peak: f64): f64 {
    return this.strength * peak;
  }

  /** The Lipschitz constant of G, where its stiffness is this. */
  lipschitz(stiffness: f64): f64 {
    return this.linearRate + 3 * stiffness;
  }

  growthRate(peak: f64): f64 {
    return this.gamma + max(this.strength - 2 * this.kappa, 0) * peak;
  }

  logGrowth(peak: f64, time: f64): f64 {
    return this.gamma * time - (this.kappa == 0 ? 0 : this.kappa * this.integral(peak, time));
  }

  normBound(time: f64): f64 {
    return this.kappa < 0 ? Infinity : Math.exp(max(this.gamma, 0) * time);
  }

  get flops(): f64 {
    return TABLE_FLOPS;
  }

  get keepsReal(): bool {
    return this.xi == 0;
  }

  get couplesWaves(): bool {
    return this.strength > 0;
  }

  get commutesWithPhase(): bool {
    return true;
  }

  get hasFormulas(): bool {
    return false;
  }
}
