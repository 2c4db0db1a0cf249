/** What `fgle solve` prints on standard output. */
import { showNumber } from "../common/wording.js";
import { gridShape } from "../problem/grid.js";
import { isLowRank } from "../problem/methods.js";
import type { Result, SolveError } from "../solver/result.js";

export function summaryJson(result: Result, file: string, failure?: SolveError): string {
  const { method, steps, nodes, rank, norm, errorEstimate, seconds, warnings } = result;
  const { time, error: exactError } = result.snapshots.at(-1)!;
  const status = failure?.reason ?? "ok";
  return JSON.stringify({
    status,
    method,
    time,
    steps,
    nodes,
    rank,
    norm,
    errorEstimate,
    exactError,
    seconds,
    warnings,
    file,
    error: failure?.message,
  });
}

export function summaryText(result: Result, file: string, failure?: SolveError): string {
  const { method, snapshots, series, errorEstimate } = result;
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
  const time = showNumber(snapshots.at(-1)?.time ?? 0);
  const rows = {
    method,
    grid: gridShape(result.problem.grid).join(" × "),
    nodes: result.nodes?.join(" × "),
    time: failure ? `${time}, where the run failed` : time,
    steps: result.steps,
    rank: isLowRank(result.problem) ? result.rank : "full",
    norm: showNumber(result.norm),
    "error estimate": errorEstimate?.toExponential(1),
    "error vs exact": snapshots.at(-1)?.error?.toExponential(4),
    seconds: result.seconds.toFixed(2),
    result: `${file} (${counted(snapshots.length, "snapshot")}${series ? `, ${counted(series.t.length, "sample")}` : ""})`,
  };
  return labelledLines(rows);
}

/** A line for each value that is defined. */
export function labelledLines(rows: Record<string, string | number | undefined>): string {
  return Object.entries(rows)
    .flatMap(([label, value]) => (value === undefined ? [] : `${label.padEnd(16)}${value}`))
    .join("\n");
}
