// The fixed-rank methods at higher ranks, on the problem of `fgle paper --timing`.
import { type Problem, relativeError, type Snapshot } from "../src/index.js";
import { loadResult } from "../src/node.js";
import { medians, RESULT_FILE, timeSolve } from "./command.js";
import { example } from "./problems.js";
import { firstRelease } from "./release.js";
import { atLeast, atMost, printTable, seconds, times } from "./report.js";

const RANKS = [8, 12, 16, 20, 24, 32];
const METHODS = ["lowrank-lie", "lowrank-strang"] as const;
const TARGET_RANK = 16;

const timed = (method: Problem["method"]): Problem => example(2, 512, method, 256);
const lastResult = async (): Promise<Snapshot> => (await loadResult(RESULT_FILE)).snapshots.at(-1)!;
const exponential = (value: number): string => value.toExponential(0);

function againstRank(repeats: number): void {
  const problems = RANKS.flatMap((rank) => METHODS.map((name) => timed({ name, rank })));
  const all = medians(repeats, () => problems.map((problem) => timeSolve(problem)));
  const rows = RANKS.map((rank, k) => [
    String(rank),
    ...METHODS.flatMap((_, m) => [seconds(all[METHODS.length * k + m]), times(all[METHODS.length * k + m] / all[m])]),
  ]);
  printTable(["rank", ...METHODS.flatMap((name) => [name, `over rank ${RANKS[0]}`])], rows);
}

function againstFullGrid(repeats: number, release: string): void {
  const full = timed({ name: "full-lie" });
  const [ours, released, current] = medians(repeats, () => [
    timeSolve(timed({ name: "lowrank-lie", rank: TARGET_RANK })),
    timeSolve(full, undefined, {}, release),
    timeSolve(full),
  ]);
  const row = (opponent: string, theirs: number, target = ""): string[] => [
    opponent,
    seconds(ours),
    seconds(theirs),
    times(theirs / ours),
    target,
  ];
  printTable(
    [`lowrank-lie at rank ${TARGET_RANK} against`, "ours", "theirs", "ratio", "target"],
    [row("full-lie of the first release", released, atLeast(released / ours, 1)), row("full-lie", current)],
  );
}

/** The release sums over the whole grid. What the last bit of the start does to its answer shows what rounding allows. */
async function sameNumbers(release: string): Promise<void> {
  const rows: string[][] = [];
  for (const rank of [12, TARGET_RANK]) {
    const problem = timed({ name: "lowrank-lie", rank });
    const time = timeSolve(problem, undefined, {}, release);
    const released = await lastResult();
    const { expression } = problem.initial as { expression: string };
    timeSolve({ ...problem, initial: `(1 + 2^-52) * (${expression})` }, undefined, {}, release);
    const rounding = await relativeError(await lastResult(), released);
    timeSolve(problem);
    const apart = await relativeError(await lastResult(), released);
    const target = atMost(apart, Math.max(1e-10, 10 * rounding), exponential);
    rows.push([String(rank), seconds(time), exponential(apart), exponential(rounding), target]);
  }
  const headings = ["rank", "its time", "ours differs by", "a bit of its start moves it by", "target"];
  console.log("lowrank-lie of the first release. The target is 1e-10, or ten times what that bit does.\n");
  printTable(headings, rows);
}

export async function rank(repeats: number): Promise<void> {
  console.log("Example 2, N = 512, M = 256, with the default substeps.\n");
  againstRank(repeats);
  const release = firstRelease();
  if (!release) return console.log("Skipped the first release: it needs the git history, and npm's registry.\n");
  againstFullGrid(repeats, release);
  await sameNumbers(release);
}
