import type { Command } from "commander";
import { positiveInteger, seconds, setOption } from "./options.js";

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

export const DEFAULT_CHECKPOINT_SECONDS = 60;

export function register(program: Command): void {
  program
    .command("solve")
    .description("solve one problem and write its result")
    .argument("<file>", "the problem, in TOML or JSON")
    .option("-o, --out <file>", "the result, .npz or .mat (default: the problem's name with .npz, in this folder)")
    .addOption(setOption())
    .option("--factors", "write the low-rank factors alone, without u")
    .option("--threads <count>", "the number of threads (default: as many as pay)", positiveInteger)
    .option("--json", "print the summary as JSON")
    .option("--checkpoint <file>", "save the state there now and then, and on Ctrl-C or SIGTERM")
    .option(
      "--checkpoint-every <seconds>",
      `the time between checkpoints (default: ${DEFAULT_CHECKPOINT_SECONDS})`,
      seconds,
    )
    .option("--resume", "go on from the checkpoint, if there is one")
    .action(async (file: string, flags: SolveFlags) => (await import("./solve-action.js")).solveFile(file, flags));
}
