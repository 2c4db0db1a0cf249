import { existsSync } from "node:fs";
import { parse } from "node:path";
import { checkWritable, isSameFile, removeWithLeftovers } from "../node/atomic.js";
import { initialPath, loadProblem } from "../node/problem-file.js";
import { checkResultPath, saveResult } from "../node/result-file.js";
import { InputError } from "../problem/errors.js";
import { METHODS } from "../problem/methods.js";
import type { ResolvedProblem } from "../problem/types.js";
import { SolveError, type Result } from "../solver/result.js";
import { run, type RunOptions } from "../solver/solve.js";
import { catchInterrupts } from "./interrupts.js";
import { startProgress } from "./progress.js";
import { printWarnings } from "./report.js";
import { DEFAULT_CHECKPOINT_SECONDS, type SolveFlags } from "./solve.js";
import { summaryJson, summaryText } from "./summary.js";

/** Finds now whatever would waste the solve, or destroy one of its own files. */
function checkFlags(file: string, out: string, problem: ResolvedProblem, flags: SolveFlags): void {
  const { checkpoint } = flags;
  if (checkpoint === undefined && (flags.resume || flags.checkpointEvery !== undefined)) {
    throw new InputError(`${flags.resume ? "--resume" : "--checkpoint-every"} needs --checkpoint FILE.`);
  }
  if (flags.factors && METHODS[problem.method.name].rank === "full") {
    throw new InputError(`--factors needs a low-rank result, but ${problem.method.name} works on the full grid.`);
  }
  checkResultPath(out, problem);
  if ("file" in problem.initial && isSameFile(out, initialPath(file, problem.initial.file))) {
    throw new InputError(`The result would replace ${out}, which holds the initial values. Name another with --out.`);
  }
  if (checkpoint === undefined) return;
  checkWritable(checkpoint);
  if (isSameFile(out, checkpoint)) throw new InputError(`${out} cannot be both the result and the checkpoint.`);
  if (!flags.resume && existsSync(checkpoint)) {
    throw new InputError(`${checkpoint} exists already. Add --resume to go on from it, or delete it to start afresh.`);
  }
}

async function checkpointOptions(problem: ResolvedProblem, flags: SolveFlags): Promise<RunOptions> {
  const { checkpoint: path, checkpointEvery: everySeconds = DEFAULT_CHECKPOINT_SECONDS } = flags;
  if (path === undefined) return {};
  const { fingerprintOf, loadCheckpoint, saveCheckpoint } = await import("../node/checkpoint.js");
  const fingerprint = fingerprintOf(problem);
  const resume = flags.resume && existsSync(path) ? loadCheckpoint(path, fingerprint) : undefined;
  const signal = catchInterrupts(() =>
    existsSync(path) ? `Interrupted. Add --resume to the same command to go on from ${path}.` : "Interrupted.",
  );
  if (flags.resume)
    console.error(resume ? `Resuming from ${path}.` : `There is no ${path} yet, so the run starts at t = 0.`);
  return { resume, signal, checkpoint: { everySeconds, save: (state) => saveCheckpoint(path, fingerprint, state) } };
}

/** A failed computation still has a result. */
async function solveWithBar(
  problem: ResolvedProblem,
  options: RunOptions,
): Promise<{ result: Result; failure?: SolveError }> {
  const bar = await startProgress(problem.method.name);
  try {
    const onProgress: RunOptions["onProgress"] = ({ fraction, time, rank }) =>
      bar.update(fraction, `t = ${time.toPrecision(3)}, rank ${rank}`);
    return { result: await run(problem, { ...options, onProgress }) };
  } catch (error) {
    if (error instanceof SolveError) return { result: error.result, failure: error };
    throw error;
  } finally {
    bar.stop();
  }
}

/** The ranks of `adaptive`, and so whether a .mat file can hold them, are known only after the solve. */
async function saveSomewhere(
  out: string,
  result: Result,
  { factors }: SolveFlags,
): Promise<{ file: string; notices: string[] }> {
  try {
    return { file: out, notices: await saveResult(out, result, { factors }) };
  } catch (error) {
    const file = `${out}.npz`;
    if (!(error instanceof InputError) || !/\.mat$/i.test(out) || existsSync(file)) throw error;
    return {
      file,
      notices: [`${error.message} The result is in ${file}.`, ...(await saveResult(file, result, { factors }))],
    };
  }
}

export async function solveFile(path: string, flags: SolveFlags): Promise<void> {
  const { problem, warnings: early } = await loadProblem(path, flags.set);
  const out = flags.out ?? `${parse(path).name}.npz`;
  checkFlags(path, out, problem, flags);
  printWarnings(early);

  const options = { threads: flags.threads, ...(await checkpointOptions(problem, flags)) };
  const { result, failure } = await solveWithBar(problem, options).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`, error.key) : error;
  });
  printWarnings(result.warnings);

  // From here on, one interrupt lets the file be finished.
  if (!options.signal) catchInterrupts(() => "Interrupted.");
  const warnings = [...early, ...result.warnings];
  const recorded = failure ? [...warnings, `The run failed: ${failure.message}`] : warnings;
  const { file, notices } = await saveSomewhere(out, { ...result, warnings: recorded }, flags);
  printWarnings(notices);
  if (flags.checkpoint !== undefined) removeWithLeftovers(flags.checkpoint);

  const reported = { ...result, warnings: [...warnings, ...notices] };
  console.log(flags.json ? summaryJson(reported, file, failure) : summaryText(reported, file, failure));
  if (failure) throw failure;
}
