/** What `grid.accuracy = "auto"` asks of the rest of a problem, and the grid on which it reports. */
import { InputError } from "../common/errors.js";
import { hasNoise } from "../formula/program.js";
import { formulasOf } from "./formulas.js";
import { boundaryOf, pointCount } from "./grid.js";
import { isFormula } from "./initial.js";
import type { ResolvedProblem } from "./types.js";

type Grid = ResolvedProblem["grid"];

/** The intervals along each axis of a grid that fgle picks, at least and at most, in one, two and three dimensions. */
export const FEWEST_INTERVALS = [512, 128, 64];
const MOST_INTERVALS = [2 ** 17, 4096, 1024];
/** It gets no finer once all snapshots together would have more points than this. */
const MOST_POINTS = 2 ** 25;
/** Between Dirichlet walls, the nodes are π/2 times as far apart in the middle as even ones. */
const INTERVALS_PER_NODE = { dirichlet: 1.25, periodic: 2, neumann: 2 };

export function isAuto({ grid }: { grid: Grid }): boolean {
  return grid.accuracy === "auto";
}

/** Refuses whatever ties a problem to a grid or to given steps. */
export function checkAuto(problem: ResolvedProblem): void {
  const { grid, initial, method, time } = problem;
  const asked = grid.refine ? 'without grid.intervals, grid.accuracy is "auto", which' : 'grid.accuracy = "auto"';
  const wayOut = grid.refine ? "give grid.intervals" : "remove grid.accuracy";
  const refuse = (key: string, fault: string, cause: string, other?: string): never => {
    const advice = other ? `${other}, or ${wayOut}` : wayOut[0].toUpperCase() + wayOut.slice(1);
    throw new InputError(`${fault}, but ${asked} ${cause}. ${advice}.`, key);
  };
  if (method.name !== "adaptive") refuse("method.name", `method.name is ${method.name}`, "is for the adaptive method");
  if (time.steps !== undefined)
    refuse("time.steps", "The steps are given", "finds its own", "Remove time.steps or time.step");
  const offGrid = "needs values at nodes of its own";
  if (typeof initial !== "function" && !isFormula(initial)) {
    refuse(
      "file" in initial ? "initial.file" : "initial",
      "An array of initial values exists only on a grid",
      offGrid,
      "Give a formula",
    );
  }
  const { observe, ...others } = formulasOf(problem);
  const noisy = [...Object.values(others), ...observe.values()].find((formula) => formula && hasNoise(formula.program));
  if (noisy) refuse(noisy.key, `${noisy.key} has noise, which exists only on a grid`, offGrid);
}

/** The grid on which to report snapshots that had at most these nodes. */
export function reportingGrid({ refine, ...grid }: Grid, nodes: readonly number[], snapshots: number): Grid {
  if (!refine) return grid;
  const intervals = [...grid.intervals];
  const shortfall = (axis: number): number =>
    2 * intervals[axis] > MOST_INTERVALS[nodes.length - 1]
      ? 0
      : (INTERVALS_PER_NODE[boundaryOf(grid, axis)] * nodes[axis]) / intervals[axis];
  while (2 * snapshots * pointCount(intervals) <= MOST_POINTS) {
    const shortfalls = intervals.map((_, axis) => shortfall(axis));
    if (Math.max(...shortfalls) <= 1) break;
    intervals[shortfalls.indexOf(Math.max(...shortfalls))] *= 2;
  }
  return { ...grid, intervals };
}
