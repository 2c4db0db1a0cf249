// What snapshots and samples cost, and a film that is larger than the memory that it takes.
import { rmSync, statSync } from "node:fs";
import { showBytes } from "../src/common/wording.js";
import type { Problem } from "../src/index.js";
import { medians, RESULT_FILE, timeSolve, withPeakMemory } from "./command.js";
import { example, spiral } from "./problems.js";
import { numpyVersion, runPython } from "./python.js";
import { atMost, mebibytes, printTable, seconds, times } from "./report.js";

const COUNT = 400;
const TARGET = 3;
/** The exit status of the command. */
const SOLVE_FAILED = 3;
const METHOD = { tolerance: 1e-6 };

/** The seconds and the size of the file. Replacing an older one would add the time that the disk takes to settle. */
function timeAfresh(problem: Problem, env?: NodeJS.ProcessEnv): [number, number] {
  rmSync(RESULT_FILE, { force: true });
  return [timeSolve(problem, undefined, env), statSync(RESULT_FILE).size];
}

function cost(problem: Problem, key: string, repeats: number): string[] {
  try {
    const [many, bytes, one] = medians(repeats, () => [
      ...timeAfresh({ ...problem, time: { ...problem.time, [key]: COUNT } }),
      ...timeAfresh(problem),
    ]);
    return [showBytes(bytes), seconds(many), seconds(one), times(many / one), atMost(many / one, TARGET)];
  } catch (error) {
    if ((error as { status?: number }).status !== SOLVE_FAILED) throw error;
    return ["", "the solve failed", "", "", atMost(Infinity, TARGET)];
  }
}

function costs(repeats: number): void {
  const problems = { "Example 2, N = 512": example(2, 512, METHOD), spiral: { ...spiral(), method: METHOD } };
  const rows = Object.entries(problems).flatMap(([work, problem]) =>
    ["snapshots", "samples"].map((key) => {
      console.error(`  ${work}, ${COUNT} ${key} …`);
      return [work, `${COUNT} ${key}`, ...cost(problem, key, repeats)];
    }),
  );
  printTable(["to 1e-6", "outputs", "file", "time", "one snapshot", "ratio", "target"], rows);
}

function film(): void {
  const { grid, time, ...rest } = spiral();
  const problem: Problem = {
    ...rest,
    grid: { ...grid, intervals: 512 },
    time: { ...time, steps: 999, snapshots: 999 },
    method: { name: "full-strang" },
  };
  const [taken, memory] = withPeakMemory((env) => timeAfresh(problem, env)[0]);
  let opened = "not tried";
  if (numpyVersion()) {
    const { shape, mismatch } = runPython<{ shape: number[]; mismatch: number }>("film.py", [RESULT_FILE]);
    if (!(mismatch < 1e-12)) throw new Error(`The norms of u differ from those in the file by ${mismatch}.`);
    opened = shape.join(" × ");
  }
  const row = ["1000 snapshots of full-strang on 512²", showBytes(statSync(RESULT_FILE).size), seconds(taken)];
  printTable(
    ["work", "file", "time", "peak memory", "target", "u in NumPy"],
    [[...row, mebibytes(memory), atMost(memory, 2 ** 30, mebibytes), opened]],
  );
}

export function outputs(repeats: number): void {
  try {
    costs(repeats);
    film();
  } finally {
    rmSync(RESULT_FILE, { force: true });
  }
}
