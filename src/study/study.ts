import { InputError } from "../common/errors.js";
import { showList, showValue } from "../common/wording.js";
import { showIntervals } from "../problem/array-fit.js";
import { isAuto } from "../problem/auto.js";
import { storedValues } from "../problem/initial.js";
import type { MethodName } from "../problem/methods.js";
import type { Problem, ResolvedProblem } from "../problem/types.js";
import { prepareProblem } from "../solver/prepare.js";
import { studiedProblem } from "./auto-problem.js";
import { autoYardstick, checkAutoReference } from "./auto-reference.js";
import { errorAgainst, finalState, observedOrder } from "./compare.js";
import { LADDERS, type Varied } from "./ladder.js";
import { plateauWarnings } from "./plateau.js";
import { jointProgress } from "./progress.js";
import { referenceFrom, ROUNDING_FLOOR, type Yardstick } from "./reference.js";
import type { Runner } from "./runner.js";
import {
  perform,
  planRuns,
  type ReferenceKind,
  REFERENCES,
  resultOf,
  type Run,
  type Runs,
  toleranceOf,
} from "./runs.js";

export interface StudyOptions {
  /** What to refine. The default is "time", or "tolerance" for a problem with `grid.accuracy = "auto"`. */
  vary?: "time" | "space" | "rank" | "tolerance";
  /** Numbers of steps, intervals along x, ranks or tolerances. By default, a series that leads up to the problem's own. */
  values?: readonly number[];
  /**
   * "exact" compares with the problem's formula, and is the default if it has one. The errors include the grid's.
   * "same", the default otherwise, refines the problem's own method further, so the errors are those of the varied quantity alone.
   * "adaptive" compares with an accurate solution, so they include the step and the rank whatever is varied.
   * "auto" compares with the solution of the equation itself, so they include the grid too. It is the default in place of
   * "same" for a problem with `grid.accuracy = "auto"`.
   */
  reference?: "exact" | "same" | "adaptive" | "auto";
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
  /** With `grid.accuracy = "auto"`: the nodes along each axis. */
  nodes?: number[];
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

function chosenReference(problem: ResolvedProblem, vary: Varied, asked?: ReferenceKind): ReferenceKind {
  const kind = asked ?? (problem.exact !== undefined ? "exact" : isAuto(problem) ? "auto" : "same");
  if (kind === "exact" && problem.exact === undefined) {
    throw new InputError(
      'reference is "exact", but the problem has no formula in exact. Give one, or use same, adaptive or auto.',
    );
  }
  if (kind === "auto") checkAutoReference(pared(problem));
  // For rows that find their nodes, a tighter run of the same method is just that.
  return kind !== "exact" && isAuto(problem) && vary === "tolerance" ? "auto" : kind;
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
    const { rank, nodes, seconds } = result;
    // With one axis, the rank of a run that finds its nodes would only be the size of the grid where it is compared.
    const sizes = { ...(nodes?.length !== 1 && { rank }), ...(nodes && { nodes }) };
    rows.push({ value, error, ...(order !== undefined && { order }), ...sizes, seconds });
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
  const { vary = isAuto(problem) ? "tolerance" : "time", onProgress } = options;
  const reference = chosenReference(problem, vary, options.reference);
  const ladder = LADDERS[vary].plan(studiedProblem(pared(problem), vary, warnings), options.values);
  const runs = await planRuns(ladder, vary, reference);
  const report = jointProgress([1, Number(reference === "auto")], (fraction) => onProgress?.({ fraction }));
  const progressOf = (part: number): ((fraction: number) => void) | undefined =>
    onProgress && ((fraction) => report(part, fraction));
  await perform(runs, runner, progressOf(0));

  if (vary === "space" && storedValues(problem.initial)) {
    const intervals = showIntervals(problem.grid.intervals);
    warnings.push(
      `initial is an array for grid.intervals = ${intervals}, so the other grids start from its interpolant.`,
    );
  }
  warnings.push(...solverWarnings(runs));
  const yardstick = await (reference === "auto"
    ? autoYardstick(runs.rows, runner, warnings, progressOf(1))
    : yardstickFrom(runs, warnings));
  const rows = await measure(runs.rows, ladder.values, yardstick);
  const floor = Math.max(...[...runs.rows, ...runs.reference].map((run) => toleranceOf(run.problem)));
  if (vary !== "tolerance" && rows.some(({ error = Infinity }) => error < 3 * floor)) {
    warnings.push(`Errors near ${floor} or below are set by the tolerance of adaptive, so their orders mean little.`);
  }
  if (reference === "exact" || reference === "auto") {
    const rungs = runs.rows.flatMap((run, k) => {
      const result = resultOf(run);
      return result ? [{ value: ladder.values[k], result, error: rows[k].error! }] : [];
    });
    warnings.push(...(await plateauWarnings(vary, rungs, reference)));
  }
  return {
    vary,
    method: problem.method.name,
    reference: yardstick.description,
    rows,
    warnings: [...new Set(warnings)],
  };
}
