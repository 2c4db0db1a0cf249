import { availableParallelism } from "node:os";
import { Cases } from "../sweep/cases.js";
import { runLocally } from "../sweep/local.js";
import { readManifest } from "../sweep/manifest.js";
import { plotAxes, plottedColumns } from "../sweep/plots.js";
import { checkSweep, draftSweep, type Draft } from "../sweep/prepare.js";
import { checkSweepRoom, localMemory, type CheckedSweep } from "../sweep/room.js";
import { catchInterrupts } from "./interrupts.js";
import { startProgress } from "./progress.js";
import { printWarnings } from "./report.js";
import { checkFlags, plotOptions, type SweepFlags } from "./sweep-flags.js";
import { reportSweep } from "./sweep-report.js";
import { sweepOnSlurm } from "./sweep-slurm.js";
import { reportStatus } from "./sweep-status.js";
import { runTask } from "./sweep-task.js";

function draftOf(file: string | undefined, { out, vary = [], set, mat, factors = false }: SweepFlags): Promise<Draft> {
  if (file !== undefined) return draftSweep(file, { vary, set, format: mat ? "mat" : "npz", factors });
  return Promise.resolve({ cases: new Cases(readManifest(out)) });
}

async function sweepHere(sweep: CheckedSweep, flags: SweepFlags, said: string[]): Promise<void> {
  printWarnings(checkSweepRoom(sweep, flags.jobs ?? availableParallelism(), localMemory()));
  const signal = catchInterrupts(() => "Interrupted. The same command goes on from here.");
  const bar = await startProgress("Solving");
  const onProgress = process.stderr.isTTY
    ? ({ fraction, finished, total }: Record<string, number>) => bar.update(fraction, `${finished} of ${total} cases`)
    : undefined;
  const result = await runLocally(sweep, { jobs: flags.jobs, onProgress, signal }, plotOptions(flags)).finally(
    bar.stop,
  );
  process.exitCode = reportSweep(result, sweep.manifest, flags, { said });
}

export async function sweepFile(file: string | undefined, flags: SweepFlags): Promise<void> {
  checkFlags(file, flags);
  if (flags.task) return runTask(flags.task, flags);
  const draft = await draftOf(file, flags);
  const { definition } = draft.cases;
  plotAxes(definition.vary, plotOptions(flags));
  if (file === undefined) plottedColumns(definition, plotOptions(flags));
  // The status needs no array file, so it can be had wherever the folder is.
  if (flags.status && file === undefined) return reportStatus(flags);

  const bar = await startProgress("Checking");
  const { sweep, warnings } = await checkSweep(draft, flags.out, { onProgress: bar.update }).finally(bar.stop);
  if (file !== undefined) plottedColumns(definition, plotOptions(flags));
  if (flags.status) return reportStatus(flags);
  const said = warnings.lines();
  printWarnings(said);
  return flags.slurm ? sweepOnSlurm(sweep, flags, said) : sweepHere(sweep, flags, said);
}
