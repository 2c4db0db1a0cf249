import { Archive } from "../../runtime/archive";
import { Status } from "../../runtime/status";
import { isEndless } from "./costs";
import { Mesh } from "./mesh";
import { Setup } from "./setup";
import { SteadyState } from "./steady-state";
import { Accuracy, StrangRun } from "./strang-run";

/** The share of the tolerance that skipping a steady state may cost. */
const SKIPPING_SHARE: f64 = 0.02;
/** In a steady state, cuts and rounding move the solution by less than this many finest cuts. */
export const QUIET_CUTS: f64 = 10;

/** A run from t = 0 over the mesh, which cuts each step of the mesh into equal parts. */
@final
export class MeshRun {
  readonly run: StrangRun;
  readonly steadyState: SteadyState;
  /** It may change only at the end of the mesh. */
  parts: f64 = 1;
  private segment: i32 = 0;
  /** The steps of that segment that are done, and the parts of the next. */
  private stepsDone: f64 = 0;
  private partsDone: f64 = 0;
  /** The steps of the mesh that it has taken since it last arrived or entered a segment. */
  private stepsInARow: f64 = 0;

  constructor(
    private readonly setup: Setup,
    private readonly mesh: Mesh,
  ) {
    this.run = new StrangRun(setup);
    this.steadyState = new SteadyState(setup.problem.equation);
  }

  restart(parts: f64, accuracy: Accuracy): void {
    const setup = this.setup;
    this.parts = parts;
    this.segment = 0;
    this.stepsDone = this.partsDone = this.stepsInARow = 0;
    this.steadyState.reset();
    this.run.restart(
      setup.isOnGrid ? setup.initial.field.expanded() : setup.initial.field,
      setup.initialLoss,
      0,
      accuracy,
    );
    if (!setup.isOnGrid) this.run.compress();
  }

  /** It is at the end of the mesh, and its field is the solution there. */
  get hasArrived(): bool {
    return this.segment >= this.mesh.length - 1 && this.stepsDone >= this.mesh.lastCount;
  }

  /** Takes one part of a step of the mesh. */
  step(): Status {
    if (this.stepsDone >= this.mesh.count(this.segment)) {
      this.segment++;
      this.stepsDone = this.stepsInARow = 0;
    }
    this.run.time = this.mesh.timeAt(this.segment, this.stepsDone + this.partsDone / this.parts);
    if (!this.run.step(this.mesh.tau(this.segment) / this.parts)) return this.run.obstacle;
    if (++this.partsDone < this.parts) return Status.Ok;
    this.partsDone = 0;
    this.stepsDone++;
    if (this.setup.problem.steps == 0) {
      if (this.setup.problem.equation.timeline.isConstant) this.skipIfSteady();
      // A rough pilot can find a steady state, and so lay any number of steps, where this run finds none. It gets
      // twice the pilot's patience, so that it never fails on steps that the pilot really took.
      if (isEndless(this.setup.problem, this.run.field, ++this.stepsInARow / 2)) return Status.Unstable;
    }
    if (!this.hasArrived) return Status.Ok;
    this.stepsInARow = 0;
    return this.run.finish() ? Status.Ok : this.run.obstacle;
  }

  private skipIfSteady(): void {
    const problem = this.setup.problem;
    const steady = this.steadyState;
    const tau = this.mesh.tau(this.segment);
    const allowedRate = (SKIPPING_SHARE * problem.tolerance) / problem.end;
    steady.observe(this.run.field, tau, QUIET_CUTS * this.run.finestCut, allowedRate);
    if (!steady.isReached) return;
    const steps = this.mesh.count(this.segment) - this.stepsDone;
    this.run.skip(steps * tau, steps * steady.turn, steps * steady.drift);
    this.stepsDone = this.mesh.count(this.segment);
  }

  transfer(archive: Archive): void {
    this.parts = archive.integer(<i32>this.parts, 1, i32.MAX_VALUE);
    this.segment = archive.integer(this.segment, 0, max(this.mesh.length - 1, 0));
    this.stepsDone = archive.number(this.stepsDone);
    this.partsDone = archive.number(this.partsDone);
    this.stepsInARow = archive.number(this.stepsInARow);
    if (this.stepsDone < 0) archive.damaged = true;
    this.run.transfer(archive);
    this.steadyState.transfer(archive);
  }
}
