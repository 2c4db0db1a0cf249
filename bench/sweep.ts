/** How `fgle sweep` scales with cores and with cases. Each figure is for the whole command, check and plot included. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export interface SweepFigures {
  /** One sweep of `cases` solves. `speedup` should be 1.8 or more. */
  jobs: { cases: number; oneJobSeconds: number; twoJobsSeconds: number; speedup: number };
  /** Sweeps of 1,000 and of 10,000 tiny cases, on two jobs. `ratio` should be 2 or less. */
  memory: { thousand: Measured; tenThousand: Measured; ratio: number };
}

interface Measured {
  cases: number;
  seconds: number;
  /** The sum of the peak resident memory of the command and of each worker. */
  peakBytes: number;
}

const url = (path: string): URL => new URL(path, import.meta.url);
const COMMAND = ["../build/node/cli.js", "../examples/example1.toml"].map((path) => fileURLToPath(url(path)));

/** Throws unless every case is solved. */
function measure(jobs: number, flags: string[]): Measured {
  const folder = mkdtempSync(join(tmpdir(), "fgle-bench-"));
  const [[cli, problem], peaks] = [COMMAND, join(folder, "peaks")];
  const env = { ...process.env, NODE_OPTIONS: `--import=${url("peak-memory.js")}`, FGLE_PEAKS: peaks };
  const args = [cli, "sweep", problem, ...flags, `--jobs=${jobs}`, `--out=${join(folder, "out")}`, "--json"];
  try {
    const began = performance.now();
    const report = execFileSync(process.execPath, args, { env, encoding: "utf8", stdio: "pipe" });
    const seconds = (performance.now() - began) / 1000;
    const bytes = readFileSync(peaks, "utf8").trim().split("\n").map(Number);
    if (bytes.length !== jobs + 1) throw new Error(`${bytes.length} of ${jobs + 1} processes gave their memory.`);
    return { cases: JSON.parse(report).cases, seconds, peakBytes: bytes.reduce((a, b) => a + b) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The paper's Example 1 over both orders. */
function orderMap(across: number, up: number, ...flags: string[]): string[] {
  return [...[across, up].map((count, axis) => `--vary=equation.orders[${axis}]=linspace(1.1,1.9,${count})`), ...flags];
}

export async function measureSweeps(): Promise<SweepFigures> {
  const [one, two] = [1, 2].map((jobs) => measure(jobs, orderMap(8, 6, "--factors")));
  const tiny = ["grid.intervals=8", "time.steps=1", "time.end=0.01", "method.rank=2"].map((set) => `--set=${set}`);
  const [thousand, tenThousand] = [10, 100].map((up) => measure(2, orderMap(100, up, ...tiny)));
  return {
    jobs: {
      cases: one.cases,
      oneJobSeconds: one.seconds,
      twoJobsSeconds: two.seconds,
      speedup: one.seconds / two.seconds,
    },
    memory: { thousand, tenThousand, ratio: tenThousand.peakBytes / thousand.peakBytes },
  };
}
