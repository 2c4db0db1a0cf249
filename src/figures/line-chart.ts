import { frame, rule, type Frame, type FrameAxis } from "./frame.js";
import { element, label, textWidth, type Panel } from "./svg.js";
import { linearTicks, logTicks, ticksAt, type Range } from "./ticks.js";

interface Pen {
  colour: string;
  width?: number;
}

export interface Series {
  /** Its name in the legend. A series with none is left out of it. */
  label?: string;
  /** A point that its axes cannot show (not finite, or not positive on a log axis) leaves a gap. */
  points: readonly (readonly [x: number, y: number])[];
  /** A grey dashed line, for a slope or a bound to compare with. */
  guide?: boolean;
  /** A line with no markers, in place of the next of the usual styles. */
  pen?: Pen;
}

export interface ChartAxis {
  label: string;
  log?: boolean;
  /** Its exact ends, which must hold every point. By default, a little beyond the points. */
  range?: Range;
  /** Where to put the ticks. By default, at round values. */
  ticks?: readonly number[];
  /** For an axis of things that are not numbers: what to write at 0, 1, 2 and so on. */
  names?: readonly string[];
  /** Values that the axis must reach, whether or not any point has them. They are exact, however close. */
  includes?: readonly number[];
  /** The axis counts something, so it has no ticks at fractions. */
  whole?: boolean;
  fromZero?: boolean;
}

export interface LineChart {
  title?: string;
  x: ChartAxis;
  y: ChartAxis;
  series: readonly Series[];
  /** Of the area inside the axes, in pixels. */
  size?: readonly [width: number, height: number];
}

// Okabe and Ito's colours, which colour-blind readers can tell apart. The markers do the same in greyscale.
export const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const MARKERS = [
  "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0",
  "m-3-3h6v6h-6z",
  "m0-4.4l4 7h-8z",
  "m0-4.2l4.2 4.2l-4.2 4.2l-4.2-4.2z",
  "m0 4.4l4-7h-8z",
];
const DOT = "m-1-1h2v2h-2z";
const MOST_MARKERS = 64;
const GRID = "#e6e6e6";

const shows = (axis: ChartAxis, value: number): boolean => Number.isFinite(value) && (!axis.log || value > 0);

/** The range of the values with a little air. Values that differ only by rounding count as one. */
function paddedRange(axis: ChartAxis, values: number[]): Range {
  const scaled = axis.log ? values.map(Math.log10) : values;
  if (scaled.length === 0 || axis.fromZero) scaled.push(0);
  const [low, high] = [scaled.reduce((a, b) => Math.min(a, b)), scaled.reduce((a, b) => Math.max(a, b))];
  const rounding = axis.includes || axis.ticks ? 0 : 1e-9 * (axis.log ? 1 : Math.abs(high));
  const spread = high - low > rounding ? 0.04 * high - 0.04 * low : undefined;
  const air = spread ?? (axis.log ? 0.5 : high === 0 ? 1 : Math.max(0.1 * Math.abs(high), Number.MIN_VALUE));
  const ends = axis.log
    ? [10 ** (low - air), 10 ** (high + air)]
    : [axis.fromZero && low === 0 ? 0 : low - air, high + air];
  const least = axis.log ? Number.MIN_VALUE : -Number.MAX_VALUE;
  return [Math.max(ends[0], least), Math.min(ends[1], Number.MAX_VALUE)];
}

function frameAxis(axis: ChartAxis, values: number[], length: number, spacing: number): FrameAxis {
  if (axis.names) {
    const ticks = axis.names.map((text, value) => ({ value, text }));
    return { label: axis.label, range: [-0.5, ticks.length - 0.5], length, ticks };
  }
  const range = axis.range ?? paddedRange(axis, [...values, ...(axis.ticks ?? []), ...(axis.includes ?? [])]);
  const round = axis.log ? logTicks(range, Math.ceil((1.5 * length) / spacing)) : linearTicks(range, length / spacing);
  const chosen = axis.ticks ?? (axis.whole ? round.map((tick) => tick.value).filter(Number.isInteger) : undefined);
  return { label: axis.label, log: axis.log, range, length, ticks: chosen ? ticksAt(chosen) : round };
}

