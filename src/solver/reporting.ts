/** How the states of a solver come onto the grid of its problem. Only one that finds its own nodes is not there already. */
import { InputError } from "../common/errors.js";
import { Field, type FieldData, shapeOf } from "../engine/field.js";
import { evaluatorIn } from "../engine/formula.js";
import { Stepper } from "../engine/stepper.js";
import { isAuto, reportingGrid, startOnGrid } from "../problem/auto.js";
import { pointCount } from "../problem/grid.js";
import { createSampler } from "../problem/sampler.js";
import type { ResolvedProblem } from "../problem/types.js";
import type { Snapshot } from "./result.js";

/** On a larger grid with several axes, finding factors for the initial values could take longer than the solve. */
const MOST_SAMPLED_POINTS = 2 ** 20;

/** Runs `use` on a field, and then frees it. */
function using<T>(field: Field, use: (field: Field) => T): T {
  try {
    return use(field);
  } finally {
    field.destroy();
  }
}

/** The most nodes along each axis that any of these states has. */
export function mostNodes(states: readonly FieldData[]): number[] {
  return states.map(shapeOf).reduce((most, shape) => most.map((size, axis) => Math.max(size, shape[axis])));
}

/** The problem with the grid on which these states are to be reported. */
export function reportingProblem(problem: ResolvedProblem, states: readonly FieldData[]): ResolvedProblem {
  if (!isAuto(problem)) return problem;
  return { ...problem, grid: reportingGrid(problem.grid, mostNodes(states), states.length) };
}

/**
 * A new field: the initial values at the grid's own points, where even a jump is exact. On a large grid, or if one of them
 * is 0/0, they are interpolated from the solver's own samples.
 */
function initialField(stepper: Stepper, problem: ResolvedProblem): Field {
  const { core } = stepper;
  const { intervals } = problem.grid;
  if (intervals.length > 1 && pointCount(intervals) > MOST_SAMPLED_POINTS) return stepper.onGrid(intervals);
  const sampled = Stepper.create(core, startOnGrid(problem));
  try {
    Array.from(sampled.sample((coordinates) => createSampler(problem, evaluatorIn(core), coordinates)));
    return sampled;
  } catch (error) {
    sampled.destroy();
    if (error instanceof InputError) return stepper.onGrid(intervals);
    throw error;
  }
}

/** A new field: the state that a solver had at `time`, on the grid of the problem. */
function fieldOnGrid(state: Field, time: number, stepper: Stepper, problem: ResolvedProblem): Field {
  const isStart = time === (problem.time.start ?? 0);
  return isStart ? initialField(stepper, problem) : stepper.onGrid(problem.grid.intervals, state);
}

/** Runs `use` on the present state of a solver, which is at `time`, as it is reported. */
export function withReported<T>(stepper: Stepper, time: number, problem: ResolvedProblem, use: (field: Field) => T): T {
  return isAuto(problem) ? using(fieldOnGrid(stepper, time, stepper, problem), use) : use(stepper);
}

/** A snapshot that was taken of a solver at any time, as it is reported. */
export function reported(snapshot: Snapshot, stepper: Stepper, problem: ResolvedProblem): Snapshot {
  if (!isAuto(problem)) return snapshot;
  const { values, factors, ...numbers } = snapshot;
  const data = using(Field.upload(stepper.core, { values, factors }), (state) =>
    using(fieldOnGrid(state, snapshot.time, stepper, problem), (field) => field.download()),
  );
  return { ...numbers, ...data };
}
