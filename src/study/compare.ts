import { resample } from "../engine/resample.js";
import { boundaryOf, gridShape } from "../problem/grid.js";
import type { ResolvedProblem } from "../problem/types.js";
import type { Result, Snapshot } from "../solver/result.js";
import { relativeError, restrict } from "../solver/snapshot.js";

type Grid = ResolvedProblem["grid"];

/** A snapshot and the grid that it lives on. */
export interface State {
  grid: Grid;
  snapshot: Snapshot;
}

export function finalState({ problem, snapshots }: Result): State {
  return { grid: problem.grid, snapshot: snapshots[snapshots.length - 1] };
}

/** The state at the points of `coarse`. It is interpolated if they are not among its own, as centres of cells are not. */
export async function onGrid({ grid, snapshot }: State, coarse: Grid): Promise<Snapshot> {
  const strides = grid.intervals.map((n, axis) => n / coarse.intervals[axis]);
  if (strides.every((stride) => stride === 1)) return snapshot;
  if (!strides.every((stride, axis) => Number.isInteger(stride) && boundaryOf(grid, axis) !== "neumann")) {
    const { values, factors } = await resample(snapshot, grid, coarse);
    return { time: snapshot.time, norm: snapshot.norm, values, factors };
  }
  const indices = gridShape(coarse).map((length, axis) => {
    // With Dirichlet walls, unknown i is node i + 1.
    const first = boundaryOf(grid, axis) === "dirichlet" ? 1 : 0;
    return Int32Array.from({ length }, (_, i) => (i + first) * strides[axis] - first);
  });
  return restrict(snapshot, indices);
}

/** The relative Frobenius error of a state against one on the same or a finer grid, at the points of `grid`. */
export async function errorAgainst(state: State, reference: State, grid = state.grid): Promise<number> {
  return relativeError(await onGrid(state, grid), await onGrid(reference, grid));
}

/** The p with error ∝ refinement⁻ᵖ between two runs, if both have an error and it is not zero. */
export function observedOrder(
  coarse: number | undefined,
  fine: number | undefined,
  refinement: number,
): number | undefined {
  return coarse && fine ? Math.log(coarse / fine) / Math.log(refinement) : undefined;
}
