import { lineChart, type Series } from "../figures/line-chart.js";
import { figure } from "../figures/svg.js";
import { convergenceTitle } from "./convergence-report.js";
import { LADDERS } from "./ladder.js";
import type { Convergence } from "./study.js";

/** What to hold the errors against: the tolerance itself, or the whole order nearest to the last observed one. */
function guides({ vary, rows }: Convergence): Series[] {
  if (vary === "tolerance")
    return [{ label: "tolerance", guide: true, points: rows.map(({ value }) => [value, value]) }];
  const last = rows.findLast((row) => row.order !== undefined);
  const order = Math.round(last?.order ?? 0);
  if (vary === "rank" || !last || order < 1) return [];
  const points = rows.map(({ value }) => [value, 0.6 * last.error! * (last.value / value) ** order] as const);
  return [{ label: `order ${order}`, guide: true, points }];
}

export function convergenceChart(study: Convergence): string {
  const { vary, method, rows } = study;
  const chart = lineChart({
    title: convergenceTitle(study),
    x: { label: LADDERS[vary].unit, log: vary !== "rank", ticks: rows.map((row) => row.value) },
    y: { label: "relative error", log: true },
    series: [{ label: method, points: rows.map(({ value, error }) => [value, error ?? NaN]) }, ...guides(study)],
  });
  return figure([[chart]]);
}
