/** What a worker does with one case. It writes the files itself, so results never pass between processes. */
import { join } from "node:path";
import { InputError } from "../common/errors.js";
import { writeResult } from "../formats/result-write.js";
import { writeAtomically } from "../node/atomic.js";
import type { LoadedProblem } from "../node/problem-file.js";
import { SolveError, type Result } from "../solver/result.js";
import { removeCheckpoint, runWithCheckpoints, type History } from "./case-checkpoint.js";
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

function recordOf(result: Result, failure?: SolveError): CaseRecord {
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

/** Writes the same file as `fgle solve`. */
async function save({ files, factors }: CaseOrder, outcome: Result | SolveError, history: History): Promise<void> {
  const [result, failure] = outcome instanceof SolveError ? [outcome.result, outcome] : [outcome];
  const warnings = failure ? [...result.warnings, `The run failed: ${failure.message}`] : result.warnings;
  // The time of the last part alone would mislead beside that of whole cases.
  const record = { ...recordOf(result, failure), ...(history.resumed && { seconds: undefined }) };
  await writeAtomically(join(files.folder, caseFile(files.number, files.format)), async (sink) => {
    let bytes = 0;
    const measuring: typeof sink = (piece, position) => {
      bytes = Math.max(bytes, position + piece.length);
      return sink(piece, position);
    };
    const notices = await writeResult({ ...result, warnings }, files.format, measuring, { factors });
    writeRecord(files, { ...record, warnings: [...result.warnings, ...history.warnings, ...notices], bytes });
  });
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
  const outcome = await stoppedBySigterm(stop, () =>
    runWithCheckpoints(order, { ...options, signal: stop.signal }, history).catch((error: Error) => error),
  );
  if (stop.signal.aborted && outcome === stop.signal.reason) return;
  try {
    if (outcome instanceof SolveError || !(outcome instanceof Error)) await save(order, outcome, history);
    else writeRecord(files, { status: outcome instanceof InputError ? "invalid" : "crashed", error: outcome.message });
  } catch (error) {
    // The ranks of `adaptive`, and so whether a .mat file can hold them, are known only now.
    if (!(error instanceof InputError)) throw error;
    writeRecord(files, { status: "invalid", error: error.message });
  }
}
