/** What a worker does with one case. It writes the files itself, so results never pass between processes. */
import { join } from "node:path";
import { InputError } from "../common/errors.js";
import { outcomeOf, recorded, type Outcome } from "../node/outcome.js";
import type { LoadedProblem } from "../node/problem-file.js";
import { writeResultFile } from "../node/result-file.js";
import { Spool } from "../node/spool.js";
import type { Result } from "../solver/result.js";
import { checkpointOf, removeCheckpoint, runWithCheckpoints, type History } from "./case-checkpoint.js";
import { caseFile, writeRecord, type CaseFiles, type CaseRecord } from "./records.js";

export interface CaseOrder extends LoadedProblem {
  files: CaseFiles;
  factors: boolean;
}

/** Those of the series and of the error against `exact` that reach the final time. */
function finalValues({ problem, series, snapshots }: Result): Partial<CaseRecord> {
  const last = snapshots.at(-1);
  const exactError = last?.time === problem.time.end ? last.error : undefined;
  if (series?.t.at(-1) !== problem.time.end) return { exactError };
  const observed = Object.keys(problem.observe ?? {}).map((name) => [name, series[name].at(-1)]);
  const observe = observed.length > 0 ? Object.fromEntries(observed) : undefined;
  return { peak: series.peak.at(-1), energy: series.energy.at(-1), exactError, observe };
}

function recordOf({ result, failure }: Outcome): CaseRecord {
  const { norm, rank, errorEstimate, steps, nodes, seconds } = result;
  const status = failure?.reason ?? "ok";
  // The state before a blow-up belongs to an earlier time. Its norm would mislead in a column of final ones.
  const arrived = status === "ok" || status === "tolerance";
  return {
    status,
    ...(arrived && { norm, rank, errorEstimate, steps, nodes, ...finalValues(result) }),
    seconds,
    error: failure?.message,
  };
}

const resultOf = ({ folder, number, format }: CaseFiles): string => join(folder, caseFile(number, format));

/** Writes the same file as `fgle solve`. */
async function save({ files, factors }: CaseOrder, outcome: Outcome, history: History, spool: Spool): Promise<void> {
  // The time of the last part alone would mislead beside that of whole cases.
  const record = { ...recordOf(outcome), ...(history.resumed && { seconds: undefined }) };
  const onComplete = (bytes: number, notices: string[]): void =>
    writeRecord(files, { ...record, warnings: [...outcome.result.warnings, ...history.warnings, ...notices], bytes });
  await writeResultFile(resultOf(files), recorded(outcome), { factors, spool, onComplete });
  removeCheckpoint(files);
}

/** SIGTERM still ends the process, but only after `work` has seen the abort and saved its state. */
async function stoppedBySigterm<T>(stop: AbortController, work: () => Promise<T>): Promise<T> {
  let isDue = false;
  const onSignal = (): void => {
    isDue = true;
    stop.abort();
  };
  process.on("SIGTERM", onSignal);
  try {
    return await work();
  } finally {
    process.off("SIGTERM", onSignal);
    if (isDue) process.kill(process.pid, "SIGTERM");
  }
}

/**
 * Records whatever goes wrong with the case itself. It rejects only if the folder cannot be written.
 * @param stop Aborting it leaves the case missing, with a checkpoint.
 */
export async function solveCase(
  order: CaseOrder,
  stop: AbortController,
  report?: (fraction: number) => void,
): Promise<void> {
  const { files } = order;
  const history: History = { resumed: false, warnings: [] };
  const options = { threads: 1, onProgress: report && (({ fraction }: { fraction: number }) => report(fraction)) };
  const spool = new Spool(resultOf(files), order.problem, { checkpoint: checkpointOf(files) });
  const outcome = await stoppedBySigterm(stop, () =>
    outcomeOf(runWithCheckpoints(order, { ...options, signal: stop.signal }, history, spool)).catch(
      (error: Error) => error,
    ),
  );
  try {
    if (stop.signal.aborted && outcome === stop.signal.reason) return;
    if (!(outcome instanceof Error)) await save(order, outcome, history, spool);
    else writeRecord(files, { status: outcome instanceof InputError ? "invalid" : "crashed", error: outcome.message });
  } catch (error) {
    // The ranks of `adaptive`, and so whether a .mat file can hold them, are known only now.
    if (!(error instanceof InputError)) throw error;
    writeRecord(files, { status: "invalid", error: error.message });
  } finally {
    spool.close();
  }
}
