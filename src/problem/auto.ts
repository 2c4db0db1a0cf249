/** What `grid.accuracy = "auto"` asks of the rest of a problem, and the grid on which it reports. */
import { InputError } from "../common/errors.js";
import { showList, showShape } from "../common/wording.js";
import { hasNoise } from "../formula/program.js";
import { formulasOf } from "./formulas.js";
import { boundaryOf, pointCount } from "./grid.js";
import { isFormula } from "./initial.js";
import type { CheckedProblem } from "./schema.js";
import type { ResolvedProblem } from "./types.js";

type Grid = ResolvedProblem["grid"];

/** The intervals along each axis of a grid that fgle picks, at least and at most, in one, two and three dimensions. */
export const FEWEST_INTERVALS = [512, 128, 64];
const MOST_INTERVALS = [2 ** 17, 4096, 1024];
/** It gets no finer once all snapshots together would have more points than this. */
const MOST_POINTS = 2 ** 25;
/** Between Dirichlet walls, the nodes are π/2 times as far apart in the middle as even ones. */
const INTERVALS_PER_NODE = { dirichlet: 1.25, periodic: 2, neumann: 2 };
/** Where formulas are tried. Like the nodes, these points miss the middle of an axis, where a formula is often 0/0. */
const TRIAL_INTERVALS = { dirichlet: 4093, periodic: 4093, neumann: 4096 };

export function isAuto({ grid }: { grid: Grid }): boolean {
  return grid.accuracy === "auto";
}

/** The first of a problem's values that exist only on a grid, if it has any. */
export function valuesOnGrid(problem: ResolvedProblem): { key: string; fault: string } | undefined {
  const { initial } = problem;
  if (typeof initial !== "function" && !isFormula(initial)) {
    const key = "file" in initial ? "initial.file" : "initial";
    return { key, fault: `${key} is an array, which exists only on a grid` };
  }
  const { observe, ...others } = formulasOf(problem);
  const noisy = [...Object.values(others), ...observe.values()].find((formula) => formula && hasNoise(formula.program));
  return noisy && { key: noisy.key, fault: `${noisy.key} has noise, which exists only on a grid` };
}

/** What ties a problem to a grid, and how to do without it. */
function obstacleIn(problem: ResolvedProblem): { key: string; fault: string; remedy: string } | undefined {
  const { method, time } = problem;
  const onGrid = valuesOnGrid(problem);
  if (onGrid) return { ...onGrid, remedy: "use a formula without noise" };
  if (method.name !== "adaptive") {
    const remedy = `set method.name = "adaptive"${time.steps === undefined ? "" : " and remove the steps"}`;
    return { key: "method.name", fault: `${method.name} works only on a given grid`, remedy };
  }
  if (time.steps === undefined) return undefined;
  return { key: "time.steps", fault: "fixed steps need a given grid", remedy: "remove time.steps or time.step" };
}

/** How to turn an automatic grid into a given one, as in "give grid.intervals and remove grid.accuracy". */
function wayToGrid({ intervals, refine }: CheckedProblem["grid"]): string {
  const removed = showList(["grid.accuracy", ...(refine ? ["grid.refine"] : [])]);
  return `${intervals === undefined ? "give grid.intervals and " : ""}remove ${removed}`;
}

/** Refuses whatever ties a problem to a grid or to given steps. */
export function checkAuto(problem: ResolvedProblem, stated: CheckedProblem["grid"]): void {
  const obstacle = obstacleIn(problem);
  if (!obstacle) return;
  const { key, fault, remedy } = obstacle;
  if (stated.accuracy === undefined) {
    throw new InputError(`grid.intervals is missing: ${fault}. Give grid.intervals, or ${remedy}.`, "grid.intervals");
  }
  throw new InputError(`grid.accuracy is "auto", but ${fault}. Either ${remedy}, or ${wayToGrid(stated)}.`, key);
}

/** The problem with the grid on which to try its formulas. What is found must not depend on where a result is reported. */
export function onTrialGrid(problem: ResolvedProblem): ResolvedProblem {
  if (!isAuto(problem)) return problem;
  const { grid } = problem;
  const intervals = grid.intervals.map((_, axis) => TRIAL_INTERVALS[boundaryOf(grid, axis)]);
  return { ...problem, grid: { ...grid, intervals } };
}

/** The initial values of a problem on the grid where it is reported, under an equation that costs nothing to set up. */
export function startOnGrid(problem: ResolvedProblem): ResolvedProblem {
  const { domain, intervals, boundary } = problem.grid;
  const equation = { nu: 0, eta: 0, kappa: 0, xi: 0, gamma: 0, orders: problem.equation.orders };
  return { ...problem, equation, grid: { domain, intervals, boundary, accuracy: 2 } };
}

/** For each axis, by how much the intervals of a grid are too few to show a function on these nodes. */
function shortfalls(grid: Grid, nodes: readonly number[]): number[] {
  return nodes.map((count, axis) => (INTERVALS_PER_NODE[boundaryOf(grid, axis)] * count) / grid.intervals[axis]);
}

/** The grid on which to report snapshots that had at most these nodes. */
export function reportingGrid({ refine, ...grid }: Grid, nodes: readonly number[], snapshots: number): Grid {
  if (!refine) return grid;
  const intervals = [...grid.intervals];
  while (2 * snapshots * pointCount(intervals) <= MOST_POINTS) {
    const open = shortfalls({ ...grid, intervals }, nodes).map((shortfall, axis) =>
      2 * intervals[axis] > MOST_INTERVALS[nodes.length - 1] ? 0 : shortfall,
    );
    if (Math.max(...open) <= 1) break;
    intervals[open.indexOf(Math.max(...open))] *= 2;
  }
  return { ...grid, intervals };
}

/** One sentence, if a grid that fgle has picked is too coarse for these nodes, as it can be with many snapshots. */
export function pickedGridWarnings(grid: Grid, nodes: readonly number[]): string[] {
  if (Math.max(...shortfalls(grid, nodes)) <= 2) return [];
  return [
    `To keep its size down, the result is on ${showShape(grid.intervals)} intervals, which may not show all that ` +
      `${showShape(nodes)} nodes hold. Its values are still accurate. For a finer grid, give grid.intervals with grid.accuracy = "auto".`,
  ];
}
