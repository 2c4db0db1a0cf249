/**
 * The solution of the equation itself as a reference. It goes from the nodes of one solve straight onto the grid of each
 * row: between Dirichlet walls, interpolation from another row's grid would add an error of its own.
 */
import { InputError } from "../common/errors.js";
import { showShape } from "../common/wording.js";
import { isAuto, valuesOnGrid } from "../problem/auto.js";
import type { ResolvedProblem } from "../problem/types.js";
import type { Result, Snapshot } from "../solver/result.js";
import { relativeError } from "../solver/snapshot.js";
import { TIGHTEST_TOLERANCE } from "./ladder.js";
import { ROUNDING_FLOOR, type Yardstick } from "./reference.js";
import type { Runner } from "./runner.js";
import { checkedRun, naming, resultOf, type Run } from "./runs.js";

/** A first solve this loose costs little, and shows how accurate the reference has to be. */
const FIRST_TOLERANCE = 1e-4;
/** Nearer to rounding, a solve takes far longer. Only rows that find their own nodes to such a tolerance are worth that. */
const LAST_TOLERANCE = 1e-10;
/** The reference aims to be this many times as accurate as the best row. Below the next, that gets a warning. */
const MARGIN = 100;
const LEAST_MARGIN = 10;

interface Solution {
  estimate: number;
  /** The relative error of each row that has a result. */
  errors: Map<Result, number>;
}

/** Throws an `InputError` if the problem has no solution apart from a grid. */
export function checkAutoReference(problem: ResolvedProblem): void {
  const onGrid = valuesOnGrid(problem);
  if (onGrid) throw new InputError(`reference is "auto", but ${onGrid.fault}. Use same or adaptive.`, onGrid.key);
}

/** The largest power of ten that is no larger than `error`, and no smaller than `least`. */
function toleranceBelow(error: number, least: number): number {
  return error > least ? Number(`1e${error.toExponential(6).split("e")[1]}`) : least;
}

async function solveAt(
  tolerance: number,
  rows: readonly Run[],
  runner: Runner,
  onProgress?: (fraction: number) => void,
): Promise<Solution> {
  const stated = rows[0].problem;
  const { problem, name } = checkedRun(`tolerance = ${tolerance.toExponential()}`, {
    ...stated,
    grid: { ...stated.grid, accuracy: "auto" },
    exact: undefined,
    time: { ...stated.time, steps: undefined },
    method: { name: "adaptive", tolerance },
  });
  const grids = new Map(rows.map(({ problem: { grid } }) => [showShape(grid.intervals), grid.intervals]));
  const states = await runner.solveOnGrids({ problem, grids: [...grids.values()] }, onProgress).catch((error) => {
    throw naming(`the reference with grid.accuracy = "auto" and ${name}`, error);
  });
  const stateOn = ({ grid }: ResolvedProblem): Snapshot => states[[...grids.keys()].indexOf(showShape(grid.intervals))];
  const errors = new Map<Result, number>();
  for (const result of rows.flatMap((run) => resultOf(run) ?? [])) {
    errors.set(result, await relativeError(result.snapshots.at(-1)!, stateOn(result.problem)));
  }
  return { estimate: states[0].errorEstimate!, errors };
}

const leastError = ({ errors }: Solution): number => Math.min(...errors.values());

function nearnessWarnings(solution: Solution, missed?: number): string[] {
  const { estimate } = solution;
  const blurred = LEAST_MARGIN * estimate;
  if (blurred < ROUNDING_FLOOR || leastError(solution) >= blurred) return [];
  const cause = missed ? `could not reach a tolerance of ${missed.toExponential()}` : "is at its tightest tolerance";
  return [
    `The reference ${cause}, and has an estimated error of ${estimate.toExponential(1)}, ` +
      `so errors below about ${blurred.toExponential(0)} are uncertain.`,
  ];
}

/** Solves at ever tighter tolerances, until one is well below the errors of the rows or is out of reach. */
export async function autoYardstick(
  rows: readonly Run[],
  runner: Runner,
  warnings: string[],
  onProgress?: (fraction: number) => void,
): Promise<Yardstick> {
  // A row that finds its nodes would be the same solve as a reference at its own tolerance.
  const ofRows = Math.min(...rows.map(({ problem }) => (isAuto(problem) ? problem.method.tolerance! : 1)));
  const last = ofRows < LEAST_MARGIN * LAST_TOLERANCE ? TIGHTEST_TOLERANCE : LAST_TOLERANCE;
  let tolerance = toleranceBelow(Math.min(FIRST_TOLERANCE, ofRows / MARGIN), last);
  let best: Solution | undefined;
  let missed: number | undefined;
  for (let left = 1; ; left /= 2) {
    // Nobody knows how many solves it will take, so each fills half of what is left.
    const report = onProgress && ((fraction: number): void => onProgress(1 - left + (left * fraction) / 2));
    const solution = await solveAt(tolerance, rows, runner, report);
    if (!best || solution.estimate < best.estimate) best = solution;
    if (solution.estimate > tolerance) missed = tolerance;
    if (missed || tolerance === last || MARGIN * best.estimate <= leastError(best)) break;
    tolerance = toleranceBelow(Math.min(leastError(best) / MARGIN, tolerance / 10), last);
  }
  onProgress?.(1);
  warnings.push(...nearnessWarnings(best, missed));
  const { estimate, errors } = best;
  return {
    description: `the equation's own solution, to an estimated error of ${estimate.toExponential(1)}`,
    errorOf: async (result) => errors.get(result)!,
  };
}
