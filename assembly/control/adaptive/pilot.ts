import { integralOfNorm } from "../../equation/terms/extremes";
import { Field } from "../../fields/field";
import { distance } from "../../fields/span";
import { relative } from "../../fields/underflow";
import { Archive } from "../../runtime/archive";
import { Status } from "../../runtime/status";
import { isEndless } from "./costs";
import { Mesh } from "./mesh";
import { QUIET_CUTS } from "./mesh-run";
import { Setup } from "./setup";
import { SteadyState } from "./steady-state";
import { Accuracy, StrangRun } from "./strang-run";

/** The relative difference between one step and two half steps that a step of the mesh may have. */
const LOCAL_ERROR: f64 = 6e-2;
/** Twice the step has 8 times that error. The rest is a margin, so that the longer step is likely to pass. */
const DOUBLING_MARGIN: f64 = 12;
/** Steps that can resonate gain little from extrapolation, so that the longest of them set the work. They double later. */
const RESONANT_MARGIN: f64 = 100;
/** A short interval vouches for those that follow, for this share of the step that its error would have allowed. */
const VOUCHED_SHARE: f64 = 0.5;
/** The relative error of each cut. */
const CUT: f64 = 1e-5;
/** The longest step, in units of the reaction's own time scale. */
const MAX_STIFFNESS: f64 = 1.5;
/** The most factors of e by which the reaction's linear rate may change a solution in a step, while it is nonlinear. */
const MAX_E_FOLDINGS: f64 = 4;
/** Nonlinear terms that change the solution by less than this share of the tolerance do not count. */
const NEGLIGIBLE_SHARE: f64 = 0.01;
const FEWEST_STEPS: f64 = 4;
/** A step that is a smaller share than this of the time already passed would hardly move the clock. */
const SHORTEST_SHARE: f64 = 16 * f64.EPSILON;
const MAX_HALVINGS = 700;
/** A blow-up is believed only when a second attempt, with steps this much shorter, meets it too. */
const SECOND_ATTEMPT: f64 = 8;
/** A blow-up is certain when the time left is this share of the time passed, and of the linear flow's fastest time scale. */
const IMMINENT_SHARE: f64 = 1e-6;
const UNOPPOSED_SHARE: f64 = 0.01;
/** A pilot that is stuck within this many steps of a blow-up is stuck because of it. */
const STEPS_TO_BLOW_UP: f64 = 1e3;
const MOST_FAILURES: f64 = 24;
/** A solution that is below this share of what the source will add need not be followed closely. It may start at 0. */
const SOURCE_SHARE: f64 = 1e-3;
/** In a steady state, the solution must change by less than this in the rest of the interval. */
const STEADY_CHANGE: f64 = 0.5;

/**
 * A rough run that extends the mesh over an interval. It takes each step both whole and in two halves, and halves or
 * doubles the step by their difference (Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, II.4).
 * Steps are the interval halved a number of times, so that their propagators are few and are built from one another.
 */
@final
export class Pilot {
  /** At the end of the steps that it has accepted. */
  run: StrangRun;
  /** The number of those steps. */
  steps: f64 = 0;
  private whole: StrangRun;
  private halves: StrangRun;
  private readonly steadyState: SteadyState;
  private interval: f64 = 0;
  /** Errors are relative to the norm of the solution, or to this if it is larger. */
  private leastNorm: f64 = 0;
  /** The fraction of the interval that is done. */
  private done: f64 = 1;
  private halvings: i32 = 0;
  /** The steps of this attempt over which the reaction could not be integrated. */
  private failures: f64 = 0;
  /** 1, or `SECOND_ATTEMPT`. */
  private caution: f64 = 1;
  /** An interval that ends by this time needs no pilot. */
  private vouchedUntil: f64 = 0;
  /** The mesh as it was at the launch. */
  private earlierLength: i32 = 0;
  private earlierCount: f64 = 0;

  constructor(
    private readonly setup: Setup,
    private readonly mesh: Mesh,
  ) {
    this.run = new StrangRun(setup);
    this.whole = new StrangRun(setup);
    this.halves = new StrangRun(setup);
    this.steadyState = new SteadyState(setup.problem.equation);
  }

  get isActive(): bool {
    return this.done < 1;
  }

  /** The step as a fraction of the interval. */
  private get share(): f64 {
    return Math.pow(2, -this.halvings);
  }

  private get tau(): f64 {
    return this.interval * this.share;
  }

