/** The flags of `fgle sweep`, and which of them go together. */
import { InputError } from "../common/errors.js";
import type { PlotOptions } from "../sweep/plots.js";
import { USUAL } from "../sweep/quantities.js";

export interface SweepFlags {
  out: string;
  vary?: [key: string, values: string][];
  set?: string[];
  jobs?: number;
  factors?: boolean;
  mat?: boolean;
  plot?: string[];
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

export function checkFlags(file: string | undefined, flags: SweepFlags): void {
  const given = (...names: (keyof SweepFlags)[]): string | undefined => names.find((name) => flags[name] !== undefined);
  if (flags.out === "") throw new InputError("--out is empty, but it must name a folder.");
  const defining = given("vary", "set", "factors", "mat");
  if (file === undefined && defining) throw new InputError(`--${defining} needs the problem file.`);
  const forSlurm = given("partition", "time", "mem", "sbatch", "tasks") ?? (flags.status ? undefined : given("wait"));
  if (forSlurm && !flags.slurm) throw new InputError(`--${forSlurm} needs --slurm.`);
}

export function plotOptions({ plot, over, format }: SweepFlags): PlotOptions {
  const usual = Object.keys(USUAL).filter((name) => plot?.includes(name));
  return { quantities: plot && [...new Set([...usual, ...plot])], over: over?.split(","), format };
}
