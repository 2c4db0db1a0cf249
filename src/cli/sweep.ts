import { InvalidArgumentError, Option, type Command } from "commander";
import { QUANTITIES, type Quantity } from "../study/sweep/quantities.js";
import { collect, positiveInteger, setOption } from "./options.js";
import { formatOption, jobsOption, someOf } from "./study-options.js";

export interface SweepFlags {
  out: string;
  vary?: [key: string, values: string][];
  set?: string[];
  jobs?: number;
  factors?: boolean;
  mat?: boolean;
  plot?: Quantity[];
  over?: string;
  format: "png" | "svg";
  status?: boolean;
  json?: boolean;
  slurm?: boolean;
  partition?: string;
  time?: string;
  mem?: string;
  sbatch?: string[];
  tasks?: number;
  wait?: boolean;
  printScript?: boolean;
  task?: { index: number; stride: number };
}

function variation(text: string, earlier: [string, string][] = []): [string, string][] {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Write a key and its values, as in equation.gamma=0,0.5,1.");
  return [...earlier, [text.slice(0, equals), text.slice(equals + 1)]];
}

function task(text: string): SweepFlags["task"] {
  const [index, stride] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(index < stride)) throw new InvalidArgumentError("The script must run as a job array: submit it with sbatch.");
  return { index, stride };
}

export function register(program: Command): void {
  const quantities = Object.keys(QUANTITIES) as Quantity[];
  program
    .command("sweep")
    .description("solve every combination of some values, here or on a Slurm cluster")
    .argument("[file]", "the problem, in TOML or JSON; without it, the sweep that the folder holds")
    .requiredOption("-o, --out <folder>", "where the results, summary.csv and the plots go")
    .option("--vary <key=values>", "values between commas, or a range first:step:last; may be repeated", variation)
    .addOption(setOption())
    .addOption(jobsOption())
    .option("--factors", "write the low-rank factors alone, without u")
    .option("--mat", "write .mat files, not .npz")
    .option("--plot <quantities>", `some of ${quantities.join(", ")} (default: norm)`, someOf(quantities))
    .option("--over <keys>", "one or two varied keys for the axes of the plot (default: the first two)")
    .addOption(formatOption())
    .option("--status", "solve nothing: report how far the sweep is, and write its summary and plots")
    .option("--json", "print the report as JSON")
    .optionsGroup("Slurm:")
    .addOption(new Option("--slurm", "submit the missing cases as a job array; --jobs is then the cores of a task"))
    .option("--partition <name>", "as for sbatch")
    .option("--time <limit>", "as for sbatch, for each task")
    .option("--mem <size>", "as for sbatch, for each task")
    .option("--sbatch <option>", "any other option, as in --sbatch=--account=lab; may be repeated", collect)
    .option("--tasks <count>", "the most tasks in the array (default: 1000, or the cluster's limit)", positiveInteger)
    .option("--wait", "wait until the tasks have ended")
    .addOption(
      new Option("--print-script", "print the batch script, and submit nothing")
        .implies({ slurm: true })
        .conflicts(["wait", "status", "json"]),
    )
    .addOption(new Option("--task <index/stride>").argParser(task).hideHelp())
    .action(async (file: string | undefined, flags: SweepFlags) =>
      (await import("./sweep-action.js")).sweepFile(file, flags),
    );
}
