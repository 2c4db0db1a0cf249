import { InputError } from "../common/errors.js";
import { host } from "../engine/host.js";
import { isAuto } from "../problem/auto.js";
import { gridShape, pointCount } from "../problem/grid.js";
import { METHODS } from "../problem/methods.js";
import type { ResolvedProblem } from "../problem/types.js";

const MAX_THREADS = 256;
const MAX_DEFAULT_THREADS = 16;
/** A thread needs this much of each step to earn its hand-overs, and of the solve to earn its start. */
const STEP_FLOPS_PER_THREAD = 5e6;
const SOLVE_FLOPS_PER_THREAD = 2e9;
/** Typical of `adaptive`, which knows neither in advance. */
const TYPICAL_RANK = 24;
const TYPICAL_STEPS = 200;
/** Along each axis with `"auto"`, whose work does not depend on the grid where it reports. */
const TYPICAL_NODES = 200;

/** The work of one step that threads can share, roughly. */
function sharedFlops({ grid, method }: ResolvedProblem): number {
  const shape = isAuto({ grid }) ? grid.domain.map(() => TYPICAL_NODES) : gridShape(grid);
  const onGrid = 1000 * pointCount(shape);
  // A single line is transformed by one thread, so only the terms that act point by point are shared.
  if (shape.length === 1) return onGrid / 20;
  if (METHODS[method.name].rank === "full") return onGrid;
  const rank = method.rank ?? TYPICAL_RANK;
  const rows = shape.reduce((sum, size) => sum + size);
  if (method.rank) return rows * rank * Math.min(10 * rank ** 3, 40 * rows);
  // A short basis is one piece of work. Patterns that fill a box without Dirichlet walls end on the full grid, which is many.
  if (shape.length === 2 && Math.max(...shape) < 1024) return [grid.boundary].flat().includes("dirichlet") ? 0 : onGrid;
  return Math.min(onGrid, 100 * rows * rank ** 2);
}

export function threadCount(problem: ResolvedProblem, wanted?: number): number {
  if (wanted !== undefined) {
    if (Number.isInteger(wanted) && wanted >= 1 && wanted <= MAX_THREADS) return wanted;
    throw new InputError(`threads is ${wanted}, but it must be a whole number from 1 to ${MAX_THREADS}.`);
  }
  const flops = sharedFlops(problem);
  const useful = Math.min(
    flops / STEP_FLOPS_PER_THREAD,
    (flops * (problem.time.steps ?? TYPICAL_STEPS)) / SOLVE_FLOPS_PER_THREAD,
  );
  return Math.max(1, Math.floor(Math.min(useful, host.cores, MAX_DEFAULT_THREADS)));
}