  /** Whether an `interval` from `time` may be one step without a trial. `peak` is the largest |u|² at that time. */
  vouchesFor(time: f64, interval: f64, peak: f64): bool {
    return time + interval <= this.vouchedUntil && interval <= VOUCHED_SHARE * this.longestStep(peak);
  }

  /** What the reaction allows, whatever the error. */
  private longestStep(peak: f64): f64 {
    const problem = this.setup.problem;
    const rate = max(
      problem.equation.stiffness(peak) / MAX_STIFFNESS,
      problem.equation.reaction.linearRate / MAX_E_FOLDINGS,
    );
    return min(1 / rate, problem.end / FEWEST_STEPS);
  }

  /** Stops, and takes back what it has vouched for. */
  cancel(): void {
    this.done = 1;
    this.vouchedUntil = 0;
  }

  /** Begins an `interval` from the solution u at `time`. */
  launch(u: Field, time: f64, interval: f64): void {
    const equation = this.setup.problem.equation;
    const source = equation.source;
    if (source != null)
      this.leastNorm = SOURCE_SHARE * integralOfNorm(source, equation.timeline, time, time + interval);
    this.interval = interval;
    this.earlierLength = this.mesh.length;
    this.earlierCount = this.mesh.lastCount;
    this.attempt(u, time, 1);
  }

  /** After a blow-up: begins the interval again with shorter steps, and returns true; unless it has done that already. */
  relaunch(u: Field, time: f64): bool {
    if (this.caution > 1) return false;
    this.mesh.shorten(this.earlierLength, this.earlierCount);
    this.attempt(u, time, SECOND_ATTEMPT);
    return true;
  }

  private attempt(u: Field, time: f64, caution: f64): void {
    this.caution = caution;
    this.done = this.steps = this.failures = 0;
    this.steadyState.reset();
    this.run.restart(u, 0, time, this.accuracy);
    if (time == 0) this.run.compress();
    const longest = min(this.setup.problem.end / FEWEST_STEPS, 2 * this.mesh.lastTau || Infinity);
    for (this.halvings = 0; this.tau > 1.01 * longest && this.halvings < MAX_HALVINGS;) this.halvings++;
  }

  private get accuracy(): Accuracy {
    return new Accuracy(0, CUT / this.caution ** 2);
  }

  /** Tries one step. Returns `More` unless the solution cannot be followed. */
  advance(): Status {
    if (this.isBlowingUp) return Status.BlowUp;
    if (this.isStuck) return this.whyStuck();
    const error = this.localError(this.tau);
    if (isNaN(error) && this.isReactionRough()) return Status.Unstable;
    if (error <= 1) this.accept(error);
    else this.halvings++;
    return Status.More;
  }

  /** After the reaction could not be integrated: whether that is because it is not smooth, so that halving would only be slow. */
  private isReactionRough(): bool {
    return ++this.failures > MOST_FAILURES || this.obstacleOver(this.tau / STEPS_TO_BLOW_UP) == Status.Unstable;
  }

  /** The reaction alone would blow up very soon, and the linear flow is too slow to avert it. */
  private get isBlowingUp(): bool {
    const lifetime = this.run.lifetime;
    const isImminent = lifetime <= IMMINENT_SHARE * this.run.time && lifetime < (1 - this.done) * this.interval;
    return isImminent && lifetime * this.setup.problem.equation.linear.norm < UNOPPOSED_SHARE;
  }

  private get isStuck(): bool {
    return this.hasVanishingSteps || isEndless(this.setup.problem, this.run.field, this.steps);
  }

  private get hasVanishingSteps(): bool {
    return this.halvings > MAX_HALVINGS || this.share < SHORTEST_SHARE * this.done;
  }

  private whyStuck(): Status {
    if (this.run.lifetime < STEPS_TO_BLOW_UP * this.tau) return Status.BlowUp;
    const canTell = this.hasVanishingSteps && this.setup.problem.equation.hasFormulas;
    return (canTell ? this.obstacleOver(STEPS_TO_BLOW_UP * this.tau) : Status.Ok) || Status.Unstable;
  }

  /** What one step meets, if anything. Its result is left in `whole`. */
  private obstacleOver(tau: f64): Status {
    const whole = this.whole;
    whole.restart(this.run.field, 0, this.run.time, this.accuracy);
    return whole.step(tau) && whole.finish() ? Status.Ok : whole.obstacle;
  }

