import { availableParallelism } from "node:os";
import { InputError } from "../common/errors.js";
import { showValue } from "../common/wording.js";
import { isTable } from "../problem/keys.js";
import type { Problem } from "../problem/types.js";
import type { SweepResult } from "./outcome.js";

export interface SweepOptions {
  /** The folder for the results. If it holds part of this sweep, only the missing cases are solved. */
  out: string;
  /** Each key, such as `"equation.gamma"`, with a list of values, or with text as for `--vary`, such as `"0:0.1:1"`. */
  vary?: Readonly<Record<string, ArrayLike<unknown> | string>>;
  /** Cases to solve at once. The default is one for each core. */
  jobs?: number;
  /** Leave `u` out of low-rank results. */
  factors?: boolean;
  /** Write .mat files, not .npz. */
  mat?: boolean;
  /** `quantities` are columns of the summary. By default, a PNG of the norm over the first two keys that have several values. */
  plot?: { quantities?: readonly string[]; over?: readonly string[]; format?: "png" | "svg" };
  /** `fraction` goes from 0 to 1. `finished` includes the cases of earlier runs. */
  onProgress?: (progress: { fraction: number; finished: number; total: number }) => void;
  /** Aborting rejects with the signal's reason. Finished cases are kept. */
  signal?: AbortSignal;
}

function checkOptions({ out, vary = {}, jobs = 1, plot = {}, ...rest }: SweepOptions): void {
  const isLists = [plot?.quantities, plot?.over].every((list) => list === undefined || Array.isArray(list));
  const rules: [string, unknown, boolean, string][] = [
    ["out", out, typeof out === "string" && out !== "", "the path of a folder"],
    ["vary", vary, isTable(vary), "a table of keys, each with its values"],
    ["jobs", jobs, Number.isSafeInteger(jobs) && jobs >= 1, "a whole number, 1 or more"],
    ["plot", plot, isTable(plot) && isLists, "a table whose quantities and over are lists"],
    ["plot.format", plot?.format, [undefined, "png", "svg"].includes(plot?.format), '"png" or "svg"'],
  ];
  for (const [name, value, holds, rule] of rules) {
    if (!holds) throw new InputError(`${name} is ${showValue(value)}, but it must be ${rule}.`);
  }
  const unknown = Object.keys(rest).find((name) => !["factors", "mat", "onProgress", "signal"].includes(name));
  if (unknown) throw new InputError(`${showValue(unknown)} is not an option of sweep.`);
}

/**
 * Solves every combination of the varied values on a pool of processes, and writes a result for each, `summary.csv`
 * and a plot. Rejects with an `InputError`, before anything is solved, if any case is bad input. A case that fails
 * later does not reject: look at its `status`.
 * @param problem A problem, or the path of a problem file.
 */
export async function sweep(problem: Problem | string, options: SweepOptions): Promise<SweepResult> {
  checkOptions({ ...options });
  const { out, vary = {}, jobs = availableParallelism(), factors, mat, plot = {}, onProgress, signal } = options;
  // The pool and the solver are not loaded for programs that only read and write files.
  const [{ draftSweep, checkSweep }, { plotAxes, plottedColumns }, { checkSweepRoom, localMemory }, { runLocally }] =
    await Promise.all([import("./prepare.js"), import("./plots.js"), import("./room.js"), import("./local.js")]);
  const draft = await draftSweep(problem, {
    vary: Object.entries(vary),
    format: mat ? "mat" : "npz",
    factors: !!factors,
  });
  plotAxes(draft.cases.definition.vary, plot);
  const checked = (await checkSweep(draft, out, { signal })).sweep;
  plottedColumns(checked.manifest, plot);
  const warnings = checkSweepRoom(checked, jobs, localMemory());
  const result = await runLocally(checked, { jobs, onProgress, signal }, plot);
  return { ...result, warnings: [...warnings, ...result.warnings] };
}
