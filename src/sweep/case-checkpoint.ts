/** A case that is stopped or killed goes on from a checkpoint, which lies beside its result until that is written. */
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../common/errors.js";
import { fingerprintOf, loadCheckpoint, saveCheckpoint, type Fingerprint } from "../node/checkpoint.js";
import type { LoadedProblem } from "../node/problem-file.js";
import { snapshotsBeside } from "../node/result-room.js";
import type { Spool } from "../node/spool.js";
import type { Result, SolveOptions } from "../solver/result.js";
import { run, type RunOptions, type RunState } from "../solver/solve.js";
import { caseFile, CASES_FOLDER, type CaseFiles } from "./records.js";

const CHECKPOINT_SECONDS = 60;

/** What became of a case's checkpoints. It goes into the record, so that the result is that of an unbroken run. */
export interface History {
  resumed: boolean;
  warnings: string[];
}

export const checkpointOf = ({ folder, number }: Omit<CaseFiles, "format">): string =>
  join(folder, caseFile(number, "checkpoint"));

/** A checkpoint that cannot be written or used costs only time. */
export async function runWithCheckpoints(
  { problem, warnings, files }: LoadedProblem & { files: CaseFiles },
  solveOptions: SolveOptions,
  history: History,
  spool: Spool,
): Promise<Result> {
  const path = checkpointOf(files);
  let known: Fingerprint | undefined;
  const fingerprint = (): Fingerprint => (known ??= fingerprintOf(problem));
  const save = (state: RunState): Promise<void> =>
    saveCheckpoint(path, fingerprint(), state, spool).catch(({ message }: Error) => {
      if (!history.warnings.includes(message)) history.warnings.push(message);
    });
  const options: RunOptions = {
    ...solveOptions,
    keep: spool.keep,
    checkpoint: { everySeconds: CHECKPOINT_SECONDS, save },
  };

  if (existsSync(path)) {
    try {
      const onStart = async (): Promise<void> => void (history.resumed = true);
      return await run(problem, { ...options, resume: loadCheckpoint(path, fingerprint(), spool), onStart }, warnings);
    } catch (error) {
      if (history.resumed || !(error instanceof InputError)) throw error;
      spool.close();
      history.warnings.push(
        "Its checkpoint was damaged or of another version, so the case began again from the start.",
      );
    }
  }
  return run(problem, options, warnings);
}

export function removeCheckpoint(files: CaseFiles): void {
  const path = checkpointOf(files);
  for (const file of [path, snapshotsBeside(path)]) rmSync(file, { force: true });
}

/** For a sweep that is finished. A kill just after a result was written leaves its checkpoint. */
export function removeAllCheckpoints(folder: string): void {
  for (const name of readdirSync(join(folder, CASES_FOLDER))) {
    if (/^\d+\.checkpoint(\.snapshots)?$/.test(name)) rmSync(join(folder, CASES_FOLDER, name), { force: true });
  }
}
