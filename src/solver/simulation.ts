import { Core } from "../engine/core.js";
import { evaluatorIn } from "../engine/formula.js";
import { host } from "../engine/host.js";
import { checkFeasible, Stepper } from "../engine/stepper.js";
import { gridCoordinates } from "../problem/grid.js";
import { initialWarnings } from "../problem/initial-warnings/index.js";
import { createSampler } from "../problem/sampler.js";
import type { ResolvedProblem } from "../problem/types.js";
import { accuracyWarnings, failureMessage } from "./diagnosis.js";
import { type Result, type Snapshot, SolveError, type SolveOptions } from "./result.js";
import { threadCount } from "./threads.js";

/** The event loop gets a turn this often. */
export const SLICE_MILLISECONDS = 40;

/** Throws an `InputError` if the problem cannot be solved here, without starting on it. Gives the core's bytes. */
export function checkResources(problem: ResolvedProblem): Promise<number> {
  return Core.lend((core) => checkFeasible(core, problem));
}

/** The warnings that a solve would give about the initial values. Throws an `InputError` if it meets a bad one. */
export function checkInitialValues(problem: ResolvedProblem): Promise<string[]> {
  return Core.lend((core) => initialWarnings(problem, evaluatorIn(core)));
}

/** A problem at work in a core of its own: what `solve` and `createSolver` share. */
export class Simulation {
  private constructor(
    readonly problem: ResolvedProblem,
    readonly stepper: Stepper,
    readonly warnings: string[],
    private readonly began: number,
  ) {}

  /** Starts from the initial values, or from a `state` that `stepper.save` gave. */
  static async start(
    problem: ResolvedProblem,
    options: SolveOptions,
    warnings: string[],
    state?: Float64Array,
  ): Promise<Simulation> {
    const began = performance.now();
    if (!state) options.signal?.throwIfAborted();
    const core = await Core.acquire(threadCount(problem, options.threads));
    let stepper: Stepper | undefined;
    try {
      stepper = Stepper.create(core, problem);
      const evaluate = evaluatorIn(core);
      const simulation = new Simulation(problem, stepper, [...warnings, ...initialWarnings(problem, evaluate)], began);
      if (state) stepper.load(state);
      else await runInSlices(stepper.sample(createSampler(problem, evaluate)), options.signal);
      return simulation;
    } catch (error) {
      core.release(stepper ? [stepper.handle] : []);
      throw error;
    }
  }

  snapshot(): Snapshot {
    const { stepper } = this;
    const estimate = this.problem.method.name === "adaptive" ? { errorEstimate: stepper.get("errorEstimate") } : {};
    return { time: stepper.get("time"), norm: stepper.get("norm"), ...estimate, ...stepper.download() };
  }

  result(snapshots: Snapshot[]): Result {
    const { problem, stepper } = this;
    const last = snapshots.at(-1)!;
    const estimate =
      last.errorEstimate === undefined
        ? {}
        : { errorEstimate: snapshots.reduce((most, { errorEstimate }) => Math.max(most, errorEstimate!), 0) };
    return {
      problem,
      coordinates: gridCoordinates(problem.grid),
      snapshots,
      method: problem.method.name,
      steps: stepper.get("steps"),
      rank: last.factors ? Math.max(...last.factors.core.shape) : Math.min(...stepper.shape),
      norm: last.norm,
      ...estimate,
      seconds: (performance.now() - this.began) / 1000,
      warnings: [...this.warnings, ...accuracyWarnings(problem, stepper)],
    };
  }

  /** The error for a failed solve. Its result ends with the present state. */
  failure(reason: SolveError["reason"], earlier: readonly Snapshot[]): SolveError {
    const snapshots = earlier.at(-1)?.time === this.stepper.get("time") ? [...earlier] : [...earlier, this.snapshot()];
    // The failure says all that there is to say about the accuracy.
    const result = { ...this.result(snapshots), warnings: [...this.warnings] };
    return new SolveError(failureMessage(reason, result, this.stepper), reason, result);
  }

  close(): void {
    this.stepper.core.release([this.stepper.handle]);
  }
}

async function runInSlices(work: Iterator<void>, signal?: AbortSignal): Promise<void> {
  let sliceEnd = performance.now() + SLICE_MILLISECONDS;
  while (!work.next().done) {
    if (performance.now() < sliceEnd) continue;
    await host.breathe();
    signal?.throwIfAborted();
    sliceEnd = performance.now() + SLICE_MILLISECONDS;
  }
}
