import { InputError } from "../common/errors.js";
import { showList, showValue } from "../common/wording.js";
import { showIntervals } from "../problem/array-fit.js";
import { storedValues } from "../problem/initial.js";
import type { MethodName } from "../problem/methods.js";
import type { Problem, ResolvedProblem } from "../problem/types.js";
import { prepareProblem } from "../solver/prepare.js";
import type { Result } from "../solver/result.js";
import { errorAgainst, finalState, observedOrder } from "./compare.js";
import { LADDERS } from "./ladder.js";
import { plateauWarnings } from "./plateau.js";
import { referenceFrom, ROUNDING_FLOOR } from "./reference.js";
import type { Runner } from "./runner.js";
import { perform, planRuns, REFERENCES, resultOf, type Run, type Runs, toleranceOf } from "./runs.js";

export interface StudyOptions {
  /** What to refine. The default is "time". */
  vary?: "time" | "space" | "rank" | "tolerance";
  /** Numbers of steps, intervals along x, ranks or tolerances. By default, a series that leads up to the problem's own. */
  values?: readonly number[];
  /**
   * "exact" compares with the problem's formula, and is the default if it has one. The errors include the grid's.
   * "same", the default otherwise, refines the problem's own method further, so the errors are those of the varied quantity alone.
   * "adaptive" compares with an accurate solution, so they include the step and the rank whatever is varied.
   */
  reference?: "exact" | "same" | "adaptive";
  /** `fraction` goes from 0 to 1. */
  onProgress?: (progress: { fraction: number }) => void;
}

export interface ConvergenceRow {
  /** The number of steps, the intervals along x, the rank or the tolerance. */
  value: number;
  /** The relative Frobenius error at the final time. */
  error?: number;
  /** From the row before to this one. It is missing where an error is only rounding. */
  order?: number;
  rank?: number;
  seconds?: number;
  /** Why the run has no result. */
  failure?: string;
}

export interface Convergence {
  vary: NonNullable<StudyOptions["vary"]>;
  method: MethodName;
  /** What the errors are measured against, in words. */
  reference: string;
  /** From coarse to fine. */
  rows: ConvergenceRow[];
  warnings: string[];
}

/** What the errors are measured against. */
interface Yardstick {
  description: string;
  errorOf(result: Result): Promise<number>;
}

function checkOptions({ vary, values, reference }: StudyOptions): void {
  const choices = { vary: [vary, Object.keys(LADDERS)], reference: [reference, REFERENCES] } as const;
  for (const [name, [value, known]] of Object.entries(choices)) {
    if (value === undefined || (known as readonly string[]).includes(value)) continue;
    throw new InputError(`${name} is ${showValue(value)}, but it must be ${showList(known, "or")}.`);
  }
  if (values !== undefined && !(Array.isArray(values) && values.length > 0 && values.every(Number.isFinite))) {
    throw new InputError(`values is ${showValue(values)}, but it must be a list of numbers.`);
  }
}

/** The problem without what a study does not look at, and so should not pay for. */
function pared(problem: ResolvedProblem): ResolvedProblem {
  const time = { ...problem.time, snapshots: [problem.time.end], samples: undefined };
  return { ...problem, time, observe: undefined };
}

async function yardstickFrom({ reference }: Runs, warnings: string[]): Promise<Yardstick> {
  if (reference.length === 0) {
    return { description: "the formula in exact", errorOf: async (result) => finalState(result).snapshot.error! };
  }
  const { state, description } = await referenceFrom(reference, warnings);
  return { description, errorOf: (result) => errorAgainst(finalState(result), state) };
}

async function measure(runs: Run[], values: number[], yardstick: Yardstick): Promise<ConvergenceRow[]> {
  const rows: ConvergenceRow[] = [];
  const aboveRounding = (error = 0): number | undefined => (error >= ROUNDING_FLOOR ? error : undefined);
  for (const [k, run] of runs.entries()) {
    const [value, result] = [values[k], resultOf(run)];
    if (!result) {
      rows.push({ value, failure: (run.outcome as Error).message });
      continue;
    }
    const error = await yardstick.errorOf(result);
    const refinement = Math.max(value / values[k - 1], values[k - 1] / value);
    const order = observedOrder(aboveRounding(rows[k - 1]?.error), aboveRounding(error), refinement);
    rows.push({ value, error, ...(order !== undefined && { order }), rank: result.rank, seconds: result.seconds });
  }
  return rows;
}

/** Those of the finest row. Coarse runs are meant to be poor, so their warnings are no news. */
function solverWarnings({ rows }: Runs): string[] {
  const finest = rows[rows.length - 1];
  return resultOf(finest)?.warnings.filter((warning) => !finest.ownWarnings.includes(warning)) ?? [];
}

/** `converge`, with its solves on any runner. */
export async function runStudy(input: Problem, options: StudyOptions, runner: Runner): Promise<Convergence> {
  checkOptions(options);
  const { problem, warnings } = await prepareProblem(input);
  const { vary = "time", reference = problem.exact === undefined ? "same" : "exact", onProgress } = options;
  if (reference === "exact" && problem.exact === undefined) {
    throw new InputError(
      'reference is "exact", but the problem has no formula in exact. Give one, or use same or adaptive.',
    );
  }
  const ladder = LADDERS[vary].plan(pared(problem), options.values);
  const runs = await planRuns(ladder, vary, reference);
  await perform(runs, runner, onProgress && ((fraction) => onProgress({ fraction })));

  if (vary === "space" && storedValues(problem.initial)) {
    const intervals = showIntervals(problem.grid.intervals);
    warnings.push(
      `initial is an array for grid.intervals = ${intervals}, so the other grids start from its interpolant.`,
    );
  }
  warnings.push(...solverWarnings(runs));
  const yardstick = await yardstickFrom(runs, warnings);
  const rows = await measure(runs.rows, ladder.values, yardstick);
  const floor = Math.max(...[...runs.rows, ...runs.reference].map((run) => toleranceOf(run.problem)));
  if (vary !== "tolerance" && rows.some(({ error = Infinity }) => error < 3 * floor)) {
    warnings.push(`Errors near ${floor} or below are set by the tolerance of adaptive, so their orders mean little.`);
  }
  if (reference === "exact") {
    const rungs = runs.rows.flatMap((run, k) => {
      const result = resultOf(run);
      return result ? [{ value: ladder.values[k], result }] : [];
    });
    warnings.push(...(await plateauWarnings(vary, rungs)));
  }
  return {
    vary,
    method: problem.method.name,
    reference: yardstick.description,
    rows,
    warnings: [...new Set(warnings)],
  };
}
