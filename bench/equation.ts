// Errors against the equation itself: a tolerance about it, beside differences on a grid.
import { gridValues, type Problem, type Snapshot, solve } from "../src/index.js";
import { loadResult } from "../src/node.js";
import { medians, RESULT_FILE, timeSolve } from "./command.js";
import { example, withAccuracy } from "./problems.js";
import { numpyVersion, runPython } from "./python.js";
import { atLeast, printTable, seconds, times } from "./report.js";

const N = 512;
/** The baseline prints every 16th value. */
const STRIDE = 16;

const auto = (tolerance: number): Problem => withAccuracy(example(2, N, { tolerance }), "auto");

async function sampleOf(snapshot: Snapshot): Promise<Float64Array> {
  const indices = Array.from({ length: N / STRIDE }, (_, k) => k * STRIDE);
  return (await gridValues(snapshot, [indices, indices])).data;
}

export async function aboutTheEquation(repeats: number): Promise<void> {
  if (!numpyVersion()) return;
  const exact = await sampleOf((await solve(auto(1e-9))).snapshots[0]);
  const errorOf = (sample: ArrayLike<number>): string =>
    (Math.hypot(...exact.map((value, k) => value - sample[k])) / Math.hypot(...exact)).toExponential(1);

  let sample: number[] = [];
  const [ours, theirs] = medians(repeats, () => {
    const run = runPython<{ seconds: number; sample: number[] }>("opponent.py", ["lawson-rk4", 2, N, 90]);
    sample = run.sample;
    return [timeSolve(auto(1e-6)), run.seconds];
  });
  const ourError = errorOf(await sampleOf((await loadResult(RESULT_FILE)).snapshots[0]));
  console.log("Errors are against auto at 1e-9, at every 16th point.\n");
  printTable(
    ["Example 2, N = 512", "time", "true error", "ratio", "target"],
    [
      ["auto to 1e-6, whole process", seconds(ours), ourError, times(theirs / ours), atLeast(theirs / ours, 10)],
      ["lawson-rk4 in NumPy, 90 steps", seconds(theirs), errorOf(sample), "", ""],
    ],
  );
}
