import { Cause } from "../engine/abi.js";
import { host } from "../engine/host.js";
import type { Problem, ResolvedProblem } from "../problem/types.js";
import { missedAtSamples } from "./diagnosis.js";
import { prepareProblem } from "./prepare.js";
import { ProgressMeter } from "./progress.js";
import { reported } from "./reporting.js";
import type { Result, Snapshot, SolveOptions } from "./result.js";
import { Simulation, type SimulationOptions, type SimulationState, SLICE_MILLISECONDS } from "./simulation.js";

/** All that a run needs to go on. */
export interface RunState extends SimulationState {
  snapshots: Snapshot[];
}

export interface RunOptions extends SimulationOptions {
  resume?: RunState;
  /** Called before the first step, with the warnings that will come first in the result. */
  onStart?(warnings: readonly string[]): Promise<void>;
  /** `save` is called this often, and once more if the run is aborted. */
  checkpoint?: { everySeconds: number; save(state: RunState): Promise<void> };
}

/** The snapshots are on the solver's own nodes. */
async function takeSnapshots(simulation: Simulation, options: RunOptions): Promise<Snapshot[]> {
  const { problem, stepper } = simulation;
  const { signal, checkpoint, onProgress } = options;
  const snapshots = (options.resume?.snapshots ?? []).map((snapshot) => simulation.keep(snapshot));
  const meter = new ProgressMeter(problem);
  let budget = 1;
  let sliceEnd = 0;
  let savedAt = performance.now();

  while (snapshots.length < problem.time.snapshots.length) {
    const target = problem.time.snapshots[snapshots.length];
    const stop = simulation.nextStop(target);
    const began = performance.now();
    if (began >= sliceEnd) {
      onProgress?.(meter.read(stepper, stop));
      await host.breathe();
      if (checkpoint && (signal?.aborted || began - savedAt >= 1000 * checkpoint.everySeconds)) {
        // The state is copied out when `save` reads it, so that a lack of memory is a failure for `save` to deal with.
        await checkpoint.save({
          get core() {
            return stepper.save();
          },
          snapshots,
          ...(simulation.recorder && { recording: simulation.recorder.recording() }),
        });
        savedAt = performance.now();
      }
      signal?.throwIfAborted();
      sliceEnd = performance.now() + SLICE_MILLISECONDS;
    }
    const outcome = simulation.advance(stop, budget);
    // The budget sets only how often we look up. The result does not depend on it.
    const quick = performance.now() - began < SLICE_MILLISECONDS / 4;
    if (outcome === "more") budget = quick ? 2 * budget : Math.ceil(budget / 2);
    else if (outcome !== "arrived" && outcome !== "tolerance") throw simulation.failure(outcome, snapshots);
    else if (stop === target) {
      const snapshot = simulation.keep({ ...simulation.snapshot(), time: target });
      snapshots.push(snapshot);
      if (problem.exact !== undefined && snapshot.error === undefined)
        throw simulation.failure("not-finite", snapshots);
    }
  }
  return snapshots;
}

/** Throws if a snapshot has missed the tolerance. */
function conclude(simulation: Simulation, snapshots: Snapshot[]): Result {
  const { problem, stepper } = simulation;
  if (stepper.get("cause") === Cause.none) return simulation.result(snapshots);
  const isKeptWithin = snapshots.every(({ errorEstimate }) => errorEstimate! <= problem.method.tolerance!);
  if (!problem.time.samples || !isKeptWithin) throw simulation.failure("tolerance", snapshots);
  const result = simulation.result(snapshots);
  result.warnings.push(missedAtSamples(stepper));
  return result;
}

/** `solve` for a problem that is checked already, with checkpoints. `warnings` go first in the result's. */
export async function run(
  problem: ResolvedProblem,
  options: RunOptions = {},
  warnings: string[] = [],
): Promise<Result> {
  const simulation = await Simulation.start(problem, options, warnings, options.resume);
  try {
    await options.onStart?.(simulation.warnings);
    const result = conclude(simulation, await takeSnapshots(simulation, options));
    options.onProgress?.({ fraction: 1, time: problem.time.end, rank: result.rank });
    return result;
  } finally {
    simulation.close();
  }
}

/** Solves a problem. Rejects with an `InputError` for bad input, and with a `SolveError` if the computation fails. */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  const resolved = await prepareProblem(problem);
  const { onProgress, signal, threads } = options;
  return run(resolved.problem, { onProgress, signal, threads }, resolved.warnings);
}

/** A problem with `grid.accuracy = "auto"`, and the intervals of each grid on which its last state is wanted. */
export interface GridsOrder {
  problem: ResolvedProblem;
  grids: number[][];
}

/** The last state of one solve on each grid. If it misses the tolerance, only its `errorEstimate` says so. */
export async function solveOnGrids({ problem, grids }: GridsOrder, options: SolveOptions = {}): Promise<Snapshot[]> {
  const simulation = await Simulation.start(problem, options, []);
  try {
    const last = (await takeSnapshots(simulation, options)).at(-1)!;
    return grids.map((intervals) =>
      reported(last, simulation.stepper, { ...problem, grid: { ...problem.grid, intervals } }),
    );
  } finally {
    simulation.close();
  }
}
