/** The commands and their options. The work of each is in a file of its name, which loads only when it runs. */
import { Command, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { USUAL } from "../sweep/quantities.js";
import type { ConvergeFlags } from "./converge.js";
import type { InitFlags } from "./init.js";
import {
  collect,
  DEFAULTS,
  finiteNumber,
  formatOption,
  jobsOption,
  nameList,
  numberList,
  PICTURES,
  portNumber,
  positiveInteger,
  seconds,
  setOption,
  someOf,
  task,
  variation,
} from "./options.js";
import type { PaperFlags } from "./paper.js";
import type { PlotFlags } from "./plot.js";
import type { SolveFlags } from "./solve.js";
import type { SweepFlags } from "./sweep-flags.js";

export const program = new Command("fgle")
  .description("Solves the space-fractional complex Ginzburg-Landau equation.")
  .version(manifest.version)
  .showHelpAfterError("Add --help to see the options.")
  .exitOverride();

program
  .command("solve")
  .description("solve one problem and write its result")
  .argument("<file>", "the problem, in TOML or JSON")
  .option("-o, --out <file>", "the result, .npz or .mat (default: the problem's name with .npz, in this folder)")
  .addOption(setOption())
  .option("--factors", "write the low-rank factors alone, without u")
  .option("--threads <count>", "the number of threads (default: as many as pay)", positiveInteger)
  .option("--json", "print the summary as JSON")
  .option("--checkpoint <file>", "save the state there now and then, and on Ctrl-C, SIGTERM or SIGUSR1")
  .option(
    "--checkpoint-every <seconds>",
    `the time between checkpoints (default: ${DEFAULTS.checkpointSeconds})`,
    seconds,
  )
  .option("--resume", "go on from the checkpoint, if there is one")
  .action(async (file: string, flags: SolveFlags) => (await import("./solve.js")).solveFile(file, flags));

program
  .command("init")
  .description("write a commented problem file to start from")
  .argument("[example]", `the example to write (default: ${DEFAULTS.example}, as problem.toml)`)
  .option("-o, --out <file>", "the file to write, or - for standard output (default: the example's name)")
  .option("--force", "replace the file if it exists")
  .option("--list", "list the examples")
  .action(async (example: string | undefined, flags: InitFlags) =>
    (await import("./init.js")).writeExample(example, flags),
  );

program
  .command("plot")
  .description("draw pictures and an animation of a result")
  .argument("<result>", "a result of fgle solve, .npz or .mat")
  .option("-o, --out <folder>", "where to write the pictures (default: beside the result)")
  .option("--only <pictures>", `some of ${PICTURES.join(", ")} (default: all that apply)`, someOf(PICTURES))
  .addOption(formatOption())
  .option("--time <t>", "show the snapshot nearest to this time (default: the last)", finiteNumber)
  .option("--slice <x,y,z>", "in 3D, the point that the slices pass through", numberList)
  .option("--series <names>", "some of norm, peak, energy and the names under observe (default: all)", nameList)
  .action(async (file: string, flags: PlotFlags) => (await import("./plot.js")).plotFile(file, flags));

program
  .command("web")
  .description("serve the interactive page, to this machine only")
  .option("--port <number>", `the port, or 0 for any (default: ${DEFAULTS.port}, or any if that is taken)`, portNumber)
  .action(async ({ port }: { port?: number }) => (await import("./web.js")).servePage(port));

program
  .command("converge")
  .description("measure errors and observed orders in time, space, rank or tolerance")
  .argument("<file>", "the problem, in TOML or JSON")
  .addOption(
    new Option("--vary <what>", "what to refine (default: time, or tolerance if grid.accuracy is auto)").choices([
      "time",
      "space",
      "rank",
      "tolerance",
    ]),
  )
  .option("--values <list>", "the steps, intervals along x, ranks or tolerances, between commas", numberList)
  .addOption(
    new Option(
      "--reference <method>",
      "compare with the formula in exact, the same method refined, an accurate adaptive run, or the equation's own solution " +
        "(default: exact if given, auto if grid.accuracy is auto, or same)",
    ).choices(["exact", "same", "adaptive", "auto"]),
  )
  .addOption(setOption())
  .addOption(jobsOption())
  .option("--json", "print the study as JSON")
  .option("--csv <file>", "write the table there too")
  .option("--plot <file>", "draw the errors there, as .png or .svg")
  .action(async (file: string, flags: ConvergeFlags) => (await import("./converge.js")).convergeFile(file, flags));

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
  .option(
    "--plot <quantities>",
    `some of ${Object.keys(USUAL).join(", ")} and, if the problem records them, nodes, peak, energy, exact_error and the names under observe (default: norm)`,
    nameList,
  )
  .option("--over <keys>", "one or two varied keys for the axes of the plot (default: the first two)")
  .addOption(formatOption())
  .option("--status", "solve nothing: report how far the sweep is, and write its summary and plots")
  .option("--json", "print the report as JSON")
  .optionsGroup("Slurm:")
  .addOption(
    new Option(
      "--slurm",
      "submit the missing cases as a job array, over the options of the last time; --jobs is the cores of a task",
    ),
  )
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
  .action(async (file: string | undefined, flags: SweepFlags) => (await import("./sweep.js")).sweepFile(file, flags));

program
  .command("paper")
  .description("reproduce the tables and figures of Zhao, Ostermann and Gu (by default, all of them)")
  .option("--table <1..4>", "a table; may be repeated", someOf(["1", "2", "3", "4"]))
  .option("--figures", "Figures 1 to 3")
  .option("--timing", "compare low rank, full rank and LBDF2 by time and error")
  .addOption(
    new Option(
      "--reference <recipe>",
      "extrapolated full-rank Strang, or the paper's 10000 steps of LBDF2, which are slow",
    )
      .choices(["strang", "lbdf2"])
      .default("strang"),
  )
  .option("-o, --out <folder>", "where to write the files and cache the references", "fgle-paper")
  .addOption(formatOption())
  .addOption(jobsOption())
  .action(async (flags: PaperFlags) => (await import("./paper.js")).reproducePaper(flags));
