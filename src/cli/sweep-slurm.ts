/** `fgle sweep --slurm`: the submission. */
import { realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { makeFolder } from "../node/folder.js";
import { SlurmError } from "../slurm/command.js";
import { limitsReached, pendingNotice } from "../slurm/diagnosis.js";
import { checkOptions, coreWarnings, defaultClusters, keptOptions, taskMemory, valueOf } from "../slurm/options.js";
import { activeJobs, cancelCommand, jobName, knownTasks, queueOf } from "../slurm/queue.js";
import { batchScript, shellWord, tasksOf, type JobArray } from "../slurm/script.js";
import { lastSubmission, LOG_FOLDER, rememberSubmission, type Submission } from "../slurm/submission.js";
import { arrayLimit, DEFAULT_TASKS, submit } from "../slurm/submit.js";
import { inFolder } from "../sweep/prepare.js";
import { checkSweepRoom, localMemory, type CheckedSweep, type MemoryLimit } from "../sweep/room.js";
import { missingCases, type Sweep } from "../sweep/run.js";
import { printWarnings } from "./report.js";
import type { SweepFlags } from "./sweep-flags.js";
import { reportStatus } from "./sweep-status.js";

const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? "" : "s"}`;

/** As `--name=value`, those of the named values that are given. */
function asOptions<T>(values: T, ...names: (keyof T & string)[]): string[] {
  return names.flatMap((name) => (values[name] === undefined ? [] : `--${name}=${values[name]}`));
}

/** The flags, over those of the last submission. An empty value drops an option. Also lists what was kept. */
function requestOf(flags: SweepFlags): { request: Submission; kept: string[] } {
  const last = lastSubmission(flags.out) ?? { options: [] };
  const named = [...asOptions(flags, "partition", "time", "mem"), ...(flags.sbatch ?? [])];
  const fromEnvironment = asOptions({ clusters: defaultClusters() }, "clusters");
  const given = [...keptOptions(fromEnvironment, named), ...named];
  const kept = keptOptions(last.options, given);
  checkOptions([...kept, ...given], resolve(flags.out));
  const options = [...kept, ...given].filter((option) => !/^[^=]*=$/.test(option));
  const { jobs = last.jobs, tasks = last.tasks } = flags;
  return {
    request: { options, jobs, tasks, clusters: valueOf(options, "--clusters") },
    kept: [...kept, ...asOptions(last, ...(["jobs", "tasks"] as const).filter((name) => flags[name] === undefined))],
  };
}

function memoryLimit({ options, jobs = 1 }: Submission): MemoryLimit {
  const asked = taskMemory(options, jobs);
  if (!asked) return localMemory("Ask for a node that has more with --mem, or use fewer intervals.");
  return {
    bytes: asked.bytes,
    source: `${asked.setting} gives a task`,
    advice: "Give a larger --mem, or use fewer intervals.",
  };
}

async function taskLimit({ tasks = DEFAULT_TASKS, clusters }: Submission): Promise<number> {
  const limit = await arrayLimit(clusters).catch((error: unknown) => {
    if (!(error instanceof SlurmError)) throw error;
    printWarnings([`Slurm cannot be asked for its MaxArraySize here, so the script has up to ${tasks} tasks.`]);
    return tasks;
  });
  if (limit === 0) throw new SlurmError("This cluster has no job arrays. Run the sweep in one job, without --slurm.");
  return Math.min(tasks, limit);
}

function jobArray(sweep: Sweep, flags: SweepFlags, { options, jobs: cores = 1 }: Submission, limit: number): JobArray {
  const folder = realpathSync(sweep.folder);
  const command = [process.execPath, realpathSync(process.argv[1]), "sweep", `--out=${folder}`, `--jobs=${cores}`];
  makeFolder(join(folder, LOG_FOLDER));
  return {
    name: jobName(folder),
    folder,
    stride: Math.min(limit, Math.ceil(sweep.cases.count / cores)),
    missing: missingCases(sweep),
    cores,
    options,
    command: [...command, ...asOptions(flags, "plot", "over", "format")],
  };
}

function sayKept(kept: string[]): void {
  if (kept.length > 0) console.error(`Kept from the last submission: ${kept.map(shellWord).join(" ")}`);
}

async function printScript(array: JobArray, request: Submission, kept: string[]): Promise<void> {
  if (array.missing.length === 0) return console.error("No case is missing, so there is no script.");
  await rememberSubmission(array.folder, request);
  sayKept(kept);
  process.stdout.write(batchScript(array));
}

/** Says what it did. Returns the job that has the missing cases, if there are any, and the warnings of sbatch. */
async function submitOnce(
  array: JobArray,
  request: Submission,
  kept: string[],
): Promise<{ job?: string; warnings: string[] }> {
  const { folder, missing } = array;
  const tasks = await queueOf(folder);
  const [active] = activeJobs(tasks);
  if (active) {
    console.error(`Job ${active} is still at work on this sweep, so nothing was submitted.`);
    return { job: active, warnings: [] };
  }
  if (missing.length === 0) return { warnings: [] };

  for (const { text } of limitsReached(folder, tasks)) console.error(`Last time, ${text}.`);
  sayKept(kept);
  const { job, cluster, warnings } = await submit(array);
  printWarnings(warnings);
  const size = `${counted(missing.length, "case")} in ${counted(tasksOf(array).length, "task")}`;
  console.error(`Submitted job ${job}${cluster ? ` to ${cluster}` : ""}: ${size}.`);
  await rememberSubmission(folder, { ...request, clusters: cluster ?? request.clusters });
  return { job, warnings };
}

export async function sweepOnSlurm(sweep: CheckedSweep, flags: SweepFlags, said: string[]): Promise<void> {
  const { folder } = sweep;
  const { request, kept } = requestOf(flags);
  const jobs = request.jobs ?? 1;
  const early = [...coreWarnings(request.options, jobs), ...checkSweepRoom(sweep, jobs, memoryLimit(request))];
  printWarnings(early);
  const limit = await taskLimit(request);
  const array = (): JobArray => jobArray(sweep, flags, request, limit);
  if (flags.printScript) return inFolder(sweep, () => printScript(array(), request, kept));

  const { job, warnings } = await inFolder(sweep, () => submitOnce(array(), request, kept));
  if (flags.wait || job === undefined) return reportStatus(flags, said);
  const report = { cases: sweep.cases.count, slurm: { job }, warnings: [...said, ...early, ...warnings] };
  console.log(flags.json ? JSON.stringify(report) : job);
  console.error(
    pendingNotice(folder, (await knownTasks(folder)).tasks) ?? `To stop the job, run ${cancelCommand(folder, job)}.`,
  );
  console.error("Add --status to the same command to see how far it is, or --wait to wait for it.");
}
