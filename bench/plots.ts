// The pictures of the docs that show times. Times are those of `solve` on one thread.
import { lineChart, type LineChart, type Series } from "../src/figures/line-chart.js";
import { savePicture } from "../src/node/picture-file.js";
import { figure } from "../src/figures/svg.js";
import { type Problem, relativeError, type Result, solve } from "../src/index.js";
import { restrict } from "../src/solver/snapshot.js";
import { benchFile } from "./command.js";
import { example, lowRankLie, packet, withAccuracy } from "./problems.js";

const SIZE = [440, 320] as const;

const run = (problem: Problem): Promise<Result> => solve(problem, { threads: 1 });
const doublings = (from: number, to: number, factor = 2): number[] =>
  from > to ? [] : [from, ...doublings(from * factor, to, factor)];

async function curve(
  label: string,
  values: number[],
  point: (value: number) => Promise<[number, number]>,
): Promise<Series> {
  const points: [number, number][] = [];
  for (const value of values) points.push(await point(value));
  console.log(
    `${label}: ${points.map((pair) => pair.map((x) => (Number.isInteger(x) ? x : x.toPrecision(3))).join(" → ")).join(", ")}`,
  );
  return { label, points };
}

async function save(name: string, chart: LineChart): Promise<void> {
  await savePicture(benchFile(name), figure([[lineChart({ ...chart, size: SIZE })]]));
  console.log(`Wrote build/bench/${name}\n`);
}

async function timeAgainstGrid(): Promise<void> {
  const timed = (label: string, largest: number, problem: (n: number) => Problem): Promise<Series> =>
    curve(label, doublings(128, largest), async (n) => [n, (await run(problem(n))).seconds]);
  await save("time-against-n.png", {
    title: "Time against the grid",
    x: { label: "N, the intervals on each axis", log: true, ticks: doublings(256, 65536, 4) },
    y: { label: "seconds", log: true },
    series: [
      await timed("full-lie, M = 64", 2048, (n) => example(2, n, { name: "full-lie" }, 64)),
      await timed("lowrank-lie, M = 64, r = 6", 65536, (n) => lowRankLie(2, n, 64, 6)),
      await timed("adaptive to 1e-6", 8192, (n) => example(2, n, { tolerance: 1e-6 })),
      await timed("adaptive in 3D, 25 steps", 8192, packet),
    ],
  });
}

async function errorAgainstTime(): Promise<void> {
  const n = 512;
  const [exact] = (await run(example(2, n, { tolerance: 1e-11 }))).snapshots;
  const measure = async (problem: Problem): Promise<[number, number]> => {
    const { seconds, snapshots } = await run(problem);
    return [seconds, await relativeError(snapshots[0], exact)];
  };
  const stepped = (method: NonNullable<Problem["method"]>, most: number): Promise<Series> =>
    curve(method.name + (method.rank ? `, r = ${method.rank}` : ""), doublings(16, most, 4), (steps) =>
      measure(example(2, n, method, steps)),
    );
  await save("error-against-time.png", {
    title: `Example 2 at N = ${n}`,
    x: { label: "seconds", log: true },
    y: { label: "relative error at T = 1", log: true },
    series: [
      await curve("adaptive", [1e-2, 1e-4, 1e-6, 1e-8, 1e-10], (tolerance) => measure(example(2, n, { tolerance }))),
      await stepped({ name: "lowrank-lie", rank: 8 }, 4096),
      await stepped({ name: "lowrank-strang", rank: 12 }, 1024),
      await stepped({ name: "full-lie" }, 1024),
      await stepped({ name: "full-strang" }, 1024),
      await stepped({ name: "lbdf2" }, 256),
    ],
  });
}

async function trueErrorAgainstTime(): Promise<void> {
  const [finest, reported] = [16384, 512];
  const exact = (await run(withAccuracy(example(2, finest, { tolerance: 1e-10 }), "auto"))).snapshots[0];
  const measure = async (n: number, accuracy: 2 | 4 | "auto", tolerance: number): Promise<[number, number]> => {
    const { seconds, snapshots } = await run(withAccuracy(example(2, n, { tolerance }), accuracy));
    const shared = Array.from({ length: n - 1 }, (_, i) => ((i + 1) * finest) / n - 1);
    return [seconds, await relativeError(snapshots[0], await restrict(exact, [shared, shared]))];
  };
  // Each grid gets about its own error as its tolerance. A run is well within that, and a tighter one would waste time.
  const differences = (accuracy: 2 | 4, errorAt: (n: number) => number): Promise<Series> =>
    curve(`differences of order ${accuracy}`, doublings(64, finest), (n) => measure(n, accuracy, errorAt(n)));
  await save("true-error-against-time.png", {
    title: "Example 2, against the equation",
    x: { label: "seconds", log: true },
    y: { label: "relative error at T = 1", log: true },
    series: [
      await differences(2, (n) => Math.max(36 / n ** 2, 0.02 / n)),
      await differences(4, (n) => Math.max(5e4 / n ** 4, 0.03 / n)),
      await curve('accuracy = "auto"', [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8], (tolerance) =>
        measure(reported, "auto", tolerance),
      ),
    ],
  });
}

export async function plots(): Promise<void> {
  await timeAgainstGrid();
  await errorAgainstTime();
  await trueErrorAgainstTime();
}
