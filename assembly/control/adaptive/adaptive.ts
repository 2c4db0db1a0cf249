import { Field } from "../../fields/field";
import { NOISE, truncate } from "../../fields/truncation";
import { relative } from "../../fields/underflow";
import { Archive } from "../../runtime/archive";
import { Status } from "../../runtime/status";
import { Control, InitialForm } from "../control";
import { Problem } from "../problem";
import { Cause } from "../report";
import { Budget, estimate, Estimate } from "./budget";
import { stepFlops } from "./costs";
import { causeOf, decide, Decision, History, isLastResort, Options } from "./decision";
import { LARGEST_ERROR } from "./extrapolation";
import { LARGEST_ROUNDING_LOSS } from "./losses";
import { Mesh } from "./mesh";
import { MeshRun } from "./mesh-run";
import { Runs } from "./runs";
import { Setup } from "./setup";
import { StrangRun } from "./strang-run";

/** The share of the tolerance for the last cut, which gives the result as few columns as it can. */
const LAST_CUT_SHARE: f64 = 0.05;
/** The runs for an early result are planned for no less than this share of the goal. */
const LEAST_GOAL_SHARE: f64 = 0.2;
/** Sums of the runs can be no more precise than this. */
export const FINEST_PRECISION: f64 = 1e-15;
/** With this error in time, no digit is right. */
const NO_DIGIT: f64 = 0.5;

/**
 * Solves to a tolerance. For each result it goes through three stages, a step's work at a time:
 *
 * 1. It extends a mesh of steps to the target. A subclass says how.
 * 2. Strang runs follow the mesh to its end (`runs.ts`).
 * 3. It turns their results into an error budget (`budget.ts`), and the budget into a decision (`decision.ts`).
 *    Either the result stands, or a run is started and stage 2 is repeated.
 */
export abstract class Adaptive extends Control {
  protected readonly setup: Setup;
  protected readonly mesh: Mesh;
  protected readonly runs: Runs;
  private readonly history: History = new History();
  /** The time that the mesh reaches, or is being extended to. */
  protected horizon: f64 = 0;
  /** The runs are at the horizon, and their result has been judged. */
  protected isDelivered: bool = true;
  protected hasGivenUp: bool = false;

  constructor(problem: Problem, fewestRuns: i32) {
    super(problem);
    const setup = new Setup(problem);
    const mesh = new Mesh();
    this.setup = setup;
    this.mesh = mesh;
    this.runs = new Runs(setup, mesh, fewestRuns);
  }

  /** Begins to extend the mesh from the horizon to `target`, and returns the time at which it will end: there, or on the way. */
  protected abstract extendMesh(target: f64): f64;

  /** Does some of that work. Returns `More` until there is none left, and then `Ok`; or it `abandon`s the solve. */
  protected continueMesh(): Status {
    return Status.Ok;
  }

  /** A run has met an obstacle. Returns whether the runs have been started again in a way that may avoid it. */
  protected retryAfter(_failed: MeshRun, _obstacle: Status): bool {
    return false;
  }

  protected proceed(target: f64): Status {
    if (this.isDelivered) {
      // The runs may have gone back, and a checkpoint of format 1 has none. They first catch up with the state.
      const mustCatchUp = this.horizon < this.time;
      this.horizon = this.extendMesh(mustCatchUp ? this.time : target);
      this.isDelivered = false;
      this.history.clear();
    }
    const meshing = this.continueMesh();
    if (meshing != Status.Ok) return meshing;
    const lagging = this.runs.lagging();
    if (lagging != null) return this.step(lagging);
    const status = this.conclude();
    const isResult = status == Status.Ok || status == Status.ToleranceMissed;
    return isResult && !this.hasReached(target) ? Status.More : status;
  }

