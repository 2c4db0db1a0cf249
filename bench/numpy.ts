// fgle against the NumPy baseline, in turn and on one thread each.
import { gridValues, type Problem } from "../src/index.js";
import { loadResult } from "../src/node.js";
import { medians, RESULT_FILE, timeSolve } from "./command.js";
import { example, lowRankLie, packet } from "./problems.js";
import { LONG_SECONDS, numpyVersion, runPython } from "./python.js";
import { atLeast, printTable, seconds, times } from "./report.js";

const STRIDE = 16;

interface Race {
  work: string;
  problem: Problem;
  /** The baseline's method, example, N, M and rank. */
  opponent: [method: string, example: number, n: number, steps: number, rank?: number];
  target: number;
  /** The relative difference that the two answers may have. */
  agreement?: number;
  /** Time the baseline over these step counts and scale, and compare its answer at the second with this problem's. */
  scaled?: { few: [number, number]; problem?: Problem };
}

/** Example 2 at rank 8 amplifies rounding: noise of 1e-15 in its start moves the baseline's own answer by 1e-7. */
const SENSITIVITY = 1e-5;

// prettier-ignore
const RACES: Race[] = [
  { work: "Example 1, N = 512, M = 1000, r = 5", problem: lowRankLie(1, 512, 1000, 5), opponent: ["lowrank-lie", 1, 512, 1000, 5], target: 6, agreement: 1e-8 },
  { work: "Example 1, N = 512, M = 2000, r = 5", problem: lowRankLie(1, 512, 2000, 5), opponent: ["lowrank-lie", 1, 512, 2000, 5], target: 15, agreement: 1e-8 },
  { work: "Example 1, N = 512, M = 2000, r = 5", problem: lowRankLie(1, 512, 2000, 5), opponent: ["lowrank-lie-factored", 1, 512, 2000, 5], target: 2.5, agreement: 1e-8 },
  { work: "Example 2, N = 512, M = 2000, r = 8", problem: lowRankLie(2, 512, 2000, 8), opponent: ["lowrank-lie-factored", 2, 512, 2000, 8], target: 1.5, agreement: SENSITIVITY },
  { work: "full-lie, N = 512, M = 100", problem: example(1, 512, { name: "full-lie" }, 100), opponent: ["full-lie", 1, 512, 100], target: 1, agreement: 1e-9 },
  { work: "full-lie, N = 2048, M = 8", problem: example(1, 2048, { name: "full-lie" }, 8), opponent: ["full-lie", 1, 2048, 8], target: 3, agreement: 1e-9 },
  { work: "Example 2 to 1e-6, N = 512", problem: example(2, 512, { tolerance: 1e-6 }), opponent: ["lawson-rk4", 2, 512, 90], target: 25, agreement: 2e-6 },
  { work: "Example 2 to 1e-6, N = 2048", problem: example(2, 2048, { tolerance: 1e-6 }), opponent: ["lawson-rk4", 2, 2048, 90], target: 100,
    scaled: { few: [1, 2] } },
  { work: "3D packet, N = 256, 25 steps", problem: packet(256), opponent: ["full-strang", 3, 256, 25], target: 50, agreement: 2e-6,
    scaled: { few: [1, 4], problem: packet(256, 4) } },
];

function runBaseline(opponent: Race["opponent"], steps = opponent[3]): { seconds: number; sample: number[] } {
  return runPython("opponent.py", opponent.with(3, steps));
}

/** The relative difference between the baseline's sample and the result that fgle wrote last. */
async function difference(sample: number[]): Promise<number> {
  const { coordinates, snapshots } = await loadResult(RESULT_FILE);
  const indices = coordinates.map((points) => [...points.keys()].filter((k) => k % STRIDE === 0));
  const { data } = await gridValues(snapshots.at(-1)!, indices);
  return Math.hypot(...sample.map((value, k) => value - data[k])) / Math.hypot(...sample);
}

async function race({ work, problem, opponent, target, agreement, scaled }: Race, repeats: number): Promise<string[]> {
  // The baseline writes no file, and in 3D the grid values would take longer to write than to find.
  const flags = ["--threads=1", ...(opponent[1] === 3 ? ["--factors"] : [])];
  const counts: number[] = scaled?.few ?? [opponent[3]];
  let runs: ReturnType<typeof runBaseline>[] = [];
  const [ours, theirs] = medians(repeats, () => {
    const ours = timeSolve(problem, flags);
    const long = runs.reduce((sum, run) => sum + run.seconds, 0) > LONG_SECONDS;
    if (!long) runs = counts.map((steps) => runBaseline(opponent, steps));
    const perStep = scaled ? (runs[1].seconds - runs[0].seconds) / (counts[1] - counts[0]) : 0;
    return [ours, runs[0].seconds + (opponent[3] - counts[0]) * perStep];
  });
  let apart = "not compared";
  if (agreement !== undefined) {
    if (scaled?.problem) timeSolve(scaled.problem, flags);
    const found = await difference(runs.at(-1)!.sample);
    if (!(found <= agreement)) throw new Error(`${work}: the answers differ by ${found}.`);
    apart = found.toExponential(0);
  }
  const ratio = theirs / ours;
  const name = opponent[0] + (scaled ? ", scaled" : "");
  return [work, name, seconds(ours), seconds(theirs), times(ratio), atLeast(ratio, target), apart];
}

export async function againstNumpy(repeats: number): Promise<void> {
  const version = numpyVersion();
  if (!version) return;
  console.log(`NumPy ${version}, timed without Python's start-up, and once only if over ${LONG_SECONDS} s.`);
  console.log('"scaled": its set-up and a few steps were timed, and the steps scaled to the full count.\n');
  const rows: string[][] = [];
  for (const each of RACES) {
    console.error(`  ${each.work}, against ${each.opponent[0]} …`);
    rows.push(await race(each, repeats));
  }
  printTable(["work", "baseline", "fgle", "NumPy", "ratio", "target", "answers differ by"], rows);
}
