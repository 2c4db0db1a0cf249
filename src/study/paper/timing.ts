import { lineChart, type Series } from "../../figures/line-chart.js";
import { figure } from "../../figures/svg.js";
import type { Problem } from "../../problem/types.js";
import { errorAgainst, finalState } from "../compare.js";
import { exponential, fixed, toCsv, toLatex, toText, type Column } from "../table.js";
import { paperProblem, showOrders } from "./cells.js";
import type { Context } from "./context.js";
import { referenceFor } from "./reference.js";
import type { Formats } from "./report.js";

export interface Timing {
  N: number;
  method: string;
  rank?: number;
  seconds: number;
  /** Against the reference on the same grid. */
  error: number;
}

const CASE = { example: 2, orders: [1.5, 1.5] } as const;
const STEPS = 256;
const METHODS = [
  ...[2, 4, 8, 16].map((rank) => ({ name: "lowrank-lie", rank }) as const),
  { name: "full-lie", rank: undefined },
  { name: "lbdf2", rank: undefined },
] satisfies Problem["method"][];
/** A run is repeated, up to this many times, while its repeats have taken under a second. The least time counts. */
const MOST_REPEATS = 5;

const TITLE = `Example ${CASE.example}, orders ${showOrders(CASE.orders)}, M = ${STEPS}, on one thread`;

/** Times one solve at a time, so that none competes with another for the cache or a core. */
export async function measureTimings(context: Context, sizes = [64, 128, 256, 512]): Promise<Timing[]> {
  const timings: Timing[] = [];
  for (const N of sizes) {
    const setting = { ...CASE, N };
    const report = (note: string): void =>
      context.onProgress?.(timings.length / (sizes.length * METHODS.length), `N = ${N}, ${note}`);
    report("reference");
    const reference = await referenceFor(setting, context);
    for (const method of METHODS) {
      report(method.name);
      const problem = paperProblem(setting, STEPS, method);
      const result = await context.runner.solve(problem);
      const times = [result.seconds];
      while (times.length < MOST_REPEATS && times.reduce((sum, time) => sum + time) < 1) {
        times.push((await context.runner.solve(problem)).seconds);
      }
      const error = await errorAgainst(finalState(result), reference);
      timings.push({ N, method: method.name, rank: method.rank, seconds: Math.min(...times), error });
    }
  }
  return timings;
}

const sizesOf = (timings: Timing[]): number[] => [...new Set(timings.map((timing) => timing.N))];

export function formatTimings(timings: Timing[], reference: string): Formats {
  const full = (N: number): Timing => timings.find((timing) => timing.N === N && timing.method === "full-lie")!;
  const columns: Column<Timing>[] = [
    { name: "N", latex: "$N$", value: (timing) => timing.N },
    { name: "method", value: (timing) => timing.method },
    { name: "rank", value: (timing) => timing.rank },
    { name: "seconds", value: (timing) => timing.seconds, format: fixed(3) },
    {
      name: "speedup",
      heading: "full-lie / this",
      value: ({ N, seconds }) => full(N).seconds / seconds,
      format: fixed(1),
    },
    { name: "error", value: (timing) => timing.error, format: exponential },
  ];
  const groups = sizesOf(timings).map((N) => timings.filter((timing) => timing.N === N));
  const caption = `${TITLE}. The times are from this run; the paper prints none. Reference: ${reference}.`;
  return {
    txt: `Timing. ${caption}\n\n${toText(columns, groups)}`,
    csv: toCsv(columns, timings),
    tex: toLatex(columns, groups, caption),
  };
}

export function timingFigure(timings: Timing[]): string {
  const sizes = sizesOf(timings);
  const finest = timings.filter((timing) => timing.N === sizes[sizes.length - 1]);
  const series = (points: (timing: Timing) => Series["points"]): Series[] =>
    finest.map((timing) => ({ label: timing.rank ? `rank ${timing.rank}` : timing.method, points: points(timing) }));
  const alike = (one: Timing): Timing[] =>
    timings.filter(({ method, rank }) => method === one.method && rank === one.rank);
  const [seconds, size] = [{ label: "seconds", log: true }, [320, 280] as const];
  const growth = lineChart({
    title: "Time against the grid",
    x: { label: "N", log: true, ticks: sizes },
    y: seconds,
    series: series((timing) => alike(timing).map(({ N, seconds }) => [N, seconds])).map(({ points }) => ({ points })),
    size,
  });
  const cost = lineChart({
    title: `Error against time at N = ${finest[0].N}`,
    x: seconds,
    y: { label: "relative error", log: true },
    series: series(({ seconds, error }) => [[seconds, error]]),
    size,
  });
  return figure([[growth, cost]], TITLE);
}