  protected step(each: MeshRun): Status {
    const isFinest = each == this.runs.finest;
    if (isFinest && each.run.steps == 0) this.resolution.restart(each.run.field);
    const obstacle = each.step();
    if (obstacle != Status.Ok) return this.retryAfter(each, obstacle) ? Status.More : this.abandon(each.run, obstacle);
    if (isFinest) this.resolution.afterStep(each.run.field, each.run.time, each.run.steps, each.run.norms.largest);
    if (each.hasArrived && this.report.cause == Cause.None) this.runs.cutFinerIfOverspent(each);
    return Status.More;
  }

  /** The error that a result may have before its last cut. */
  protected get goal(): f64 {
    return (1 - LAST_CUT_SHARE) * this.problem.tolerance;
  }

  /** Carries out `CheckSpace` or `AddNodes`, which only the budget of a solve on nodes leads to. */
  protected actOnNodes(_decision: Decision, _budget: Budget): void {}

  /** All runs are at the horizon. */
  protected conclude(): Status {
    const runs = this.runs;
    const goal = this.goal;
    const best = this.estimate();
    const decision = decide(best.budget, goal, this.history, this.options(best.budget));
    if (isLastResort(decision) && !this.hasGivenUp && runs.spreadOut()) {
      this.history.clear();
      return Status.More;
    }
    switch (decision) {
      case Decision.Accept:
        return this.deliver(best, Status.Ok);
      case Decision.AcceptDecayed:
      case Decision.GiveUp:
        return this.fallShort(decision, best);
      case Decision.AddFinerRun:
        this.refine(best.budget);
        break;
      case Decision.CheckResonance:
        runs.checkResonance();
        break;
      case Decision.PerturbCoarsestRun:
        runs.perturb(runs.coarsest);
        break;
      case Decision.PerturbFinestRun:
        this.history.beforePerturbingFinestRun(best.budget);
        runs.perturb(runs.finest);
        break;
      case Decision.UseFullGrid:
        this.setup.useFullGrid();
        this.history.clear();
        runs.startOver();
        break;
      default:
        this.actOnNodes(decision, best.budget);
    }
    return Status.More;
  }

  private refine(budget: Budget): void {
    const runs = this.runs;
    // A run whose steps resonate follows no series, and can do the extrapolation more harm than good.
    if (runs.canSpareCoarsest && this.mesh.longestStep() / runs.coarsest.parts > this.equation.resonantStep) {
      const without = estimate(runs.results(1), this.equation, this.precision);
      if (without.budget.timeError < budget.timeError) return runs.dropCoarsest();
    }
    this.history.beforeFinerRun(budget, this.goal);
    runs.add(this.nextParts(budget));
  }

  /** The relative error of sums of the runs. */
  protected get precision(): f64 {
    return max(1e-3 * this.problem.tolerance, FINEST_PRECISION);
  }

  protected estimate(): Estimate {
    return estimate(this.runs.results(), this.equation, this.precision);
  }

  /** Of the finest run, to the end of the problem. */
  protected get runFlops(): f64 {
    const finest = this.runs.finest.run;
    return (finest.steps * stepFlops(this.problem, finest.field) * this.problem.end) / this.horizon;
  }

  /** Errors grow with time, and a run that is added later must catch up from t = 0. So the plan looks to the end. */
  private nextParts(budget: Budget): f64 {
    return this.runs.nextParts(budget, this.goal * max(this.horizon / this.problem.end, LEAST_GOAL_SHARE));
  }

  protected options(budget: Budget): Options {
    const finest = this.runs.finest;
    const options = new Options();
    const runFlops = this.runFlops;
    if (this.runs.canRefine) options.finerRunFlops = (runFlops * this.nextParts(budget)) / finest.parts;
    options.resolvingRunFlops = (runFlops * this.mesh.longestStep()) / finest.parts / this.equation.resonantStep;
    options.canUseFullGrid = this.setup.gridFits && !this.setup.isOnGrid;
    options.hasGivenUp = this.hasGivenUp;
    options.hasMovingJumps = this.equation.hasMovingJumps;
    return options;
  }

