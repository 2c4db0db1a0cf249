import { exponential, fixed, toCsv, toLatex, toText, type Column } from "../table.js";
import { refined, showOrders, TOLERANCES, type Cell } from "./cells.js";
import { withinTolerance, type Reproduced } from "./reproduce.js";

/** A table in each format, by file extension. */
export type Formats = Record<"txt" | "csv" | "tex", string>;

const percent = (digits: number) => (share: number) => `${fixed(digits)(100 * share)}%`;

const count = (name: "N" | "M"): Column<Cell> => ({ name, latex: `$${name}$`, value: (cell) => cell[name] });
const RANK: Column<Cell> = { name: "rank", heading: "r", latex: "$r$", value: (cell) => cell.rank };
const ORDERS: Column<Cell> = { name: "orders", latex: "$(\\alpha, \\beta)$", value: (cell) => showOrders(cell.orders) };

const MEASURED: Column<Reproduced>[] = [
  { name: "error", heading: "fgle", value: (cell) => cell.error, format: exponential },
  { name: "paper_error", heading: "paper", value: (cell) => cell.relerr, format: exponential },
  { name: "deviation", value: (cell) => cell.deviation, format: percent(2) },
  { name: "rate", heading: "fgle rate", value: (cell) => cell.rate, format: fixed(4) },
  { name: "paper_rate", heading: "paper rate", value: (cell) => cell.printedRate, format: fixed(4) },
];

const VERDICT: Column<Reproduced>[] = [
  { name: "kind", value: (cell) => cell.kind },
  { name: "status", value: (cell) => (cell.failure ? "failed" : withinTolerance(cell) ? "ok" : "outside") },
];

const CSV: Column<Reproduced>[] = [
  { name: "table", value: (cell) => cell.table },
  { name: "example", value: (cell) => cell.example },
  { name: "alpha", value: (cell) => cell.orders[0] },
  { name: "beta", value: (cell) => cell.orders[1] },
  count("N"),
  count("M"),
  RANK,
  ...MEASURED,
  ...VERDICT,
];

/** The cells of one table, with the rows that show a rate kept together. */
export function formatTable(cells: Reproduced[], reference: string): Formats {
  const { table, example, N, M } = cells[0];
  const study = refined(table) === "M" ? `in time, at N = ${N}` : `in space, at M = ${M}`;
  const caption = `Example ${example}: relative errors and rates ${study}. Reference: ${reference}.`;

  const series = new Map<string, Reproduced[]>();
  for (const cell of cells) {
    const key = `${showOrders(cell.orders)} ${cell.rank}`;
    series.set(key, [...(series.get(key) ?? []), cell]);
  }
  const groups = [...series.values()];
  const columns: Column<Reproduced>[] = [ORDERS, RANK, count(refined(table)), ...MEASURED];
  return {
    txt: `Table ${table}. ${caption}\n\n${toText([...columns, ...VERDICT], groups)}`,
    csv: toCsv(CSV, groups.flat()),
    tex: toLatex(columns, groups, caption),
  };
}

/** For each kind of cell, how many are within its tolerance, and the worst deviation. */
export function formatSummary(cells: Reproduced[]): string {
  const kinds = Object.keys(TOLERANCES).map((kind) => cells.filter((cell) => cell.kind === kind));
  const worst = (group: Reproduced[]): number => Math.max(...group.map((cell) => Math.abs(cell.deviation ?? 0)));
  const columns: Column<Reproduced[]>[] = [
    { name: "kind", value: (group) => group[0].kind },
    { name: "cells", value: (group) => group.length },
    { name: "within", value: (group) => group.filter(withinTolerance).length },
    { name: "tolerance", value: (group) => TOLERANCES[group[0].kind], format: percent(1) },
    { name: "worst deviation", value: worst, format: percent(2) },
  ];
  const table = toText(columns, [kinds.filter((group) => group.length > 0)]);
  return `${table}\n${cells.filter(withinTolerance).length} of ${cells.length} cells are within their tolerance.\n`;
}
