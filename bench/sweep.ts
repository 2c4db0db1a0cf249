// How `fgle sweep` scales with cores and with cases. Each figure is for the whole command, check and plot included.
import { rmSync } from "node:fs";
import { builtFile } from "../src/engine/host.js";
import { benchFile, medians, timeNode, withPeakMemory } from "./command.js";
import { atLeast, atMost, mebibytes, printTable, seconds, times } from "./report.js";

const TINY = ["grid.intervals=8", "time.steps=1", "time.end=0.01", "method.rank=2"].map((set) => `--set=${set}`);

/** The seconds and the memory of a map of the paper's Example 1 over both orders. */
function measure(jobs: number, counts: number[], flags: string[]): number[] {
  const out = benchFile("sweep");
  const vary = counts.map((count, axis) => `--vary=equation.orders[${axis}]=linspace(1.1,1.9,${count})`);
  const command = [builtFile("node", "cli.js"), "sweep", builtFile("..", "examples", "example1.toml")];
  rmSync(out, { recursive: true, force: true });
  try {
    return withPeakMemory((env) => timeNode([...command, ...vary, ...flags, `--jobs=${jobs}`, `--out=${out}`], env));
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

export function sweeps(repeats: number): void {
  // A PNG takes a second on one core, which a real sweep would not notice but one this short would.
  const flags = ["--factors", "--format=svg"];
  const [one, two] = medians(repeats, () => [1, 2].map((jobs) => measure(jobs, [12, 8], flags)[0]));
  const [many, few] = [100, 10].map((count) => measure(2, [100, count], TINY)[1]);
  const [speedup, growth] = [one / two, many / few];
  printTable(
    ["work", "first", "second", "ratio", "target"],
    [
      ["96 cases of Example 1: one job / two", seconds(one), seconds(two), times(speedup), atLeast(speedup, 1.8)],
      ["memory of 10,000 tiny cases / 1,000", mebibytes(many), mebibytes(few), times(growth), atMost(growth, 2)],
    ],
  );
}