  /** Makes the best solution the result, though its error is above the goal. */
  protected fallShort(decision: Decision, best: Estimate): Status {
    if (decision == Decision.AcceptDecayed) {
      this.report.decayedTime = this.report.decayedTime || this.horizon;
      return this.deliver(best, Status.Ok);
    }
    this.hasGivenUp = true;
    this.report.cause = this.report.cause || causeOf(best.budget, this.goal);
    if (best.budget.timeError > NO_DIGIT) this.runs.coarsen();
    return this.deliver(best, Status.ToleranceMissed);
  }

  /** Makes the best solution the result at the horizon, unless the runs are only catching up with an earlier one. */
  protected deliver(best: Estimate, status: Status): Status {
    this.arrive();
    if (this.horizon < this.time) return status;
    this.time = this.horizon;
    this.keep(best.field, best.budget.total);
    return status;
  }

  /** The work for this horizon is done. */
  protected arrive(): void {
    this.isDelivered = true;
    const finest = this.runs.finest.run;
    this.steps = finest.steps;
    this.resolution.look(finest.field, this.horizon, this.steps, finest.norms.largest);
  }

  /** Makes an earlier `horizon` the present one, forgets what has happened since, and starts the runs again. */
  protected returnTo(horizon: f64): void {
    this.mesh.endAt(horizon);
    this.horizon = horizon;
    this.isDelivered = false;
    this.history.clear();
    this.equation.place.clear();
    this.runs.startOver();
  }

  /** Ends the solve with the state of a run that cannot go on. No digit of it is vouched for. */
  protected abandon(run: StrangRun, status: Status): Status {
    if (status == Status.BlowUp) this.report.blowUpTime = min(run.blowUpTime, this.problem.end);
    run.finish();
    this.time = run.reactedTime;
    this.steps = run.steps;
    this.keep(run.field.copy().orthonormalize(), 1);
    return status;
  }

  /** Makes u the state, in as few columns as the tolerance allows. */
  protected keep(u: Field, error: f64): void {
    const cut = truncate(u, max(LAST_CUT_SHARE * this.problem.tolerance, NOISE / 10));
    this.report.errorEstimate = min(error + relative(cut.loss, u.norm()), LARGEST_ERROR);
    this.state.put(cut.field);
  }

  initialForm(): InitialForm {
    return new InitialForm(this.setup.rankLimit, this.setup.gridFits ? LARGEST_ROUNDING_LOSS : Infinity);
  }

  protected begin(loss: f64): void {
    this.setup.takeInitial(this.state, loss);
    const u = this.setup.initial.field;
    this.keep(u, relative(this.setup.initialLoss, u.norm()));
    if (this.report.errorEstimate > this.problem.tolerance) {
      this.report.cause = this.report.errorEstimate > LARGEST_ROUNDING_LOSS ? Cause.Rank : Cause.Rounding;
    }
    this.runs.startFrom(1);
  }

  /** The run that is at work. */
  protected get working(): StrangRun {
    const lagging = this.runs.lagging();
    return (lagging != null ? lagging : this.runs.finest).run;
  }

  get workingTime(): f64 {
    return this.working.time;
  }

  get workingField(): Field {
    return this.working.field;
  }

  transfer(archive: Archive): void {
    super.transfer(archive);
    this.setup.transfer(archive);
    if (archive.format == 1) {
      // That format goes on with runs of another design. They are left unread, and repeated.
      this.hasGivenUp = archive.flag(false);
      if (this.hasGivenUp) this.report.cause = Cause.Work;
      if (!archive.damaged) this.runs.startFrom(1);
      return;
    }
    this.horizon = archive.number(this.horizon);
    this.isDelivered = archive.flag(this.isDelivered);
    this.hasGivenUp = archive.flag(this.hasGivenUp);
    this.history.transfer(archive);
    this.mesh.transfer(archive);
    this.runs.transfer(archive);
  }
}
