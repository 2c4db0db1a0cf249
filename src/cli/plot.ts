import type { Command } from "commander";
import { finiteNumber, formatOption, numberList, someOf } from "./study-options.js";

export const PICTURES = ["modulus", "phase", "singular-values", "history", "animation"] as const;

export interface PlotFlags {
  out?: string;
  only?: (typeof PICTURES)[number][];
  format: "png" | "svg";
  time?: number;
  slice?: number[];
}

export function register(program: Command): void {
  program
    .command("plot")
    .description("draw pictures and an animation of a result")
    .argument("<result>", "a result of fgle solve, .npz or .mat")
    .option("-o, --out <folder>", "where to write the pictures (default: beside the result)")
    .option("--only <pictures>", `some of ${PICTURES.join(", ")} (default: all that apply)`, someOf(PICTURES))
    .addOption(formatOption())
    .option("--time <t>", "show the snapshot nearest to this time (default: the last)", finiteNumber)
    .option("--slice <x,y,z>", "in 3D, the point that the slices pass through", numberList)
    .action(async (file: string, flags: PlotFlags) => (await import("./plot-action.js")).plotFile(file, flags));
}
