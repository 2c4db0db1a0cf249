import type { Solver } from "../../src/solver/create-solver.js";
import { type Result, SolveError } from "../../src/solver/result.js";
import type { Side } from "./messages.js";
import { rasterOf } from "./raster.js";

/** `adaptive` without fixed steps stops this often on its way. */
const STOPS = 200;
const SINGULAR_VALUES = 24;
/** The singular values of a full grid cost many steps, so they get no more than this share of the time. */
const SPECTRUM_SHARE = 0.1;
/** The weight that the measured speed gives the past, at each step. */
const MEMORY = 0.98;

/** A solver, with a measure of its speed. */
export class Runner {
  /** Set once `adaptive` has missed its tolerance. It goes on all the same. */
  shortfall?: string;
  private stops = 0;
  private recent = { steps: 0, seconds: 0 };
  private spectrum: { values: Float64Array; due: number } = { values: new Float64Array(), due: 0 };

  constructor(readonly solver: Solver) {}

  /** Throws a `SolveError` if the run cannot go on. */
  step(): void {
    const { solver, recent } = this;
    const [steps, began] = [solver.steps, performance.now()];
    try {
      if (solver.problem.time.steps) solver.step();
      else solver.advanceTo(solver.problem.time.end * (++this.stops / STOPS));
    } catch (error) {
      if (!(error instanceof SolveError && error.reason === "tolerance")) throw error;
      this.shortfall ??= error.message;
    }
    recent.seconds = MEMORY * recent.seconds + (performance.now() - began) / 1000;
    recent.steps = MEMORY * recent.steps + Math.max(solver.steps - steps, 1);
  }

  /** @param exact The singular values must be those of this state, whatever they cost. */
  async describe(result: Result, exact: boolean): Promise<Side> {
    const began = performance.now();
    if (exact || began >= this.spectrum.due) {
      const [values] = this.solver.singularValues(SINGULAR_VALUES);
      this.spectrum = { values, due: began + (performance.now() - began) / SPECTRUM_SHARE };
    }
    const [snapshot] = result.snapshots;
    return {
      method: result.method,
      rank: snapshot.factors && result.rank,
      norm: result.norm,
      singularValues: this.spectrum.values,
      stepsPerSecond: this.recent.seconds && this.recent.steps / this.recent.seconds,
      raster: await rasterOf(snapshot, result.problem.grid),
    };
  }
}
