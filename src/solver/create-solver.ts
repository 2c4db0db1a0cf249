import { InputError } from "../common/errors.js";
import type { Selection } from "../engine/field.js";
import { gridCoordinates, gridShape } from "../problem/grid.js";
import { durationOf, nearestStep, timeAt, timeRounding } from "../problem/times.js";
import type { ComplexArray, Problem, ResolvedProblem } from "../problem/types.js";
import { prepareProblem } from "./prepare.js";
import { reported, withReported } from "./reporting.js";
import type { Result, Snapshot, SolveError, SolveOptions } from "./result.js";
import { Simulation } from "./simulation.js";
import { selectValues } from "./snapshot.js";

const CLOCK_ROUNDING = 1e-9;

/** A solve that moves when it is told to. Its methods block, and what they return is the caller's. */
export interface Solver {
  readonly problem: ResolvedProblem;
  readonly coordinates: Float64Array[];
  readonly time: number;
  readonly steps: number;
  readonly norm: number;
  /** It has reached `time.end`, or has failed for good. */
  readonly done: boolean;
  /** Takes `count` steps, or as many as are left. Without `time.steps`, a step is the way to the next snapshot. */
  step(count?: number): void;
  /** Goes on to `time`; with `time.steps`, to the step that is nearest, which may be the present one. */
  advanceTo(time: number): void;
  /** The values now, on the grid or where `indices` cross. */
  values(indices?: Selection): ComplexArray;
  /** The leading singular values now, for each axis. */
  singularValues(count?: number): Float64Array[];
  /** The present state. With `exact` it has `error`, unless that formula is not finite now. */
  snapshot(): Snapshot;
  /** A result whose one snapshot is the present state. Its `series` has the samples that have been passed. */
  result(): Result;
  /** Gives back the memory and the threads. */
  dispose(): void;
}

class OnDemand implements Solver {
  readonly problem: ResolvedProblem;
  readonly coordinates: Float64Array[];
  private failed?: SolveError["reason"];

  constructor(private open?: Simulation) {
    this.problem = this.simulation.settleGrid();
    this.coordinates = gridCoordinates(this.problem.grid);
  }

  private get simulation(): Simulation {
    if (!this.open) throw new Error("This solver has been disposed of.");
    return this.open;
  }

  get time(): number {
    return this.simulation.time;
  }

  get steps(): number {
    return this.simulation.stepper.get("steps");
  }

  get norm(): number {
    return this.simulation.stepper.get("norm");
  }

  get done(): boolean {
    return this.failed !== undefined || this.time >= this.problem.time.end;
  }

  step(count = 1): void {
    if (!Number.isInteger(count) || count < 0)
      throw new InputError(`The count of steps is ${count}, but it must be a whole number, 0 or more.`);
    const { steps, snapshots } = this.problem.time;
    const now = this.time;
    if (steps !== undefined)
      this.advanceTo(Math.max(now, timeAt(this.problem.time, Math.min(this.steps + count, steps), steps)));
    else for (const time of snapshots.filter((time) => time > now).slice(0, count)) this.advanceTo(time);
  }

  advanceTo(time: number): void {
    const { simulation } = this;
    if (this.failed) throw simulation.failure(this.failed, []);
    const target = this.targetFor(time);
    for (let stop; stop !== target;) {
      const outcome = simulation.advance((stop = simulation.nextStop(target)));
      if (outcome === "arrived" || outcome === "more" || (outcome === "tolerance" && stop !== target)) continue;
      if (outcome !== "tolerance") this.failed = outcome;
      throw simulation.failure(outcome, []);
    }
  }

  private targetFor(time: number): number {
    const span = this.problem.time;
    const { start = 0, end, steps } = span;
    // Times that are added up can pass the end by rounding, and one that lies before the present step may be nearest to it.
    const target = time > end && time <= end + CLOCK_ROUNDING * durationOf(span) + timeRounding(span) ? end : time;
    if (target >= start && target <= end) {
      if (steps === undefined && target >= this.time) return target;
      if (steps !== undefined && nearestStep(span, target, steps) >= this.steps) {
        return timeAt(span, nearestStep(span, target, steps), steps);
      }
    }
    throw new InputError(
      `Cannot advance to t = ${time}: it must be from the present ${this.time} to time.end, ${end}.`,
    );
  }

  values(indices?: Selection): ComplexArray {
    const lists = selectValues(gridShape(this.problem.grid), indices);
    return withReported(this.simulation.stepper, this.time, this.problem, (field) => field.values(lists));
  }

  singularValues(count?: number): Float64Array[] {
    return withReported(this.simulation.stepper, this.time, this.problem, (field) => field.singularValues(count));
  }

  snapshot(): Snapshot {
    return reported(this.simulation.snapshot(), this.simulation.stepper, this.problem);
  }

  result(): Result {
    return this.simulation.result([this.simulation.snapshot()]);
  }

  dispose(): void {
    this.open?.close();
    this.open = undefined;
  }
}

/** Sets a problem up at its start, for animation or for coupling to other code. */
export async function createSolver(
  problem: Problem,
  options: Pick<SolveOptions, "threads" | "signal"> = {},
): Promise<Solver> {
  const resolved = await prepareProblem(problem);
  return new OnDemand(await Simulation.start(resolved.problem, options, resolved.warnings));
}
