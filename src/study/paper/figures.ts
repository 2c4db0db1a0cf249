import { modulusPanel } from "../../figures/fields.js";
import { lineChart, type Series } from "../../figures/line-chart.js";
import { peakOf, planesOf } from "../../figures/plane.js";
import { numericalRank, spectraOf, spectrumPanel } from "../../figures/spectra.js";
import { figure, type Panel } from "../../figures/svg.js";
import { typeset } from "../../figures/ticks.js";
import type { Result } from "../../solver/result.js";
import { finalState } from "../compare.js";
import { forEachLimited } from "../concurrent.js";
import { jointProgress } from "../progress.js";
import { paperProblem, showOrders, type Setting } from "./cells.js";
import type { Context } from "./context.js";

const STEPS = 200;
/** The paper does not say what counts towards its numerical rank, so several thresholds are drawn. */
const THRESHOLDS = [1e-12, 1e-8, 1e-4];
const ORDERS = [
  [1.2, 1.9],
  [1.5, 1.5],
  [1.7, 1.3],
];
const SIDE = 250;

/** Figure 1: the numerical rank of the LBDF2 solution of Example 1 over time, and its singular values at T. */
export async function rankFigure({ runner, onProgress }: Context, N = 200): Promise<string> {
  const problem = paperProblem({ example: 1, orders: [1.5, 1.5], N }, STEPS, { name: "lbdf2" });
  // The rank changes most in the first steps.
  const steps = Array.from({ length: STEPS + 1 }, (_, step) => step).filter((step) => step < 10 || step % 5 === 0);
  const time = { ...problem.time, snapshots: steps.map((step) => step / STEPS) };
  const { snapshots } = await runner.solve({ ...problem, time }, (part) => onProgress?.(part / 2, "LBDF2"));

  const spectra: Float64Array[] = [];
  for (const snapshot of snapshots) {
    spectra.push((await spectraOf(snapshot))[0]);
    onProgress?.((1 + spectra.length / snapshots.length) / 2, "singular values");
  }
  const series = THRESHOLDS.map((threshold): Series => ({
    label: `σ > ${typeset(threshold)} σ₁`,
    points: snapshots.map(({ time }, k) => [time, numericalRank(spectra[k], threshold)]),
  }));
  const ranks = lineChart({
    title: "Numerical rank",
    x: { label: "t" },
    y: { label: "rank", whole: true, fromZero: true },
    series,
  });
  const final = spectrumPanel([{ values: spectra[spectra.length - 1] }], 60, "Singular values at t = 1");
  return figure([[ranks, final]], `Example 1 by LBDF2: (α, β) = (1.5, 1.5), N = ${N}, M = ${STEPS}`);
}

/** Figures 2 and 3: |u| at T by LBDF2, above the same by the low-rank method. Each column has one colour scale. */
export async function comparisonFigure(
  { runner, cache, onProgress }: Context,
  example: 1 | 2,
  rank: number,
  N = 512,
): Promise<string> {
  const rows: Panel[][] = [[], []];
  const report = jointProgress(
    ORDERS.map(() => 1),
    (fraction) => onProgress?.(fraction, "LBDF2"),
  );
  await forEachLimited(ORDERS.entries(), runner.jobs, async ([column, orders]) => {
    const setting: Setting = { example, orders, N };
    const full = paperProblem(setting, STEPS, { name: "lbdf2" });
    const results: Result[] = [
      await cache.get("figure", setting, full, () => runner.solve(full, (part) => report(column, part))),
      await runner.solve(paperProblem(setting, STEPS, { name: "lowrank-lie", rank })),
    ];
    report(column, 1);
    const states = results.map(finalState);
    const planes = (await Promise.all(states.map(({ snapshot, grid }) => planesOf(snapshot, grid, 2 * SIDE)))).flat();
    ["LBDF2", `Rank ${rank}`].forEach((name, row) => {
      const style = { peak: peakOf(planes), side: SIDE, title: `${name}, (α, β) = ${showOrders(orders)}` };
      rows[row][column] = modulusPanel(planes[row], states[row].grid, style);
    });
  });
  return figure(rows, `Example ${example}: |u| at t = 1, N = ${N}, M = ${STEPS}`);
}

/** In the paper's order. */
export const FIGURES: ((context: Context) => Promise<string>)[] = [
  (context) => rankFigure(context),
  (context) => comparisonFigure(context, 1, 5),
  (context) => comparisonFigure(context, 2, 8),
];
