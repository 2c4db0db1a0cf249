// fgle against native code on problems of high rank, in turn and on one thread each.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Problem } from "../src/index.js";
import { benchFile, medians, RESULT_FILE, timeSolve } from "./command.js";
import { collision, scroll, spiral } from "./problems.js";
import { hasScipy, LONG_SECONDS, runPython } from "./python.js";
import { atLeast, printTable, seconds, times } from "./report.js";

const TOLERANCE = 1e-6;

interface Race {
  name: string;
  problem: Problem;
  /** The initial values in C++. XMDS2 runs only the problems that have them. */
  initial?: string;
}

interface Opponent {
  name: "ARK45" | "RK4" | "Krogstad";
  label: string;
  /** Its tolerance or its count of steps, on a scale where each level is about 2% more work. */
  setting(level: number): number;
  target?: number;
}

const RACES: Race[] = [
  { name: "spiral", problem: spiral(), initial: "(i*x + y) * exp(-0.03*(x*x + y*y))" },
  {
    name: "collision",
    problem: collision(),
    initial: "2*exp(-((x+4)*(x+4) + (y-1)*(y-1))/4 + 1.5*i*x) + 2*exp(-((x-4)*(x-4) + (y+1)*(y+1))/4 - 1.5*i*x)",
  },
  { name: "scroll", problem: scroll() },
];

const stepsAt = (level: number): number => Math.round(200 * 1.02 ** level);
const toleranceAt = (level: number): number => Number((1e-5 / 1.1 ** level).toPrecision(3));
/** On either scale, a level divides the error by about this. */
const GAIN_OF_A_LEVEL = 1.09;
/** Rounding keeps an opponent from some errors, so the search ends here. */
const HIGHEST_LEVEL = 100;

const OPPONENTS: Opponent[] = [
  { name: "ARK45", label: "XMDS2's ARK45, tolerance", setting: toleranceAt, target: 2 },
  { name: "Krogstad", label: "Krogstad in SciPy, steps", setting: stepsAt, target: 3 },
  { name: "RK4", label: "XMDS2's RK4, steps", setting: stepsAt },
];

/** Where all that is found about a race is kept for the next time. */
function folderOf(race: Race): string {
  const text = JSON.stringify(race);
  const folder = benchFile(`${race.name}-${createHash("sha256").update(text).digest("hex").slice(0, 8)}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "race.json"), text);
  return folder;
}

const measure = (folder: string, task: string, argument: unknown): { error: number; seconds: number } =>
  runPython("native.py", [folder, task, argument]);

function errorAt(folder: string, { name }: Opponent, setting: number): number {
  const file = join(folder, `${name}-${setting}.json`);
  if (!existsSync(file)) writeFileSync(file, JSON.stringify(measure(folder, name, setting).error));
  return JSON.parse(readFileSync(file, "utf8"));
}

/** The setting that reaches this error, while the level below it does not. */
function cheapestSetting(folder: string, opponent: Opponent, error: number): number {
  let [missed, reached, level] = [-Infinity, HIGHEST_LEVEL, 0];
  while (reached - missed > 1) {
    const excess = errorAt(folder, opponent, opponent.setting(level)) / error;
    if (excess > 1) missed = level;
    else reached = level;
    const guess = level + Math.ceil(Math.log(excess) / Math.log(GAIN_OF_A_LEVEL));
    level = Math.min(Math.max(guess, missed + 1), reached - 1);
  }
  return opponent.setting(reached);
}

/** The rows at the tolerance, and those at fgle's own error. */
function race(each: Race, opponents: Opponent[], repeats: number): string[][][] {
  const folder = folderOf(each);
  const problem = { ...each.problem, method: { tolerance: TOLERANCE } };
  timeSolve(problem);
  const { error } = measure(folder, "error", RESULT_FILE);
  if (error > TOLERANCE) throw new Error(`${each.name}: fgle's error is ${error}, above its tolerance.`);

  return [TOLERANCE, error].map((goal) =>
    opponents.map((opponent) => {
      console.error(`  ${each.name}, against ${opponent.name} at ${goal.toExponential(1)} …`);
      const setting = cheapestSetting(folder, opponent, goal);
      const reached = errorAt(folder, opponent, setting);
      let latest = 0;
      const [ours, theirs] = medians(repeats, () => {
        const ours = timeSolve(problem);
        if (latest <= LONG_SECONDS) latest = measure(folder, opponent.name, setting).seconds;
        return [ours, latest];
      });
      const ratio = theirs / ours;
      return [
        each.name,
        `${opponent.label} ${Number.isInteger(setting) ? setting : setting.toExponential()}`,
        seconds(ours),
        error.toExponential(1),
        seconds(theirs),
        reached.toExponential(1),
        times(ratio),
        opponent.target && goal === TOLERANCE ? atLeast(ratio, opponent.target) : "",
      ];
    }),
  );
}

export function againstNative(repeats: number): void {
  if (!hasScipy()) return;
  const hasXmds = !spawnSync("xmds2", ["--help"]).error;
  if (!hasXmds) console.log("Skipped XMDS2. On Debian, install xmds2, libfftw3-dev and libhdf5-dev.\n");
  const tables = RACES.map((each) => {
    const opponents = OPPONENTS.filter(({ name }) => name === "Krogstad" || (hasXmds && each.initial));
    return race(each, opponents, repeats);
  });
  const titles = [
    "fgle is asked for 1e-6. Each opponent does the least work, to 2%, that gives a true error of 1e-6.",
    "The same runs of fgle, with each opponent brought to the true error that fgle has, or as near as rounding allows.",
  ];
  titles.forEach((title, k) => {
    console.log(`${title}\n`);
    printTable(
      ["work", "opponent", "fgle", "its error", "opponent", "its error", "ratio", "target"],
      tables.flatMap((rows) => rows[k]),
    );
  });
}
