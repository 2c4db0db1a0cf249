import { showNumber } from "../common/wording.js";
import { Core } from "../engine/core.js";
import { evaluatorIn } from "../engine/formula.js";
import { host } from "../engine/host.js";
import { type Outcome, Stepper } from "../engine/stepper.js";
import { isAuto, pickedGridWarnings } from "../problem/auto.js";
import { formulasOf } from "../problem/formulas.js";
import { gridCoordinates, gridShape } from "../problem/grid.js";
import { initialWarnings } from "../problem/initial-warnings/index.js";
import { createSampler } from "../problem/sampler.js";
import { timeRounding } from "../problem/times.js";
import type { ResolvedProblem } from "../problem/types.js";
import { accuracyWarnings, failureMessage } from "./diagnosis.js";
import { latestNotFinite, NotFiniteError, tryExact } from "./not-finite.js";
import { Recorder, type Recording } from "./recorder.js";
import { mostNodes, reported, reportingProblem } from "./reporting.js";
import { type Result, type Snapshot, SolveError, type SolveOptions } from "./result.js";
import { threadCount } from "./threads.js";

/** The event loop gets a turn this often. */
export const SLICE_MILLISECONDS = 40;

/** Where a run stands, apart from its snapshots. `core` is the module's own state. */
export interface SimulationState {
  core: Float64Array;
  recording?: Recording;
}

export interface SimulationOptions extends SolveOptions {
  /** Takes each snapshot that is meant for the result, and returns it with arrays that may be elsewhere than in memory. */
  keep?(snapshot: Snapshot): Snapshot;
}

/**
 * A problem at work in a core of its own: what `solve` and `createSolver` share. Its times are values of t, and it alone
 * hands them to the stepper, which counts from the start.
 */
export class Simulation {
  readonly recorder?: Recorder;
  private readonly start: number;
  /** The latest time that was asked for. Taking the start away and adding it again may not give it back. */
  private asked: number;
  /** The formula that stopped the run. */
  private notFinite?: NotFiniteError;

  private constructor(
    public problem: ResolvedProblem,
    readonly stepper: Stepper,
    readonly warnings: string[],
    private readonly began: number,
    readonly keep = (snapshot: Snapshot): Snapshot => snapshot,
    recording?: Recording,
  ) {
    this.asked = this.start = problem.time.start ?? 0;
    if (problem.time.samples) this.recorder = new Recorder(problem, stepper, recording);
  }

  /** Starts from the initial values, or from a saved `state`. */
  static async start(
    problem: ResolvedProblem,
    options: SimulationOptions,
    early: string[],
    state?: SimulationState,
  ): Promise<Simulation> {
    const began = performance.now();
    if (!state) options.signal?.throwIfAborted();
    const core = await Core.acquire(threadCount(problem, options.threads));
    let stepper: Stepper | undefined;
    try {
      stepper = Stepper.create(core, problem);
      const warnings = [...early, ...initialWarnings(problem, evaluatorIn(core))];
      const simulation = new Simulation(problem, stepper, warnings, began, options.keep, state?.recording);
      if (state) stepper.load(state.core);
      else await simulation.begin(options.signal);
      return simulation;
    } catch (error) {
      core.release(stepper ? [stepper.handle] : []);
      throw error;
    }
  }

  /** Sets the initial values, and tries every formula on them. */
  private async begin(signal?: AbortSignal): Promise<void> {
    const { problem, stepper } = this;
    const evaluate = evaluatorIn(stepper.core);
    const isFinite = await runInSlices(
      stepper.sample((points) => createSampler(problem, evaluate, points)),
      signal,
    );
    if (!isFinite) throw latestNotFinite(problem, stepper);
    this.exactError();
    tryExact(problem, evaluate);
    this.recorder?.checkStart();
    this.recorder?.record(this.start);
  }

  get time(): number {
    const elapsed = this.stepper.get("time");
    const known = [this.asked, this.problem.time.end].find((time) => time - this.start === elapsed);
    return known ?? this.start + elapsed;
  }

  /** Where to stop first on the way to `target`: at a sample, or there. */
  nextStop(target: number): number {
    const sample = this.recorder?.next ?? Infinity;
    return sample < target - timeRounding(this.problem.time) ? sample : target;
  }

  /** Does up to `budget` steps towards a time from `nextStop`, or all if it is 0, and takes any sample that is due there. */
  advance(stop: number, budget = 0): Outcome {
    const outcome = this.stepper.advance(stop - this.start, budget);
    this.notFinite = outcome === "not-finite" ? latestNotFinite(this.problem, this.stepper) : undefined;
    if (outcome !== "arrived" && outcome !== "tolerance") return outcome;
    this.asked = stop;
    return this.holds(() => this.recorder?.record(stop)) ? outcome : "not-finite";
  }

