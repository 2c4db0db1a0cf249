import { Expansion } from "../../fields/expansion";
import { distance } from "../../fields/span";
import { relative } from "../../fields/underflow";
import { Series } from "../../grid/series";
import { Archive } from "../../runtime/archive";
import { Status } from "../../runtime/status";
import { LARGEST_ERROR } from "../adaptive/extrapolation";
import { FINEST_CUT } from "../adaptive/losses";
import { Mesh } from "../adaptive/mesh";
import { MeshRun } from "../adaptive/mesh-run";
import { Setup } from "../adaptive/setup";
import { StrangRun } from "../adaptive/strang-run";
import { Problem } from "../problem";
import { InitialValues } from "./initial-values";

/**
 * A copy of one Strang run on more nodes. The two take the same steps, so they differ by their errors in space: those of the
 * whole way, as the equation has damped or amplified them.
 */
@final
export class SpaceCheck {
  readonly setup: Setup;
  readonly each: MeshRun;
  /** It has met an obstacle that its twin has not. */
  private hasFailed: bool = false;

  /** It has `ratio` times the nodes of its twin along each axis. */
  constructor(
    problem: Problem,
    mesh: Mesh,
    private readonly ratio: f64,
  ) {
    const setup = new Setup(problem);
    this.setup = setup;
    this.each = new MeshRun(setup, mesh);
  }

  takeInitial(initial: InitialValues): void {
    const store = this.setup.initial;
    this.setup.takeInitial(store, initial.putOn(this.setup.problem.equation.axes, store));
  }

  /** Its run is to be started next. */
  reset(twin: Setup): void {
    this.hasFailed = false;
    if (twin.isOnGrid && this.setup.gridFits) this.setup.useFullGrid();
  }

  get isDone(): bool {
    return this.hasFailed || this.each.hasArrived;
  }

  step(): Status {
    const obstacle = this.each.step();
    this.hasFailed = obstacle != Status.Ok;
    return obstacle;
  }

  /** The relative error in space of the twin, whose nodes have these series. */
  error(twin: StrangRun, series: StaticArray<Series>): f64 {
    if (this.hasFailed) return LARGEST_ERROR;
    const run = this.each.run;
    const size = run.field.norm();
    const there = new Expansion(twin.field, series).on(this.setup.problem.equation.axes);
    const difference = relative(distance(there, run.field, FINEST_CUT / 100), max(size, there.norm()));
    const cuts = relative(run.losses.truncationBound, size) + relative(twin.losses.truncationBound, twin.field.norm());
    // The finer run has an error too. That is allowed to fall as slowly as 1/n, as it does at a jump.
    return min(difference + max(difference - cuts, 0) / (this.ratio - 1), LARGEST_ERROR);
  }

  transfer(archive: Archive): void {
    this.setup.transfer(archive);
    this.each.transfer(archive);
    this.hasFailed = archive.flag(this.hasFailed);
  }
}
