import { InputError } from "../common/errors.js";
import { showList, showValue } from "../common/wording.js";
import { boundaryOf, gridShape } from "../problem/grid.js";
import { methodsFor } from "../problem/method-choice.js";
import { METHODS } from "../problem/methods.js";
import type { ResolvedProblem } from "../problem/types.js";
import { startOn } from "./start.js";

/** The runs of a convergence study: one problem at a series of values of one key. */
export interface Ladder {
  /** From coarse to fine. */
  values: number[];
  /** The runs behind the reference: one, or three that each double the one before. Throws if none can serve. */
  reference(): number[];
  problemAt(value: number): ResolvedProblem | Promise<ResolvedProblem>;
}

type Values = readonly number[] | undefined;

const ROWS = 4;
const DEFAULT_STEPS = 64;
const FEWEST_STEPS = 4;
const FEWEST_INTERVALS = 8;
/** Near rounding, and so the most that a reference can ask for. */
export const TIGHTEST_TOLERANCE = 1e-11;

function risingCounts(values: Values, what: string): number[] | undefined {
  if (values?.some((value) => !Number.isSafeInteger(value) || value < 1)) {
    throw new InputError(`The values are ${showValue(values)}, but ${what} must be whole numbers, 1 or more.`);
  }
  return values && [...new Set(values)].sort((a, b) => a - b);
}

/** Doublings that end near `own`, or pass it if they would otherwise start below `least`. */
function doublings(own: number, least: number): number[] {
  let first = own;
  for (let row = 1; row < ROWS && first / 2 >= least; row++) first /= 2;
  return Array.from({ length: ROWS }, (_, row) => Math.round(first) * 2 ** row);
}

/** Three doublings that pass the finest value, as cheaply as its halving allows. */
function beyond(finest: number, halves: boolean): number[] {
  return (halves ? [0.5, 1, 2] : [1, 2, 4]).map((factor) => factor * finest);
}

function time(problem: ResolvedProblem, given: Values): Ladder {
  const values =
    risingCounts(given, "numbers of steps") ?? doublings(problem.time.steps ?? DEFAULT_STEPS, FEWEST_STEPS);
  const finest = values[values.length - 1];
  return {
    values,
    reference: () => beyond(finest, finest % 2 === 0),
    problemAt: (steps) => ({ ...problem, time: { ...problem.time, steps } }),
  };
}

/** Spectral axes are compared by interpolation. At a wall, where a solution is rough, that would add an error of its own. */
function checkComparable(values: number[], { grid }: ResolvedProblem): void {
  const [coarsest, finest] = [values[0], values[values.length - 1]];
  const hasWalls = grid.intervals.some((_, axis) => boundaryOf(grid, axis) === "dirichlet");
  if (!hasWalls || values.every((value) => value % coarsest === 0 && finest % value === 0)) return;
  throw new InputError(
    `The values are ${showValue(values)}, but Dirichlet grids are compared at the points that they share. ` +
      "Each must be a multiple of the smallest and divide the largest, as in 32, 64, 128.",
  );
}

function space(problem: ResolvedProblem, given: Values): Ladder {
  const { grid, method } = problem;
  const proportions = grid.intervals.map((intervals) => intervals / grid.intervals[0]);
  const least = Math.max(FEWEST_INTERVALS, (method.rank ?? 0) + 1) / Math.min(...proportions);
  const values = risingCounts(given, "numbers of intervals") ?? doublings(grid.intervals[0], least);
  const [coarsest, finest] = [values[0], values[values.length - 1]];
  const base = proportions.map((proportion) => Math.max(2, Math.round(proportion * coarsest)));
  return {
    values,
    reference: () => {
      checkComparable(values, problem);
      return beyond(finest, finest % (2 * coarsest) === 0);
    },
    problemAt: async (value) => {
      const intervals = base.map((n, axis) => (axis === 0 ? value : Math.round((n * value) / coarsest)));
      const refined = { ...grid, intervals };
      return { ...problem, grid: refined, initial: await startOn(refined, problem) };
    },
  };
}

function rank(problem: ResolvedProblem, given: Values): Ladder {
  const { method } = problem;
  if (method.rank === undefined) {
    const able = methodsFor(problem).filter((name) => METHODS[name].rank === "fixed");
    throw new InputError(
      `method.name is ${method.name}, which has no rank to vary. ` +
        `${able.length > 0 ? `Use ${showList(able, "or")}, or vary` : "Vary"} the tolerance of adaptive, ` +
        "which shows the rank that each accuracy needs.",
      "method.name",
    );
  }
  const full = Math.min(...gridShape(problem.grid));
  const top = Math.min(Math.max(method.rank, ROWS), full);
  const count = Math.min(top, 2 * ROWS);
  const values =
    risingCounts(given, "ranks") ?? Array.from({ length: count }, (_, k) => Math.round(((k + 1) * top) / count));
  const largest = values[values.length - 1];
  return {
    values,
    reference: () => [Math.min(Math.max(2 * largest, largest + 4), full)],
    problemAt: (rank) => ({ ...problem, method: { ...method, rank } }),
  };
}

function tolerance(problem: ResolvedProblem, given: Values): Ladder {
  const { method } = problem;
  if (method.tolerance === undefined) {
    throw new InputError(`method.name is ${method.name}, which has no tolerance to vary. Use adaptive.`, "method.name");
  }
  const times = (value: number, factor: number): number => Number((value * factor).toPrecision(12));
  const first = Math.min(times(method.tolerance, 10 ** (ROWS - 1)), 0.1);
  const defaults = Array.from({ length: ROWS }, (_, row) => times(first, 10 ** -row));
  const values = [...new Set(given ?? defaults)].sort((a, b) => b - a);
  const tightest = values[values.length - 1];
  return {
    values,
    reference: () => {
      if (tightest >= times(TIGHTEST_TOLERANCE, 10)) return [Math.max(times(tightest, 0.01), TIGHTEST_TOLERANCE)];
      throw new InputError(
        `The tolerances are ${showValue(values)}, but each must be at least ${times(TIGHTEST_TOLERANCE, 10)}, ` +
          "to leave room for a better reference.",
      );
    },
    problemAt: (tolerance) => ({ ...problem, method: { ...method, tolerance } }),
  };
}

/** `unit` names what the values of a study count. */
export const LADDERS = {
  time: { unit: "steps", plan: time },
  space: { unit: "intervals", plan: space },
  rank: { unit: "rank", plan: rank },
  tolerance: { unit: "tolerance", plan: tolerance },
} as const;

export type Varied = keyof typeof LADDERS;
