// fgle timed as a whole process: start-up, set-up, the solve and writing the result.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { builtFile } from "../src/engine/host.js";
import type { Problem } from "../src/index.js";
import { median } from "./report.js";

/** A file in build/bench. */
export function benchFile(name: string): string {
  mkdirSync(builtFile("bench"), { recursive: true });
  return builtFile("bench", name);
}

export const RESULT_FILE = benchFile("result.npz");

/** The seconds of one Node process. Extra certificates would add the same time to each, and flatter the ratios. */
export function timeNode(args: string[], extra: NodeJS.ProcessEnv = {}): number {
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...extra };
  const began = performance.now();
  execFileSync(process.execPath, args, { env, stdio: "pipe" });
  return (performance.now() - began) / 1000;
}

export function timeSolve(
  problem: Problem,
  flags = ["--threads=1"],
  env?: NodeJS.ProcessEnv,
  command = builtFile("node", "cli.js"),
): number {
  const file = benchFile("problem.json");
  writeFileSync(file, JSON.stringify(problem));
  return timeNode([command, "solve", file, `--out=${RESULT_FILE}`, ...flags], env);
}

/** Gives `run` the environment in which to start processes. Returns its seconds, and the sum of their peak memory. */
export function withPeakMemory(run: (env: NodeJS.ProcessEnv) => number): [seconds: number, bytes: number] {
  const peaks = benchFile("peaks");
  rmSync(peaks, { force: true });
  const seconds = run({ NODE_OPTIONS: `--import=${new URL("peak-memory.js", import.meta.url)}`, FGLE_PEAKS: peaks });
  const lines = readFileSync(peaks, "utf8").trim().split("\n");
  return [seconds, lines.reduce((sum, line) => sum + Number(line), 0)];
}

/** Calls `round` this many times, and gives the median of each figure that it returns. */
export function medians(repeats: number, round: () => number[]): number[] {
  const rounds = Array.from({ length: repeats }, round);
  return rounds[0].map((_, k) => median(rounds.map((figures) => figures[k])));
}
