import { Option, type Command } from "commander";
import type { StudyOptions } from "../study/study.js";
import { setOption } from "./options.js";
import { jobsOption, numberList } from "./study-options.js";

export interface ConvergeFlags extends Omit<StudyOptions, "onProgress"> {
  set?: string[];
  jobs?: number;
  json?: boolean;
  csv?: string;
  plot?: string;
}

export function register(program: Command): void {
  program
    .command("converge")
    .description("measure errors and observed orders in time, space or rank")
    .argument("<file>", "the problem, in TOML or JSON")
    .addOption(
      new Option("--vary <what>", "what to refine").choices(["time", "space", "rank", "tolerance"]).default("time"),
    )
    .option("--values <list>", "the steps, intervals along x, ranks or tolerances, between commas", numberList)
    .addOption(
      new Option("--reference <method>", "compare with the same method, refined, or with an accurate adaptive run")
        .choices(["same", "adaptive"])
        .default("same"),
    )
    .addOption(setOption())
    .addOption(jobsOption())
    .option("--json", "print the study as JSON")
    .option("--csv <file>", "write the table there too")
    .option("--plot <file>", "draw the errors there, as .png or .svg")
    .action(async (file: string, flags: ConvergeFlags) =>
      (await import("./converge-action.js")).convergeFile(file, flags),
    );
}
