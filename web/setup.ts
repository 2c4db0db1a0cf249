import { InputError } from "../src/common/errors.js";
import { pointCount } from "../src/problem/grid.js";
import { METHODS } from "../src/problem/methods.js";
import { resolveProblem } from "../src/problem/resolve.js";
import type { ResolvedProblem } from "../src/problem/types.js";

export const VIEWS = ["modulus", "phase"] as const;
export type View = (typeof VIEWS)[number];

/** What the controls state, and a link restores. */
export interface Setup<Stated = ResolvedProblem> {
  problem: Stated;
  view: View;
  compare: boolean;
  /** The rank that a full-rank method is compared with. */
  rank?: number;
}

/** A checked set-up, with the problems to solve: its own and, to compare, the same at the other kind of rank. */
export interface Plan extends Setup {
  problems: ResolvedProblem[];
  warnings: string[];
}

/** These keep a link or a slip of the finger from taking all of a tab's memory. */
const MOST_INTERVALS = 65536;
const MOST_FULL_POINTS = 2048 ** 2;
const MOST_RANK = 128;
const MOST_PARAMETERS = 32;

export const isFullRank = ({ method }: ResolvedProblem): boolean => METHODS[method.name].rank === "full";

function checkFitsPage(problem: ResolvedProblem): void {
  const { equation, grid, initial, parameters, time, method } = problem;
  const refuse = (key: string, limit: string): never => {
    throw new InputError(`${key}: this page takes ${limit}. Use fgle solve for this problem.`, key);
  };
  if (grid.domain.length !== 2) refuse("grid.domain", "two axes");
  if (grid.accuracy === "auto") refuse("grid.intervals", "a number of intervals, and differences of order 2 or 4");
  if (grid.boundary !== "dirichlet" && grid.boundary !== "periodic") {
    refuse("grid.boundary", "dirichlet or periodic, for both axes");
  }
  if (!("expression" in initial) || "file" in initial) refuse("initial", "a formula, not a file or an array");
  // The controls have no place for these, and would drop them.
  const lacking = {
    "equation.potential": equation.potential,
    "equation.reaction": equation.reaction,
    "equation.source": equation.source,
    "equation.operator": equation.operator,
    exact: problem.exact,
    observe: problem.observe,
    "time.start": time.start,
    "time.samples": time.samples,
  };
  for (const [key, value] of Object.entries(lacking)) if (value !== undefined) refuse(key, "no such key");
  for (const [name, value] of Object.entries(parameters)) {
    if (typeof value !== "number") refuse(`parameters.${name}`, "a real number");
  }
  if (Object.keys(parameters).length > MOST_PARAMETERS) refuse("parameters", `at most ${MOST_PARAMETERS}`);
  if (Math.max(...grid.intervals) > MOST_INTERVALS) refuse("grid.intervals", `at most ${MOST_INTERVALS} an axis`);
  if (isFullRank(problem) && pointCount(grid.intervals) > MOST_FULL_POINTS) {
    refuse("grid.intervals", `at most ${Math.sqrt(MOST_FULL_POINTS)}² at full rank`);
  }
  if ((method.rank ?? 0) > MOST_RANK) refuse("method.rank", `at most ${MOST_RANK}`);
}

/** The same splitting with the same steps, so that the rank is all that differs. */
function counterpart(problem: ResolvedProblem, rank?: number): ResolvedProblem {
  if (problem.time.steps === undefined) {
    throw new InputError("time.steps is missing: both sides of a comparison take the same steps.", "time.steps");
  }
  const splitting = METHODS[problem.method.name].order === 1 ? "lie" : "strang";
  const method = isFullRank(problem) ? { name: `lowrank-${splitting}`, rank } : { name: `full-${splitting}` };
  return resolveProblem({ ...problem, method }).problem;
}

/** Checks a set-up, whose problem may be anything. Throws an `InputError`. */
export function planFor(setup: Setup<unknown>): Plan {
  const { problem, warnings } = resolveProblem(setup.problem);
  if (problem.time.snapshots.splice(0, problem.time.snapshots.length - 1).length > 0) {
    warnings.push("time.snapshots has no effect: this page shows the solution as it goes.");
  }
  checkFitsPage(problem);
  const others = setup.compare ? [counterpart(problem, setup.rank)] : [];
  others.forEach(checkFitsPage);
  return { ...setup, problem, problems: [problem, ...others], warnings };
}

/** A problem without the defaults that it would not have been written with. */
export function statedProblem({ parameters, time, ...rest }: ResolvedProblem): object {
  const named = Object.keys(parameters).length > 0 ? { parameters } : {};
  return { ...rest, ...named, time: { end: time.end, steps: time.steps } };
}
