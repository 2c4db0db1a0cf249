/** The solves of a study: which there are, and getting them done. */
import { InputError } from "../common/errors.js";
import { isLowRank } from "../problem/methods.js";
import { resolveProblem } from "../problem/resolve.js";
import type { ResolvedProblem } from "../problem/types.js";
import type { Result } from "../solver/result.js";
import { forEachLimited } from "./concurrent.js";
import { LADDERS, type Ladder, type Varied } from "./ladder.js";
import { jointProgress } from "./progress.js";
import { isRunFailure, type Runner } from "./runner.js";

export const REFERENCES = ["exact", "same", "adaptive", "auto"] as const;
export type ReferenceKind = (typeof REFERENCES)[number];

export interface Run {
  /** The value and what it counts, such as "steps = 64". */
  name: string;
  problem: ResolvedProblem;
  /** About the problem as the study has changed it, such as a parameter that only `observe` used. Not for the user. */
  ownWarnings: string[];
  outcome?: Result | Error;
}

export interface Runs {
  rows: Run[];
  /** From coarse to fine. `exact` needs none, and `auto` plans its own. */
  reference: Run[];
}

const ADAPTIVE_REFERENCE_TOLERANCE = 1e-8;

export function resultOf({ outcome }: Run): Result | undefined {
  return outcome instanceof Error ? undefined : outcome;
}

/** The error that `adaptive` may leave in a run. With one axis and fixed steps, it has nothing to approximate. */
export function toleranceOf(problem: ResolvedProblem): number {
  return isLowRank(problem) || problem.time.steps === undefined ? (problem.method.tolerance ?? 0) : 0;
}

/** Says which run an error came from. Any other error, such as the reason of an abort, is not ours to change. */
export function naming(run: string, error: unknown): unknown {
  if (error instanceof InputError || isRunFailure(error)) error.message = `In ${run}: ${error.message}`;
  return error;
}

export function checkedRun(name: string, stated: ResolvedProblem): Run {
  try {
    // A worker sees a copy of the parameters, and no longer knows which ones the numbers came from.
    const { problem, warnings } = resolveProblem({ ...stated, parameters: { ...stated.parameters } });
    return { name, problem, ownWarnings: warnings };
  } catch (error) {
    throw naming(`the run with ${name}`, error);
  }
}

/** The runs of the rows and of the reference, all checked before any starts. A run that serves both is one object. */
export async function planRuns(ladder: Ladder, vary: Varied, kind: ReferenceKind): Promise<Runs> {
  const values = kind === "exact" || kind === "auto" ? [] : ladder.reference();
  const name = (value: number): string => `${LADDERS[vary].unit} = ${value}`;
  const own = async (value: number): Promise<Run> => checkedRun(name(value), await ladder.problemAt(value));
  const accurate = async (value: number): Promise<Run> => {
    const { time, ...rest } = await ladder.problemAt(value);
    const tolerance = Math.min(ADAPTIVE_REFERENCE_TOLERANCE, vary === "tolerance" ? value : 1);
    const problem: ResolvedProblem = {
      ...rest,
      time: { ...time, steps: undefined },
      method: { name: "adaptive", tolerance },
    };
    return checkedRun(vary === "space" ? name(value) : `tolerance = ${tolerance}`, problem);
  };

  const runs: Runs = { rows: [], reference: [] };
  for (const value of ladder.values) runs.rows.push(await own(value));
  for (const value of kind === "adaptive" && vary !== "space" ? values.slice(-1) : values) {
    const shared = runs.rows[ladder.values.indexOf(value)];
    runs.reference.push(kind === "adaptive" ? await accurate(value) : (shared ?? (await own(value))));
  }
  return runs;
}

/** Fills in each run's outcome. The finest of the reference goes first: it is the longest, and the study needs it. */
export async function perform(
  { rows, reference }: Runs,
  runner: Runner,
  onProgress?: (fraction: number) => void,
): Promise<void> {
  const essential = reference.at(-1);
  const runs = [...new Set([...rows, ...reference].toReversed())];
  // Each run is taken to cost half of the one before.
  const costs = runs.map((_, k) => 2 ** -k);
  const report = jointProgress(costs, onProgress);
  await forEachLimited(runs.entries(), runner.jobs, async ([index, run]) => {
    try {
      run.outcome = await runner.solve(run.problem, onProgress && ((fraction) => report(index, fraction)));
    } catch (error) {
      if (isRunFailure(error) && run !== essential) run.outcome = error;
      else throw naming(run === essential ? `the reference with ${run.name}` : `the run with ${run.name}`, error);
    }
    report(index, 1);
  });
}
