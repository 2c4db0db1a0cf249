import { Field } from "../fields/field";
import { estimatePeak } from "../fields/peak";
import { flushToZero } from "../fields/underflow";
import { Archive } from "../runtime/archive";
import { Status } from "../runtime/status";
import { Scheme } from "../schemes/scheme";
import { Control } from "./control";
import { Problem } from "./problem";
import { adviseSteps, Demand, stepsAreTolerable } from "./step-advice";

/** A solution this far below what rounding in its longest wave could have become may have lost all but three digits. */
const DECAYED: f64 = 1e3 * f64.EPSILON;
/** No more factors of e than this separate the largest double from 1. */
const MOST_E_FOLDINGS: f64 = 700;

/** Takes the problem's equal steps with any scheme, on the full grid. A step that fails leaves the state as it was. */
export class FixedSteps extends Control {
  private initialNorm: f64 = 0;
  private initialPeak: f64 = 0;

  constructor(
    problem: Problem,
    private readonly scheme: Scheme,
  ) {
    super(problem);
  }

  protected begin(_loss: f64): void {
    const u = this.state.field;
    this.initialNorm = u.norm();
    this.initialPeak = estimatePeak(u);
    this.scheme.prepare(u, this.problem.tau);
    this.resolution.restart(u);
  }

  protected proceed(target: f64): Status {
    let status = this.step();
    if (status == Status.Ok) {
      this.time = this.problem.timeAfter(++this.steps);
      this.resolution.afterStep(this.state.field, this.time, this.steps, this.initialNorm);
      if (this.steps < this.problem.stepsTo(target)) return Status.More;
    }
    const finishing = this.finish();
    if (status == Status.Ok) status = finishing;
    if (status == Status.Ok) this.review();
    if (status == Status.Unstable)
      this.report.advisedSteps = adviseSteps(this.problem, this.scheme, this.demandAhead());
    return status;
  }

  private step(): Status {
    const tau = this.problem.tau;
    const u = this.state.field;
    const peak = estimatePeak(u);
    if (peak == f64.MIN_VALUE) flushToZero(u, u.norm(), this.initialNorm);
    const stiffness = this.equation.stiffness(peak);
    this.report.stiffness = max(this.report.stiffness, min(tau * stiffness, f64.MAX_VALUE));
    const obstacle = this.obstacle(peak, this.scheme.pendingHalfStep + tau);
    if (obstacle != Status.Ok) return obstacle;
    if (!this.scheme.isStable(tau, stiffness)) return Status.Unstable;

    // A source can fail when the reaction has overwritten the state already.
    const next = this.scheme.step(this.equation.source == null ? u : u.copy(), this.time, tau, stiffness);
    if (next == null) return this.obstacleMet(peak, this.scheme.pendingHalfStep + tau);
    if (this.scheme.isExplicit && !this.isPlausible(next)) {
      // Explicit stages cannot follow a step that ends just short of a blow-up, however short the step.
      return this.obstacle(peak, 2 * tau) == Status.BlowUp ? Status.BlowUp : Status.Unstable;
    }
    this.inspectStep(u, next, stiffness);
    this.scheme.keep(this.state, next);
    return Status.Ok;
  }

  /** Is called with each step's start, if the scheme has left it as it was, and its result. */
  protected inspectStep(_u: Field, _next: Field, _stiffness: f64): void {}

  /** Does the scheme's pending half step. If it cannot, the state stands for the time that the reaction has got to. */
  private finish(): Status {
    const pending = this.scheme.pendingHalfStep;
    if (pending == 0) return Status.Ok;
    const peak = estimatePeak(this.state.field);
    let obstacle = this.obstacle(peak, pending);
    if (obstacle == Status.Ok) {
      const finished = this.scheme.finish(this.state.field, this.time);
      if (finished != null) this.state.put(finished);
      else obstacle = this.obstacleMet(peak, pending);
    }
    if (obstacle != Status.Ok) this.time -= pending;
    return obstacle;
  }

  /** What is known to keep the reaction from going on for this long. */
  private obstacle(peak: f64, duration: f64): Status {
    return this.noteBlowUp(this.equation.reaction.obstacle(peak, duration), peak, duration);
  }

  /** What kept the scheme from going on for this long. */
  private obstacleMet(peak: f64, duration: f64): Status {
    return this.noteBlowUp(this.scheme.obstacle, peak, duration);
  }

  private noteBlowUp(obstacle: Status, peak: f64, duration: f64): Status {
    if (obstacle != Status.BlowUp) return obstacle;
    const lifetime = min(this.equation.reaction.lifetime(peak), duration);
    this.report.blowUpTime = this.time - this.scheme.pendingHalfStep + lifetime;
    return obstacle;
  }

  /** Whether a result has a norm that the equation allows. */
  private isPlausible(u: Field): bool {
    const size = u.norm();
    const bound = 2 * this.equation.normBound(this.initialNorm, this.time + this.problem.tau);
    return size == 0 || (size < 1e150 && size <= bound);
  }

  /** Finds what the user should know about a result. */
  private review(): void {
    const u = this.state.field;
    flushToZero(u, u.norm(), this.initialNorm);
    this.resolution.look(u, this.time, this.steps, this.initialNorm);
    const size = u.norm();
    const demand = this.demandSoFar(size);
    const tolerable = stepsAreTolerable(this.problem, this.scheme, demand);
    this.report.advisedSteps = tolerable ? 0 : adviseSteps(this.problem, this.scheme, demand);
    const longestWave = this.initialNorm * this.equation.longestWaveFactor(this.initialPeak, this.time);
    const decayed = size > 0 && size < DECAYED * longestWave && longestWave < Infinity && this.initialPeak > 0;
    if (decayed && this.report.decayedTime == 0) this.report.decayedTime = this.time;
  }

  /** A solution that has saturated, or is 0, keeps no error from the linear rate, so the norm says how much of it counts. */
  private demandSoFar(size: f64): Demand {
    const change = size == 0 ? 0 : max(abs(Math.log(size) - Math.log(this.initialNorm)), 1);
    const eFoldings = min(this.equation.reaction.linearRate * this.time, change);
    return new Demand(this.report.stiffness / this.problem.tau, eFoldings);
  }

  /** For a run that has stopped early. The solution may yet grow until the reaction saturates. */
  private demandAhead(): Demand {
    const reaction = this.equation.reaction;
    const peak = estimatePeak(this.state.field);
    const laterPeak = peak * Math.exp(2 * reaction.logGrowth(peak, this.problem.end - this.time));
    const later = reaction.lifetime(laterPeak) > 0 ? reaction.stiffness(laterPeak) : 0;
    const eFoldings = min(reaction.linearRate * this.problem.end, MOST_E_FOLDINGS);
    return new Demand(max(this.report.stiffness / this.problem.tau, later), eFoldings);
  }

  /** Whether a state that was loaded has the form that the scheme works on. */
  protected hasRightForm(u: Field): bool {
    return !u.factored;
  }

  transfer(archive: Archive): void {
    super.transfer(archive);
    this.initialNorm = archive.number(this.initialNorm);
    if (archive.format > 1) this.initialPeak = archive.number(this.initialPeak);
    this.scheme.transfer(archive, this.steps);
    if (!archive.damaged && !this.hasRightForm(this.state.field)) archive.damaged = true;
  }
}
