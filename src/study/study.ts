import { InputError } from "../common/errors.js";
import { showList, showValue } from "../common/wording.js";
import type { MethodName } from "../problem/methods.js";
import { resolveProblem } from "../problem/resolve.js";
import type { Problem, ResolvedProblem } from "../problem/types.js";
import { prepareProblem } from "../solver/prepare.js";
import type { Result } from "../solver/result.js";
import { errorAgainst, finalState, observedOrder, type State } from "./compare.js";
import { forEachLimited } from "./concurrent.js";
import { LADDERS, type Ladder } from "./ladder.js";
import { jointProgress } from "./progress.js";
import { extrapolate, ROUNDING_FLOOR } from "./reference.js";
import { isRunFailure, type Runner } from "./runner.js";

export interface StudyOptions {
  /** What to refine. The default is "time". */
  vary?: "time" | "space" | "rank" | "tolerance";
  /** Numbers of steps, intervals along x, ranks or tolerances. By default, a series that leads up to the problem's own. */
  values?: readonly number[];
  /**
   * "same", the default, refines the problem's own method further, so the errors are those of the varied quantity alone.
   * "adaptive" compares with an accurate solution, so they include the step and the rank whatever is varied.
   */
  reference?: "same" | "adaptive";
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

interface Run {
  /** The value and what it counts, such as "steps = 64". */
  name: string;
  problem: ResolvedProblem;
  outcome?: Result | Error;
}

const ADAPTIVE_REFERENCE_TOLERANCE = 1e-8;

function checkOptions({ vary, values, reference }: StudyOptions): void {
  const choices = { vary: [vary, Object.keys(LADDERS)], reference: [reference, ["same", "adaptive"]] } as const;
  for (const [name, [value, known]] of Object.entries(choices)) {
    if (value === undefined || (known as readonly string[]).includes(value)) continue;
    throw new InputError(`${name} is ${showValue(value)}, but it must be ${showList(known, "or")}.`);
  }
  if (values !== undefined && !(Array.isArray(values) && values.length > 0 && values.every(Number.isFinite))) {
    throw new InputError(`values is ${showValue(values)}, but it must be a list of numbers.`);
  }
}

/** Says which run an error came from. Any other error, such as the reason of an abort, is not ours to change. */
function naming(run: string, error: unknown): unknown {
  if (error instanceof InputError || isRunFailure(error)) error.message = `In ${run}: ${error.message}`;
  return error;
}

function checkedRun(name: string, problem: ResolvedProblem): Run {
  try {
    return { name, problem: resolveProblem(problem).problem };
  } catch (error) {
    throw naming(`the run with ${name}`, error);
  }
}

/** The runs of the rows and of the reference, all checked before any starts. A run that serves both is one object. */
function planRuns(ladder: Ladder, vary: Convergence["vary"], adaptive: boolean): { rows: Run[]; reference: Run[] } {
  const name = (value: number): string => `${LADDERS[vary].unit} = ${value}`;
  const own = (value: number): Run => checkedRun(name(value), ladder.problemAt(value));
  const rows = ladder.values.map(own);
  if (!adaptive)
    return { rows, reference: ladder.reference.map((value) => rows[ladder.values.indexOf(value)] ?? own(value)) };

  const accurate = (value: number): Run => {
    const { time, ...rest } = ladder.problemAt(value);
    const tolerance = Math.min(ADAPTIVE_REFERENCE_TOLERANCE, vary === "tolerance" ? value : 1);
    const problem: ResolvedProblem = {
      ...rest,
      time: { ...time, steps: undefined },
      method: { name: "adaptive", tolerance },
    };
    return checkedRun(vary === "space" ? name(value) : `tolerance = ${tolerance}`, problem);
  };
  return { rows, reference: (vary === "space" ? ladder.reference : ladder.reference.slice(-1)).map(accurate) };
}

/** Fills in each run's outcome. `essential` goes first, since it is the longest and the study is void without it. */
async function perform(
  essential: Run,
  others: Run[],
  runner: Runner,
  onProgress: StudyOptions["onProgress"],
): Promise<void> {
  const runs = [...new Set([essential, ...others.toReversed()])];
  // Each run is taken to cost half of the one before.
  const costs = runs.map((_, k) => 2 ** -k);
  const report = jointProgress(costs, (fraction) => onProgress?.({ fraction }));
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

function resultOf({ outcome }: Run): Result | undefined {
  return outcome instanceof Error ? undefined : outcome;
}

async function referenceFrom(runs: Run[], warnings: string[]): Promise<{ state: State; description: string }> {
  const finest = runs[runs.length - 1];
  const plain = {
    state: finalState(resultOf(finest)!),
    description: `${finest.problem.method.name} with ${finest.name}`,
  };
  if (runs.length === 1) return plain;
  const [coarse, middle] = runs.map(resultOf);
  if (coarse && middle) {
    const { state, order, difference } = await extrapolate(finalState(coarse), finalState(middle), plain.state);
    if (order !== undefined)
      return { state, description: `${plain.description}, extrapolated at order ${order.toFixed(2)}` };
    if (difference < ROUNDING_FLOOR) return plain;
  }
  const names = showList(runs.map((run) => run.name));
  warnings.push(
    `The runs with ${names} do not converge, so the reference is uncertain and the errors may be far too low.`,
  );
  return plain;
}

async function measure(runs: Run[], values: number[], reference: State): Promise<ConvergenceRow[]> {
  const rows: ConvergenceRow[] = [];
  const aboveRounding = (error = 0): number | undefined => (error >= ROUNDING_FLOOR ? error : undefined);
  for (const [k, run] of runs.entries()) {
    const [value, result] = [values[k], resultOf(run)];
    if (!result) {
      rows.push({ value, failure: (run.outcome as Error).message });
      continue;
    }
    const error = await errorAgainst(finalState(result), reference);
    const refinement = Math.max(value / values[k - 1], values[k - 1] / value);
    const order = observedOrder(aboveRounding(rows[k - 1]?.error), aboveRounding(error), refinement);
    rows.push({ value, error, ...(order !== undefined && { order }), rank: result.rank, seconds: result.seconds });
  }
  return rows;
}

/** `converge`, with its solves on any runner. */
export async function runStudy(input: Problem, options: StudyOptions, runner: Runner): Promise<Convergence> {
  checkOptions(options);
  const { vary = "time", values, reference = "same", onProgress } = options;
  const { problem, warnings } = await prepareProblem(input);
  const finalOnly = { ...problem, time: { ...problem.time, snapshots: [problem.time.end] } };
  const ladder = LADDERS[vary].plan(finalOnly, values);
  const runs = planRuns(ladder, vary, reference === "adaptive");
  const essential = runs.reference[runs.reference.length - 1];
  await perform(essential, [...runs.rows, ...runs.reference], runner, onProgress);

  // Coarse runs are meant to be poor, so their warnings are no news.
  warnings.push(...(resultOf(runs.rows[runs.rows.length - 1])?.warnings ?? []));
  const { state, description } = await referenceFrom(runs.reference, warnings);
  const rows = await measure(runs.rows, ladder.values, state);
  const floor = Math.max(essential.problem.method.tolerance ?? 0, problem.method.tolerance ?? 0);
  if (vary !== "tolerance" && rows.some(({ error = Infinity }) => error < 3 * floor)) {
    warnings.push(`Errors near ${floor} or below are set by the tolerance of adaptive, so their orders mean little.`);
  }
  return { vary, method: problem.method.name, reference: description, rows, warnings: [...new Set(warnings)] };
}
