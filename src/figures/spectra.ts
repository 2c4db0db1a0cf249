import { lineChart, type Series } from "./line-chart.js";
import type { Panel } from "./svg.js";

/** How many of the descending singular values exceed `threshold` times the largest. */
export function numericalRank(singularValues: Float64Array, threshold: number): number {
  return singularValues.filter((value) => value > threshold * singularValues[0]).length;
}

/** The first `count` singular values of each list. Those below rounding are left out, as they would stretch the axis. */
export function spectrumPanel(lists: { label?: string; values: Float64Array }[], count: number, title: string): Panel {
  const series = lists.map(({ label, values }): Series => {
    const shown = values.subarray(0, Math.min(count, numericalRank(values, 1e-18)));
    return { label, points: Array.from(shown, (value, k) => [k + 1, value]) };
  });
  return lineChart({ title, series, x: { label: "index", whole: true }, y: { label: "singular value", log: true } });
}
