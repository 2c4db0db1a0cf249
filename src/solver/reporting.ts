/** How the states of a solver that finds its own nodes come onto a grid with equal intervals. */
import { InputError } from "../common/errors.js";
import { Field, type FieldData, shapeOf } from "../engine/field.js";
import { evaluatorIn } from "../engine/formula.js";
import { Stepper } from "../engine/stepper.js";
import { createSampler } from "../problem/sampler.js";
import type { ResolvedProblem } from "../problem/types.js";
import type { Snapshot } from "./result.js";

/** Runs `use` on a field, and then frees it. */
export function using<Kind extends Field, T>(field: Kind, use: (field: Kind) => T): T {
  const result = use(field);
  field.destroy();
  return result;
}

/** The most nodes along each axis that any of these states has. */
export function mostNodes(states: readonly FieldData[]): number[] {
  return states.map(shapeOf).reduce((most, shape) => most.map((size, axis) => Math.max(size, shape[axis])));
}

/** The initial values at the grid's own points, where even a jump is exact; or nothing, if one of them is not finite. */
function sampledStart({ core }: Stepper, problem: ResolvedProblem): FieldData | undefined {
  const { equation, grid, time, method } = problem;
  const still = { nu: 0, eta: 0, kappa: 0, xi: 0, gamma: 0, orders: equation.orders };
  const plain = { ...problem, equation: still, grid: { ...grid, accuracy: 2 as const }, time, method };
  return using(Stepper.create(core, plain), (stepper) => {
    try {
      Array.from(stepper.sample((coordinates) => createSampler(problem, evaluatorIn(core), coordinates)));
      return stepper.download();
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  });
}

/** A snapshot that lies on the nodes of a solver, on the grid of the problem. */
export function reported(snapshot: Snapshot, stepper: Stepper, problem: ResolvedProblem): Snapshot {
  const { values, factors, ...numbers } = snapshot;
  const onGrid = (state?: Field): FieldData =>
    using(stepper.onGrid(problem.grid.intervals, state), (field) => field.download());
  if (snapshot.time === (problem.time.start ?? 0))
    return { ...numbers, ...(sampledStart(stepper, problem) ?? onGrid()) };
  return { ...numbers, ...using(Field.upload(stepper.core, { values, factors }), onGrid) };
}
