import { Archive } from "../../runtime/archive";
import { Status } from "../../runtime/status";
import { Problem } from "../problem";
import { FINEST_PRECISION } from "./adaptive";
import { Anchors, ANCHORS } from "./anchors";
import { Estimate } from "./budget";
import { anchorsFit } from "./costs";
import { Decision } from "./decision";
import { FoundSteps } from "./found-steps";
import { nextAnchor, spacingFor } from "./gaps";
import { StrangRun } from "./strang-run";

/** Results count as close together if the whole solve would hold this many of them. */
const MANY_RESULTS: f64 = 30;
/** A finest run of this many parts is wasted on close results, once there have been more than a few of those in a row. */
const MANY_PARTS: f64 = 6;
const FEW_RESULTS = 2;
/** The shares of the tolerance for the interpolation, and for what keeping an anchor may lose. */
const INTERPOLATION_SHARE: f64 = 0.35;
const KEEPING_SHARE: f64 = 0.015;
/** High differences of the anchors magnify their noise, so the runs are summed this much more precisely for them. */
const FINER_SUMS: f64 = 1e-3;
/** Below this tolerance, those differences show little but rounding. */
const LEAST_TOLERANCE: f64 = 1e-10;
/** A result does not wait until it is in the middle of the anchors, if the polynomial adds only this share of the tolerance. */
const EARLY_SHARE: f64 = 0.15;
/** The spacing aims at this part of the interpolation's share, and at that part again for each time that it has missed. */
const AIM: f64 = 0.2;
const MOST_MISSES: f64 = 3;
/** Anchors outside these norms are not kept, as sums of their squares could leave the range of doubles. */
const LARGEST_NORM: f64 = 1e100;

/**
 * Keeps results that are close together from setting the step. The runs stop only at anchors, which are as far apart as the
 * solution allows and lie ahead of the result that is asked for. A polynomial in time gives the results between them.
 *
 * At first each result is an anchor, and the gaps grow as the anchors show that they may. If the polynomial misses the
 * tolerance, or the runs meet trouble ahead, they go back and stop at the result itself.
 */
export class DenseOutput extends FoundSteps {
  private readonly anchors: Anchors;
  /** The result at the horizon is to become an anchor. */
  private wantsAnchor: bool = false;
  /** The time of the result that the horizon was chosen for. */
  private due: f64 = 0;
  /** The time up to which the formulas are smooth, from that of the anchors on. */
  private smoothUntil: f64 = 0;
  /** How often the runs had to go back. At `MOST_MISSES`, nothing more is interpolated. */
  private misses: f64 = 0;

  constructor(problem: Problem) {
    super(problem);
    this.anchors = new Anchors(problem.equation.shape, problem.end);
    if (problem.tolerance < LEAST_TOLERANCE) this.misses = MOST_MISSES;
  }

  private get isAhead(): bool {
    return this.horizon > this.due;
  }

  protected proceed(target: f64): Status {
    if (!this.isDelivered) return super.proceed(target);
    // An anchor at a jump in a formula stands for a result that is asked for there, though rounding may part them.
    const isAtJump = this.isAhead && this.horizon == this.smoothUntil;
    if (isAtJump && this.equation.timeline.isSameTime(this.horizon, target)) this.horizon = max(this.horizon, target);
    if (target <= this.horizon) return this.interpolate(target);
    return this.wantsFewerParts(target) ? this.subdivideMesh(target) : super.proceed(target);
  }

  /** The runs are past the target. Gives the result there, or works on another anchor, or goes back. */
  private interpolate(target: f64): Status {
    const canGoOn = this.horizon < this.problem.end && this.nextBreak == this.smoothUntil;
    const after = this.anchors.countAfter(target);
    const mayImprove = canGoOn && after < ANCHORS / 2;
    // Two gaps of different lengths show a wave that has turned a whole number of times between the earlier anchors.
    if (after >= 2 || !canGoOn) {
      const found = this.anchors.at(target);
      const shouldWait = mayImprove && found.addedError > EARLY_SHARE * this.problem.tolerance;
      if (found.error <= super.goal && !shouldWait) {
        this.time = target;
        this.keep(found.field, found.error);
        return Status.Ok;
      }
    }
    if (mayImprove) return super.proceed(target);
    this.misses++;
    this.due = target;
    this.goBack();
    return Status.More;
  }

  /**
   * Long steps at earlier times may have needed many parts, and each short interval is now cut into as many. Once that has
   * wasted a good share of what it would cost, the runs start again with few parts on a finer mesh.
   */
  private wantsFewerParts(target: f64): bool {
    const parts = this.runs.finest.parts;
    if (!this.wantsAnchor || this.isAhead || parts < MANY_PARTS) return false;
    const added = this.mesh.stepsAddedBy(parts, target - this.time);
    return added > 0 && added <= (this.anchors.count - FEW_RESULTS) * parts;
  }

