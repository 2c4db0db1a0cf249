import { Option, type Command } from "commander";
import { formatOption, jobsOption, someOf } from "./study-options.js";

export interface PaperFlags {
  table?: string[];
  figures?: boolean;
  timing?: boolean;
  reference: "strang" | "lbdf2";
  out: string;
  format: "png" | "svg";
  jobs?: number;
}

export function register(program: Command): void {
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
    .action(async (flags: PaperFlags) => (await import("./paper-action.js")).reproducePaper(flags));
}
