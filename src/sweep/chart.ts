/** A quantity over one varied key, as lines, or over two, as heat maps. */
import { heatMap, type ColourScale, type HeatMapAxis } from "../figures/heat-map.js";
import { lineChart, type ChartAxis } from "../figures/line-chart.js";
import { baselineOf, extent, wantsLog } from "../figures/scales.js";
import { figure, inRows, shortened, textWidth, type Panel } from "../figures/svg.js";
import { linearTicks, logTicks, ticksAt } from "../figures/ticks.js";
import type { SweepCase } from "./outcome.js";
import { labelsOf } from "./labels.js";
import { quantityOf } from "./quantities.js";
import { caseCount, positionsOf, type Variation } from "./variation.js";

/** One combination of the keys that are on no axis. `values` is in C order over the axes, with NaN for no result. */
interface Slice {
  name: string;
  values: Float64Array;
}

const MOST_LINES = 14;
const MOST_MAPS = 12;
const MOST_TICKS = 12;

function slicesOf(vary: Variation[], axes: Variation[], values: number[], most: number): Slice[] {
  const others = vary.filter((variation) => !axes.includes(variation) && variation.values.length > 1);
  const labels = others.map(({ values }) => labelsOf(values));
  const slices = Array.from({ length: Math.min(caseCount(others), most) }, (_, index) => {
    const at = positionsOf(others, index + 1);
    const name = others.map(({ key }, k) => `${key} = ${labels[k][at[k]]}`).join(", ");
    return { name, values: new Float64Array(caseCount(axes)) };
  });
  values.forEach((value, index) => {
    const positions = positionsOf(vary, index + 1);
    const among = (keys: Variation[]): number =>
      keys.reduce((at, key) => at * key.values.length + positions[vary.indexOf(key)], 0);
    if (among(others) < most) slices[among(others)].values[among(axes)] = value;
  });
  return slices;
}

const isNumeric = (values: unknown[]): values is number[] => values.every((value) => typeof value === "number");

/** The positions of the values along an axis: numbers rise, and anything else keeps its order. */
function inOrder({ values }: Variation): number[] {
  return isNumeric(values) ? [...values.keys()].sort((a, b) => values[a] - values[b]) : [...values.keys()];
}

function lines(axis: Variation, slices: Slice[], y: ChartAxis): Panel {
  const { key, values } = axis;
  const x: ChartAxis = isNumeric(values)
    ? { label: key, log: wantsLog(values), whole: values.every(Number.isInteger) && !wantsLog(values) }
    : { label: key, names: labelsOf(values) };
  const series = slices.map((slice) => ({
    label: slice.name,
    points: inOrder(axis).map((k) => [x.names ? k : (values[k] as number), slice.values[k]] as const),
  }));
  // A failed case at either end must leave a gap, not shorten the axis.
  if (!x.names) x.includes = extent(values as number[]);
  return lineChart({ x, y, series, size: [widthFor(x.names ?? [], 440), 300] });
}

/** Wide enough for each of a few names, which unlike numbers cannot be guessed from their neighbours. */
function widthFor(names: readonly string[], least: number): number {
  return names.length > MOST_TICKS ? least : Math.max(least, names.length * (textWidth(...names) + 8));
}

/** Cells of equal size, whatever the spacing of the values. */
function cellAxis(variation: Variation): HeatMapAxis {
  const [order, labels] = [inOrder(variation), labelsOf(variation.values)];
  const stride = Math.ceil(order.length / MOST_TICKS);
  const ticks = order.flatMap((k, value) => (value % stride ? [] : { value, text: labels[k] }));
  return { label: variation.key, range: [-0.5, order.length - 0.5], ticks };
}

function colourScale({ label, log, whole }: ChartAxis, slices: Slice[]): ColourScale {
  const [low, high] = extent(slices.flatMap(({ values }) => extent(values).filter(Number.isFinite)));
  if (low > high) return { label, range: [0, 1], ticks: [] };
  if (high - low <= 1e-12 * Math.abs(high))
    return { label, range: [low, Math.min(low + (Math.abs(low) || 1), Number.MAX_VALUE)], ticks: ticksAt([low]) };
  if (log) {
    const ticks = logTicks([low, high], 6).map(({ value, text }) => ({ value: Math.log10(value), text }));
    return { label, range: [Math.log10(low), Math.log10(high)], ticks };
  }
  const ticks = whole ? linearTicks([low, high], Math.min(5, high - low)) : undefined;
  return { label, range: [low, high], ticks };
}

function maps([across, up]: Variation[], slices: Slice[], scale: ChartAxis): Panel[][] {
  const [x, y, colour] = [cellAxis(across), cellAxis(up), colourScale(scale, slices)];
  const [columns, rows] = [inOrder(across), inOrder(up)];
  const names = isNumeric(across.values) ? [] : labelsOf(across.values);
  const width = Math.max(widthFor(names, 360), textWidth(...slices.map(({ name }) => name)));
  const panels = slices.map(({ name, values }) => {
    const sorted = columns.flatMap((i) => rows.map((j) => values[i * rows.length + j]));
    const shown = scale.log ? sorted.map(Math.log10) : sorted;
    return heatMap({
      title: name,
      values: shown,
      shape: [columns.length, rows.length],
      x,
      y,
      colour,
      size: [width, 300],
    });
  });
  return inRows(panels);
}

/** An SVG document. Each combination of the keys that are not in `axes` gets a line, or a map, of its own. */
export function sweepChart(vary: Variation[], rows: readonly SweepCase[], column: string, axes: Variation[]): string {
  const { value, whole, mayBeConserved, ...quantity } = quantityOf(column);
  const found = rows.map((row) => (row.status === "ok" ? (value(row) ?? NaN) : NaN));
  const baseline = mayBeConserved ? baselineOf(found) : undefined;
  const values = baseline ? found.map((each) => each - baseline.value) : found;
  const label = baseline ? `${shortened(quantity.label, 18)} ${baseline.subtraction}` : shortened(quantity.label, 36);
  const slices = slicesOf(vary, axes, values, axes.length === 1 ? MOST_LINES : MOST_MAPS);
  const log = !baseline && wantsLog(slices.flatMap((slice) => [...slice.values]));
  const scale = { label, log, whole: whole && !log };

  const unsolved = rows.filter((row) => row.status !== "ok").length;
  const all = rows.length / caseCount(axes);
  const notes = [
    slices.length < all && `The first ${slices.length} of ${all} combinations.`,
    unsolved > 0 && `Not solved${axes.length > 1 ? " (grey)" : ""}: ${unsolved} of ${rows.length} cases.`,
  ];
  const panels = axes.length === 1 ? [[lines(axes[0], slices, scale)]] : maps(axes, slices, scale);
  return figure(panels, notes.filter(Boolean).join(" "));
}
