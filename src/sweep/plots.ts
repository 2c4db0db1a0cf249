/** Which pictures a sweep draws, and where. */
import { join } from "node:path";
import { InputError } from "../common/errors.js";
import { showList, showValue } from "../common/wording.js";
import type { Definition } from "./cases.js";
import { columnNamed, columnsOf } from "./columns.js";
import type { SweepCase } from "./outcome.js";
import { quantityOf } from "./quantities.js";
import { keyOf, placeOf, type Variation } from "./variation.js";

export interface PlotOptions {
  quantities?: readonly string[];
  over?: readonly string[];
  format?: "png" | "svg";
}

/** The keys on the axes: by default, the first two that have several values. Throws for a plot that cannot be drawn. */
export function plotAxes(vary: Variation[], { quantities, over }: PlotOptions): Variation[] {
  if (vary.length === 0 && (over || quantities?.length)) throw new InputError("A plot needs a key that is varied.");
  if (!over) {
    const several = vary.filter(({ values }) => values.length > 1);
    return several.length > 0 ? several.slice(0, 2) : vary.slice(0, quantities ? 1 : 0);
  }
  const axes = over.map((typed) => {
    const axis = vary.find(({ key }) => key === keyOf(placeOf(typed)));
    if (axis) return axis;
    const keys = showList(vary.map(({ key }) => key));
    throw new InputError(`A plot cannot be over ${showValue(typed)}: this sweep varies ${keys}.`);
  });
  if (axes.length < 1 || axes.length > 2 || axes[0] === axes[1]) {
    throw new InputError("A plot is over one key, or two different ones.");
  }
  return axes;
}

/** The columns to draw. Throws for one that the sweep lacks. Its cases must have been checked. */
export function plottedColumns(definition: Definition, { quantities = ["norm"] }: PlotOptions): string[] {
  const columns = columnsOf(definition);
  return [...new Set(quantities.map((typed) => columnNamed(typed, columns)))];
}

/** Returns the names of the pictures in the folder, and says which quantities no solved case has. */
export async function writePlots(
  folder: string,
  definition: Definition,
  rows: readonly SweepCase[],
  options: PlotOptions,
): Promise<{ plots: string[]; warnings: string[] }> {
  const [{ vary }, { format = "png" }] = [definition, options];
  const columns = plottedColumns(definition, options);
  const axes = plotAxes(vary, options);
  const solved = rows.filter(({ status }) => status === "ok");
  const [plots, warnings]: string[][] = [[], []];
  for (const column of axes.length > 0 && solved.length > 0 ? columns : []) {
    const { value, absence } = quantityOf(column);
    if (solved.every((row) => value(row) === undefined)) {
      warnings.push(`There is no plot of ${column}${absence ? `: ${absence}` : ""}.`);
      continue;
    }
    const [{ sweepChart }, { savePicture }] = await Promise.all([
      import("./chart.js"),
      import("../node/picture-file.js"),
    ]);
    plots.push(`${column}.${format}`);
    await savePicture(join(folder, plots.at(-1)!), sweepChart(vary, rows, column, axes));
  }
  return { plots, warnings };
}
