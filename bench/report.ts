import { toText } from "../src/study/table.js";

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

const rounded = (value: number): string => (value < 100 ? value.toPrecision(3) : value.toFixed(0));
export const seconds = (value: number): string => `${rounded(value)} s`;
export const times = (value: number): string => `${rounded(value)}×`;
export const percent = (share: number): string => `${(100 * share).toFixed(0)}%`;
export const mebibytes = (bytes: number): string => `${Math.round(bytes / 2 ** 20)} MiB`;

/** The target of a figure, and whether it is met. */
export function atLeast(value: number, target: number, show = (x: number): string => `${x}×`): string {
  return `≥ ${show(target)} ${value >= target ? "met" : "MISSED"}`;
}

export function atMost(value: number, target: number, show = (x: number): string => `${x}×`): string {
  return `≤ ${show(target)} ${value <= target ? "met" : "MISSED"}`;
}

export function printTable(headings: string[], rows: string[][]): void {
  const columns = headings.map((name, k) => ({ name, value: (row: string[]) => row[k] }));
  console.log(toText(columns, [rows]));
}