  /** Runs a measurement, and returns whether its formulas were finite. The first that is not becomes the run's failure. */
  private holds(measure: () => void): boolean {
    try {
      measure();
      return true;
    } catch (error) {
      if (!(error instanceof NotFiniteError)) throw error;
      this.notFinite ??= error;
      return false;
    }
  }

  /** Beside an exact solution that is 0, any other state is wholly wrong. */
  private exactError(): number | undefined {
    const { exact } = formulasOf(this.problem);
    if (!exact) return undefined;
    const found = this.stepper.compare(exact.program);
    if (!found) throw latestNotFinite(this.problem, this.stepper, exact);
    const [distance, norm] = [found.distance, found.norm].map((value) => Math.min(value, Number.MAX_VALUE));
    return norm === 0 ? Math.sign(distance) : Math.min(distance / norm, Number.MAX_VALUE);
  }

  /** The present state, on the solver's own nodes. It lacks `error` if `exact` is not finite now. */
  snapshot(): Snapshot {
    const { stepper, problem } = this;
    const snapshot: Snapshot = { time: this.time, norm: stepper.get("norm") };
    if (problem.method.name === "adaptive") snapshot.errorEstimate = stepper.get("errorEstimate");
    if (problem.exact !== undefined) this.holds(() => (snapshot.error = this.exactError()));
    return { ...snapshot, ...stepper.download() };
  }

  /** Picks the grid for all results now, from the present state, and returns the problem with that grid. */
  settleGrid(): ResolvedProblem {
    if (this.problem.grid.refine) this.problem = reportingProblem(this.problem, [this.stepper.download()]);
    return this.problem;
  }

  /** From states that `snapshot` gave. */
  result(states: Snapshot[], warnings = accuracyWarnings(this.problem, this.stepper)): Result {
    const { stepper } = this;
    const problem = reportingProblem(this.problem, states);
    const snapshots = isAuto(problem) ? states.map((state) => this.keep(reported(state, stepper, problem))) : states;
    const nodes = isAuto(problem) ? mostNodes(states) : undefined;
    const ofGrid = this.problem.grid.refine ? pickedGridWarnings(problem.grid, nodes!) : [];
    const last = snapshots.at(-1)!;
    const estimate =
      last.errorEstimate === undefined
        ? {}
        : { errorEstimate: snapshots.reduce((most, { errorEstimate }) => Math.max(most, errorEstimate!), 0) };
    const recording = this.recorder?.recording();
    return {
      problem,
      coordinates: gridCoordinates(problem.grid),
      snapshots,
      ...(recording && { series: recording.series }),
      method: problem.method.name,
      steps: stepper.get("steps"),
      ...(nodes && { nodes }),
      rank: last.factors ? Math.max(...last.factors.core.shape) : Math.min(...gridShape(problem.grid)),
      norm: last.norm,
      ...estimate,
      seconds: (performance.now() - this.began) / 1000,
      warnings: [...this.warnings, ...Object.values(recording?.warnings ?? {}), ...ofGrid, ...warnings],
    };
  }

  /** The error for a failed solve. Its result ends with the present state. */
  failure(reason: SolveError["reason"], earlier: readonly Snapshot[]): SolveError {
    const last = earlier.at(-1)?.time ?? -Infinity;
    const isKept = last === this.time || last - this.start === this.stepper.get("time");
    // The failure says all that there is to say about the accuracy.
    const result = this.result(isKept ? [...earlier] : [...earlier, this.keep(this.snapshot())], []);
    const message =
      reason === "not-finite"
        ? `${this.notFinite!.message} The last good state is at t = ${showNumber(this.time)}.`
        : failureMessage(reason, result, this.stepper);
    return new SolveError(message, reason, result);
  }

  close(): void {
    this.stepper.core.release([this.stepper.handle]);
  }
}

async function runInSlices<T>(work: Iterator<void, T>, signal?: AbortSignal): Promise<T> {
  let sliceEnd = performance.now() + SLICE_MILLISECONDS;
  for (let next = work.next(); ; next = work.next()) {
    if (next.done) return next.value;
    if (performance.now() < sliceEnd) continue;
    await host.breathe();
    signal?.throwIfAborted();
    sliceEnd = performance.now() + SLICE_MILLISECONDS;
  }
}
