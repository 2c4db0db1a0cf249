import { LADDERS } from "./ladder.js";
import type { Convergence, ConvergenceRow } from "./study.js";
import { exponential, fixed, toCsv, toText, type Column } from "./table.js";

function columns({ vary, rows }: Convergence): Column<ConvergenceRow>[] {
  const rank: Column<ConvergenceRow> = { name: "rank", value: (row) => row.rank };
  const nodes: Column<ConvergenceRow> = { name: "nodes", value: (row) => row.nodes?.join("x") };
  const hasNodes = rows.some((row) => row.nodes);
  return [
    {
      name: LADDERS[vary].unit,
      value: (row) => row.value,
      format: vary === "tolerance" ? (x) => x.toExponential() : String,
    },
    { name: "error", value: (row) => row.error, format: exponential },
    { name: "order", value: (row) => row.order, format: fixed(2) },
    ...(hasNodes ? [nodes] : []),
    ...(vary === "rank" || (hasNodes && rows.every((row) => row.rank === undefined)) ? [] : [rank]),
    { name: "seconds", value: (row) => row.seconds, format: fixed(3) },
  ];
}

export function convergenceTitle({ method, vary }: Convergence): string {
  return `Convergence of ${method} in ${vary}`;
}

export function convergenceText(study: Convergence): string {
  return `${convergenceTitle(study)}\nReference: ${study.reference}\n\n${toText(columns(study), [study.rows])}`;
}

export function convergenceCsv(study: Convergence): string {
  return toCsv([...columns(study), { name: "failure", value: (row) => row.failure }], study.rows);
}
