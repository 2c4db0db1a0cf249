import { paperExample } from "../../problem/examples.js";
import type { Problem } from "../../problem/types.js";
import tables from "./tables.json" with { type: "json" };

/** One of the paper's two examples, with orders (α, β), on N intervals a side. */
export interface Setting {
  example: 1 | 2;
  orders: readonly number[];
  N: number;
}

/** A relative error that the paper prints, for M steps at a rank. */
export interface Cell extends Setting {
  table: number;
  M: number;
  rank: number;
  relerr: number;
  /** Says how closely the cell can be reproduced. docs/paper.md gives the reasons. */
  kind: keyof typeof TOLERANCES;
}

/** For each kind of cell, how far our error may lie from the printed one, relative to it. */
export const TOLERANCES = tables.relativeTolerance;

export const CELLS = tables.cells as Cell[];

export const TABLES = [...new Set(CELLS.map((cell) => cell.table))];

/** What a table refines from row to row: the odd ones the steps, the even ones the grid. */
export function refined(table: number): "M" | "N" {
  return table % 2 === 1 ? "M" : "N";
}

export function paperProblem({ example, orders, N }: Setting, steps: number, method: Problem["method"]): Problem {
  return { ...paperExample(example, N, orders), time: { end: 1, steps }, method };
}

export function showOrders(orders: readonly number[]): string {
  return `(${orders.join(", ")})`;
}