  /**
   * The error of a step, as a share of what it may have; or NaN if the reaction found it `Unstable`. The result of the two
   * half steps is left in `halves`.
   */
  private localError(tau: f64): f64 {
    const equation = this.setup.problem.equation;
    const whole = this.whole;
    const halves = this.halves;
    const stiffnessLimit = MAX_STIFFNESS / this.caution;
    if (tau * equation.stiffness(this.run.peak) > stiffnessLimit) return Infinity;
    if (!equation.timeline.resolves(this.run.time, tau)) return Infinity;
    const obstacle = this.obstacleOver(tau);
    if (obstacle != Status.Ok) return obstacle == Status.Unstable && equation.hasFormulas ? NaN : Infinity;
    halves.restart(this.run.field, 0, this.run.time, this.accuracy);
    if (!(halves.step(tau / 2) && halves.step(tau / 2) && halves.finish())) return Infinity;
    // A solution that grows fast can pass from faint to saturated within a step, and within both its halves alike.
    halves.peak = equation.peakOf(halves.field);
    if (tau * equation.stiffness(halves.peak) > 2 * stiffnessLimit) return Infinity;
    if (this.hidesNonlinearity(tau, max(this.run.peak, halves.peak))) return Infinity;
    const difference = distance(whole.field, halves.field, halves.finestCut);
    return (relative(difference, max(halves.field.norm(), this.leastNorm)) * this.caution ** 3) / LOCAL_ERROR;
  }

  /**
   * A solution that decays or grows by many factors of e in a step is nonlinear only at one end of it. Every run would
   * then do all of that part before the linear flow, or all of it after, and the runs would agree on a wrong answer.
   */
  private hidesNonlinearity(tau: f64, peak: f64): bool {
    const problem = this.setup.problem;
    const reaction = problem.equation.reaction;
    const effect = reaction.stiffness(peak) / reaction.linearRate;
    return tau * reaction.linearRate > MAX_E_FOLDINGS && effect > NEGLIGIBLE_SHARE * problem.tolerance;
  }

  private accept(error: f64): void {
    const tau = this.tau;
    const next = this.halves;
    this.halves = this.run;
    this.run = next;
    this.mesh.append(tau, 1);
    this.steps++;
    this.done += this.share;

    const stepsLeft = (1 - this.done) / this.share;
    if (this.setup.problem.equation.timeline.isConstant) {
      this.steadyState.observe(next.field, tau, QUIET_CUTS * CUT, STEADY_CHANGE / (stepsLeft * tau));
    }
    if (this.steadyState.isReached && stepsLeft > 0) {
      this.mesh.append(tau, stepsLeft);
      this.done = 1;
    }
    // A longer step must start at a multiple of itself, so that the last one ends with the interval.
    const mayDouble = this.halvings > 0 && (this.done / this.share) % 2 == 0;
    const isShort = 2 * tau * FEWEST_STEPS <= 1.01 * this.setup.problem.end;
    const margin = 2 * tau > this.setup.problem.equation.resonantStep ? RESONANT_MARGIN : DOUBLING_MARGIN;
    if (mayDouble && isShort && margin * error <= 1) this.halvings--;
    if (this.isActive) return;
    if (this.steps == 1 && this.caution == 1) this.vouch(tau, error);
    this.whole.clear();
    this.halves.clear();
  }

  /** The whole interval was one step, with this `error`. A step's error grows as its cube. */
  private vouch(tau: f64, error: f64): void {
    const began = this.run.time - tau;
    const reach = VOUCHED_SHARE * min(tau / Math.cbrt(error), this.longestStep(this.run.peak));
    const timeline = this.setup.problem.equation.timeline;
    this.vouchedUntil = timeline.resolves(began, reach) ? timeline.nextStop(began, began + reach) : 0;
  }

  transfer(archive: Archive): void {
    if (archive.format > 2) this.vouchedUntil = archive.number(this.vouchedUntil);
    this.done = archive.number(this.done);
    if (!this.isActive) return;
    this.run.transfer(archive);
    this.steadyState.transfer(archive);
    this.steps = archive.number(this.steps);
    this.interval = archive.number(this.interval);
    if (this.setup.problem.equation.hasFormulas) {
      this.leastNorm = archive.number(this.leastNorm);
      this.failures = archive.number(this.failures);
    }
    this.halvings = archive.integer(this.halvings, 0, MAX_HALVINGS + 1);
    this.caution = archive.integer(<i32>this.caution, 1, <i32>SECOND_ATTEMPT);
    this.earlierLength = archive.integer(this.earlierLength, 0, this.mesh.length);
    this.earlierCount = archive.number(this.earlierCount);
    if (!(this.interval > 0 && this.interval <= 1e100)) archive.damaged = true;
  }
}
