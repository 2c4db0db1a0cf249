import { Archive } from "../../runtime/archive";
import { Status } from "../../runtime/status";
import { Problem } from "../problem";
import { Adaptive } from "./adaptive";
import { MeshRun } from "./mesh-run";
import { Pilot } from "./pilot";
import { StrangRun } from "./strang-run";

/** Extrapolation needs three runs to see how fast they converge. */
const FEWEST_RUNS = 3;
/** A run with this many parts in each step of the mesh does not blow up by its own error. */
const TRUSTED_PARTS: f64 = 64;

/** The tolerance bounds the error against the exact solution on the grid. A pilot finds the steps. */
export class FoundSteps extends Adaptive {
  private readonly pilot!: Pilot;
  /** The length of the last interval between two results. */
  private interval: f64 = 0;

  constructor(problem: Problem) {
    super(problem, FEWEST_RUNS);
    this.pilot = new Pilot(this.setup, this.mesh);
  }

  protected extendMesh(finalTarget: f64): f64 {
    // No step reaches across a jump in a formula.
    const target = this.equation.timeline.nextStop(this.horizon, finalTarget);
    // Equal intervals differ in their last bits. Taken as equal, they share their propagators and their steady state.
    const interval = target - this.horizon;
    if (abs(interval - this.interval) > 4 * f64.EPSILON * target || this.interval == 0) this.interval = interval;
    const finest = this.runs.finest;
    if (finest.steadyState.isReached) {
      const steps = max(Math.ceil((this.interval / this.mesh.lastTau) * (1 - 8 * f64.EPSILON)), 1);
      this.mesh.append(this.interval / steps, steps);
    } else if (this.pilot.vouchesFor(this.horizon, this.interval, finest.run.peak)) this.mesh.append(this.interval, 1);
    else this.pilot.launch(finest.run.field, this.horizon, this.interval);
    return target;
  }

  protected continueMesh(): Status {
    const pilot = this.pilot;
    if (!pilot.isActive) return Status.Ok;
    const status = pilot.advance();
    const finest = this.runs.finest.run;
    if (status == Status.More || (status == Status.BlowUp && pilot.relaunch(finest.field, finest.time))) {
      return Status.More;
    }
    const outcome = this.abandon(pilot.run, status);
    if (outcome == status) this.steps = finest.steps + pilot.steps;
    return outcome;
  }

  protected returnTo(horizon: f64): void {
    this.pilot.cancel();
    super.returnTo(horizon);
  }

  /** The pilot got through, so a coarse run may have blown up by its own error. */
  protected retryAfter(failed: MeshRun, obstacle: Status): bool {
    if (obstacle != Status.BlowUp || failed.parts >= TRUSTED_PARTS) return false;
    const nextPowerOfTwo = 2 ** Math.floor(Math.log2(failed.parts) + 1);
    this.runs.startFrom(nextPowerOfTwo);
    return true;
  }

  protected get working(): StrangRun {
    return this.pilot.isActive ? this.pilot.run : super.working;
  }

  transfer(archive: Archive): void {
    super.transfer(archive);
    if (archive.format == 1) return;
    this.interval = archive.number(this.interval);
    this.pilot.transfer(archive);
    if (this.isDelivered && this.pilot.isActive) archive.damaged = true;
  }
}