/** Leaves out the inner points of each level stretch, such as the tails of a pulse. */
function pathOf(run: string[][]): string {
  const corners = run.filter(([, y], k) => y !== run[k - 1]?.[1] || y !== run[k + 1]?.[1]);
  return `M${corners.map((point) => point.join(" ")).join("L")}`;
}

/** `runs` are unbroken stretches of the line, and `marked` the points that get a marker, in pixels. */
function stroke(style: number | "guide" | Pen, runs: number[][][], marked: number[][]): string {
  const isPen = typeof style === "object";
  const at = (point: number[]): string[] => point.map((value) => value.toFixed(isPen ? 1 : 2));
  const path = isPen ? pathOf : (run: string[][]) => `M${run.map((point) => point.join(" ")).join("L")}`;
  const line = { d: runs.map((run) => path(run.map(at))).join(""), fill: "none", "stroke-linejoin": "round" };
  if (style === "guide") return element("path", { ...line, stroke: "#777777", "stroke-dasharray": "6 4" });
  const { colour, width = 1.7 } = isPen ? style : ({ colour: COLOURS[style % COLOURS.length] } as Pen);
  const marker = isPen ? DOT : MARKERS[style % MARKERS.length];
  const markers = marked.map((point) => `M${at(point).join(" ")}${marker}`).join("");
  return (
    element("path", { ...line, stroke: colour, "stroke-width": width }) + element("path", { d: markers, fill: colour })
  );
}

function unbrokenRuns(chart: LineChart, series: Series, axes: Frame): number[][][] {
  const runs: number[][][] = [[]];
  for (const [x, y] of series.points) {
    if (shows(chart.x, x) && shows(chart.y, y)) runs[runs.length - 1].push([axes.x(x), axes.y(y)]);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}

/** Lines on linear or logarithmic axes. The legend stands to the right, where it can hide no data. */
export function lineChart(chart: LineChart): Panel {
  const [width, height] = chart.size ?? [400, 300];
  const shown = chart.series.flatMap(({ points }) => points.filter(([x, y]) => shows(chart.x, x) && shows(chart.y, y)));
  const [xs, ys] = [shown.map(([x]) => x), shown.map(([, y]) => y)];
  const [horizontal, vertical] = [frameAxis(chart.x, xs, width, 75), frameAxis(chart.y, ys, height, 50)];
  const axes = frame(horizontal, vertical, chart.title);
  const { box } = axes;

  const parts = [
    ...horizontal.ticks.map(({ value }) => rule(axes.x(value), box.y, axes.x(value), box.y + height, GRID)),
    ...vertical.ticks.map(({ value }) => rule(box.x, axes.y(value), axes.right, axes.y(value), GRID)),
  ];
  const legend: string[] = [];
  let styles = 0;
  for (const series of chart.series) {
    const style = series.guide ? "guide" : (series.pen ?? styles++);
    const runs = unbrokenRuns(chart, series, axes);
    const marked = !series.pen && series.points.length <= MOST_MARKERS;
    parts.push(stroke(style, runs, (marked ? runs : runs.filter((run) => run.length === 1)).flat()));
    if (!series.label) continue;
    const [x, y] = [axes.right + 14, box.y + 10 + 21 * legend.length];
    const sample = [x, x + 26].map((end) => [end, y]);
    parts.push(stroke(style, [sample], marked ? [[x + 13, y]] : []));
    parts.push(label(series.label, x + 33, y, { "text-anchor": "start" }));
    legend.push(series.label);
  }
  return {
    width: Math.max(axes.width, axes.right + (legend.length > 0 ? 58 + textWidth(...legend) : 24)),
    height: Math.max(axes.height, box.y + 10 + 21 * legend.length),
    markup: [...parts, axes.markup].join("\n"),
    left: box.x,
  };
}
