import { existsSync } from "node:fs";
import { parse } from "node:path";
import { InputError } from "../common/errors.js";
import { checkWritable, isSameFile } from "../node/atomic.js";
import { outcomeOf, recorded, type Outcome } from "../node/outcome.js";
import { initialPath, loadProblem } from "../node/problem-file.js";
import { saveOrRescue } from "../node/rescue.js";
import { checkResultPath } from "../node/result-file.js";
import { Spool } from "../node/spool.js";
import { isLowRank } from "../problem/methods.js";
import { durationOf } from "../problem/times.js";
import type { ResolvedProblem } from "../problem/types.js";
import { checkResources } from "../solver/checks.js";
import { run, type RunOptions, type RunState } from "../solver/solve.js";
import { catchInterrupts, tidyOnInterrupt } from "./interrupts.js";
import { DEFAULTS } from "./options.js";
import { startProgress, type ProgressBar } from "./progress.js";
import { printWarnings } from "./report.js";
import { summaryJson, summaryText } from "./summary.js";

export interface SolveFlags {
  out?: string;
  set?: string[];
  factors?: boolean;
  threads?: number;
  json?: boolean;
  checkpoint?: string;
  checkpointEvery?: number;
  resume?: boolean;
}

/** Finds now whatever would waste the solve, or destroy one of its own files. */
function checkFlags(file: string, out: string, problem: ResolvedProblem, flags: SolveFlags): void {
  const { checkpoint } = flags;
  if (checkpoint === undefined && (flags.resume || flags.checkpointEvery !== undefined)) {
    throw new InputError(`${flags.resume ? "--resume" : "--checkpoint-every"} needs --checkpoint FILE.`);
  }
  if (flags.factors && !isLowRank(problem)) {
    const cause =
      problem.grid.domain.length === 1 ? "one axis has no factors" : `${problem.method.name} works on the full grid`;
    throw new InputError(`--factors needs a low-rank result, but ${cause}.`);
  }
  if (checkpoint !== undefined) checkWritable(checkpoint);
  checkResultPath(out, problem, flags);
  if ("file" in problem.initial && isSameFile(out, initialPath(file, problem.initial.file))) {
    throw new InputError(`The result would replace ${out}, which holds the initial values. Name another with --out.`);
  }
  if (checkpoint === undefined) return;
  if (isSameFile(out, checkpoint)) throw new InputError(`${out} cannot be both the result and the checkpoint.`);
  if (!flags.resume && existsSync(checkpoint)) {
    throw new InputError(`${checkpoint} exists already. Add --resume to go on from it, or delete it to start afresh.`);
  }
}

async function checkpointOptions(problem: ResolvedProblem, flags: SolveFlags, spool: Spool): Promise<RunOptions> {
  const { checkpoint: path, checkpointEvery: everySeconds = DEFAULTS.checkpointSeconds } = flags;
  if (path === undefined) return {};
  const { fingerprintOf, loadCheckpoint, saveCheckpoint } = await import("../node/checkpoint.js");
  const fingerprint = fingerprintOf(problem);
  const resume = flags.resume && existsSync(path) ? loadCheckpoint(path, fingerprint, spool) : undefined;
  const signal = catchInterrupts(() =>
    existsSync(path) ? `Interrupted. Add --resume to the same command to go on from ${path}.` : "Interrupted.",
  );
  if (flags.resume)
    console.error(
      resume
        ? `Resuming from ${path}.`
        : `There is no ${path} yet, so the run starts at t = ${problem.time.start ?? 0}.`,
    );

  // The run is worth more than its checkpoint, and the disk may have room again by the next one.
  let failing = false;
  const save = async (state: RunState): Promise<void> => {
    try {
      await saveCheckpoint(path, fingerprint, state, spool);
      failing = false;
    } catch (error) {
      if (!failing) printWarnings([`${(error as Error).message} Any earlier checkpoint is kept.`]);
      failing = true;
    }
  };
  return { resume, signal, checkpoint: { everySeconds, save } };
}

/** Prints each warning as soon as it is known, so that a long run can be stopped. A failure still has a result. */
async function solveWithBar(problem: ResolvedProblem, options: RunOptions, early: string[]): Promise<Outcome> {
  let bar: ProgressBar | undefined;
  let printed = 0;
  const onStart: RunOptions["onStart"] = async (warnings) => {
    printWarnings(warnings);
    printed = warnings.length;
    bar = await startProgress(problem.method.name);
  };
  // A late start takes digits that say nothing of the progress.
  const digits = 3 + Math.floor(Math.log10(Math.max(1, Math.abs(problem.time.start ?? 0) / durationOf(problem.time))));
  const onProgress: RunOptions["onProgress"] = ({ fraction, time, rank }) =>
    bar?.update(fraction, `t = ${time.toPrecision(digits)}${problem.grid.domain.length > 1 ? `, rank ${rank}` : ""}`);

  const outcome = await outcomeOf(run(problem, { ...options, onStart, onProgress }, early)).finally(() => bar?.stop());
  printWarnings(outcome.result.warnings.slice(printed));
  return outcome;
}

export async function solveFile(path: string, flags: SolveFlags): Promise<void> {
  const inFile = (error: unknown): never => {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`, error.key) : error;
  };
  const { problem, warnings: early } = await loadProblem(path, flags.set);
  const out = flags.out ?? `${parse(path).name}.npz`;
  await checkResources(problem).catch(inFile);
  checkFlags(path, out, problem, flags);

  const { threads, factors, checkpoint } = flags;
  let stopTidying: (() => void) | undefined;
  const onFile = (): void => void (stopTidying = tidyOnInterrupt(spool.close));
  const spool: Spool = new Spool(out, problem, checkpoint === undefined ? { onFile } : { checkpoint });
  const options = { threads, keep: spool.keep, ...(await checkpointOptions(problem, flags, spool)) };
  const outcome = await solveWithBar(problem, options, early).catch(inFile);

  // From here on, one interrupt lets the file be finished.
  if (!options.signal) catchInterrupts(() => "Interrupted.");
  stopTidying?.();
  const [file, notices] = await saveOrRescue(out, recorded(outcome), { factors, spool });
  printWarnings(notices);
  spool.close();
  if (checkpoint !== undefined) (await import("../node/checkpoint.js")).removeCheckpoint(checkpoint);

  const { result, failure } = outcome;
  const reported = { ...result, warnings: [...result.warnings, ...notices] };
  console.log(flags.json ? summaryJson(reported, file, failure) : summaryText(reported, file, failure));
  if (failure) throw failure;
}
