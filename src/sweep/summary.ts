/** The state of every case, as `summary.csv` and as pictures. */
import { join } from "node:path";
import { removeLeftovers, writeAtomically } from "../node/atomic.js";
import type { SweepCase, SweepResult } from "./outcome.js";
import { toCsv, type Column } from "../study/table.js";
import { removeAllCheckpoints } from "./case-checkpoint.js";
import type { Definition } from "./cases.js";
import { columnsOf } from "./columns.js";
import { writePlots, type PlotOptions } from "./plots.js";
import { quantityOf } from "./quantities.js";
import { caseFile, CASES_FOLDER, readRecord } from "./records.js";
import { caseCount, valuesOf, valueText } from "./variation.js";
import { WarningTally } from "./warnings.js";

export const SUMMARY_FILE = "summary.csv";

function survey(folder: string, { vary, format }: Definition): SweepCase[] {
  return Array.from({ length: caseCount(vary) }, (_, index) => {
    const number = index + 1;
    const { bytes, ...record } = readRecord({ folder, number, format }) ?? { status: "missing" as const };
    const values = Object.fromEntries(valuesOf(vary, number).map((value, k) => [vary[k].key, value]));
    return { values, warnings: [], ...record, ...(bytes !== undefined && { file: caseFile(number, format) }) };
  });
}

const shortSeconds = ({ seconds }: SweepCase): number | undefined => seconds && Number(seconds.toPrecision(4));

function summaryCsv(definition: Definition, rows: readonly SweepCase[]): string {
  const column = (name: string, value: (row: SweepCase) => number | string | undefined): Column<number> => ({
    name,
    value: (index) => value(rows[index]),
  });
  const columns = [
    { name: "case", value: (index: number) => index + 1 },
    ...definition.vary.map(({ key }) => column(key, ({ values }) => valueText(values[key]))),
    column("status", (row) => row.status),
    ...columnsOf(definition).map((name) => column(name, name === "seconds" ? shortSeconds : quantityOf(name).value)),
    column("file", (row) => row.file),
    column("message", (row) => [row.error ?? [], row.warnings].flat().join(" ")),
  ];
  return toCsv(columns, [...rows.keys()]);
}

export async function writeSummary(folder: string, definition: Definition): Promise<SweepCase[]> {
  const rows = survey(folder, definition);
  await writeAtomically(join(folder, SUMMARY_FILE), summaryCsv(definition, rows));
  return rows;
}

/** Writes the summary and the plots of whatever is finished. */
export async function summarise(folder: string, definition: Definition, plot: PlotOptions): Promise<SweepResult> {
  const cases = await writeSummary(folder, definition);
  // Until every case has its result, a half-written file may be that of a live writer on another machine.
  if (cases.every(({ file }) => file !== undefined)) {
    removeLeftovers(join(folder, CASES_FOLDER));
    removeAllCheckpoints(folder);
  }
  const { plots, warnings } = await writePlots(folder, definition, cases, plot);
  const tally = new WarningTally(cases.length);
  cases.forEach((row, index) => tally.add(index + 1, row.warnings));
  return { cases, plots, warnings: [...tally.lines(), ...warnings] };
}