  private subdivideMesh(target: f64): Status {
    this.mesh.subdivide(this.runs.finest.parts, target - this.time);
    this.anchors.clear();
    this.returnTo(this.horizon);
    this.runs.startFrom(1);
    return Status.More;
  }

  private get nextBreak(): f64 {
    return this.equation.timeline.nextStop(this.horizon, this.problem.end);
  }

  protected extendMesh(target: f64): f64 {
    if (target > this.horizon) this.decideOnAnchors(target - this.time);
    const looksAhead = target <= this.horizon || this.canPassOver(target - this.time);
    this.due = target;
    return super.extendMesh(looksAhead ? this.nextAnchor : target);
  }

  /** The next result comes an `interval` after the last. Anchors are kept while results are close, and formulas smooth. */
  private decideOnAnchors(interval: f64): void {
    const longest = min(this.problem.end / MANY_RESULTS, 2 * this.mesh.longestStep() || Infinity);
    const isSteady = this.runs.finest.steadyState.isReached;
    this.wantsAnchor = interval > 0 && interval <= longest && !isSteady && this.misses < MOST_MISSES;
    if (!this.wantsAnchor || this.nextBreak != this.smoothUntil) this.anchors.clear();
    this.smoothUntil = this.nextBreak;
  }

  /** Whether the next anchor may be further away than such an interval. */
  private canPassOver(interval: f64): bool {
    const anchors = this.anchors;
    if (!anchors.isFull || anchors.newestTime != this.horizon) return false;
    // Results that come unevenly are left behind only if their own mean spacing is fine enough.
    const least = this.isAhead ? interval : max(interval, anchors.meanGap);
    return this.spacing > least && this.nextAnchor - this.horizon > interval;
  }

  private get spacing(): f64 {
    return spacingFor(this.anchors, Math.pow(AIM, 1 + this.misses) * INTERPOLATION_SHARE * this.problem.tolerance);
  }

  private get nextAnchor(): f64 {
    return nextAnchor(this.anchors, this.spacing, this.mesh.lastTau, this.smoothUntil, this.problem);
  }

  protected get goal(): f64 {
    return super.goal - (this.wantsAnchor ? INTERPOLATION_SHARE * this.problem.tolerance : 0);
  }

  protected get precision(): f64 {
    return this.wantsAnchor ? max(FINER_SUMS * super.precision, FINEST_PRECISION) : super.precision;
  }

  protected deliver(best: Estimate, status: Status): Status {
    if (!this.wantsAnchor) return super.deliver(best, status);
    const anchors = this.anchors;
    const size = best.field.norm();
    const isInRange = size < LARGEST_NORM && size > 1 / LARGEST_NORM;
    if (!anchorsFit(this.problem, best.field) || (this.isAhead && !isInRange)) return this.stopInterpolating();
    if (!isInRange) anchors.clear();
    else if (this.isAhead || anchors.count == 0 || this.horizon - anchors.newestTime >= anchors.narrowestGap) {
      anchors.add(this.horizon, best.field, best.budget.total, KEEPING_SHARE * this.problem.tolerance);
    }
    if (!this.isAhead) return super.deliver(best, status);
    this.arrive();
    return status;
  }

  protected fallShort(decision: Decision, best: Estimate): Status {
    if (!this.wantsAnchor) return super.fallShort(decision, best);
    // The runs were refined for a goal that is given up, and more steps than needed would only gather more rounding.
    if (!this.isAhead) this.returnTo(this.horizon);
    this.stopInterpolating();
    this.runs.startFrom(1);
    return Status.More;
  }

  protected abandon(run: StrangRun, status: Status): Status {
    return this.isAhead ? this.stopInterpolating() : super.abandon(run, status);
  }

  /** From now on the runs stop at each result, and may use the whole tolerance. */
  private stopInterpolating(): Status {
    this.misses = MOST_MISSES;
    if (this.isAhead) this.goBack();
    this.wantsAnchor = false;
    this.anchors.clear();
    return Status.More;
  }

  /** Starts the runs again, and lets them stop at the last anchor before the result that is due. */
  private goBack(): void {
    this.returnTo(this.anchors.timeBefore(this.due));
    this.anchors.clear();
    this.wantsAnchor = false;
  }

  transfer(archive: Archive): void {
    super.transfer(archive);
    if (archive.format < 3) {
      this.due = this.horizon;
      return;
    }
    this.wantsAnchor = archive.flag(this.wantsAnchor);
    this.due = archive.number(this.due);
    this.smoothUntil = archive.number(this.smoothUntil);
    this.misses = archive.integer(<i32>this.misses, 0, <i32>MOST_MISSES);
    this.anchors.transfer(archive);
    if (this.isAhead && !this.anchors.isFull) archive.damaged = true;
  }
}
