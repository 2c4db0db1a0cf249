/** The numbers that a run recorded, against time. */
import type { Result } from "../solver/result.js";
import { envelope } from "./cells.js";
import { lineChart, type ChartAxis, type Series } from "./line-chart.js";
import { baselineOf, wantsLog } from "./scales.js";
import { figure, inRows, shortened, type Panel } from "./svg.js";
import { typeset } from "./ticks.js";
import { timeOf, type View } from "./view.js";

const SIZE = [380, 250] as const;
const MOST_PANELS = 24;

const MEANINGS = new Map(Object.entries({ norm: "discrete L² norm", peak: "max |u|", energy: "energy" }));

export function drawableSeries({ series }: Result): string[] {
  return [...MEANINGS.keys(), ...Object.keys(series ?? {}).filter((name) => name !== "t" && !MEANINGS.has(name))];
}

function overTime(times: ArrayLike<number>, values: ArrayLike<number>, width: number): Series[] {
  const range = [times[0], times[times.length - 1]] as const;
  // Two columns to a pixel, as a PNG has.
  return [{ points: envelope(times, values, range, 2 * width) }];
}

function timeAxis({ problem: { time } }: Result, times: ArrayLike<number>): ChartAxis {
  return { label: "t", includes: [time.start ?? 0, times[times.length - 1] ?? time.end] };
}

function seriesPanel(result: Result, name: string): Panel {
  const { t } = result.series!;
  const values = [...result.series![name]];
  const baseline = baselineOf(values);
  const y = baseline
    ? { label: `${shortened(name, 10)} ${baseline.subtraction}` }
    : {
        label: MEANINGS.get(name) ?? shortened(`∫ ${result.problem.observe?.[name] ?? name}`, 28),
        log: wantsLog(values),
      };
  const shown = values.map((value) => value - (baseline?.value ?? 0));
  const series = overTime(t, shown, SIZE[0]);
  return lineChart({ title: shortened(name, 36), x: timeAxis(result, t), y, series, size: SIZE });
}

/** Each series has a panel of its own, since their sizes have nothing to do with each other. */
export function seriesPicture({ result, series: chosen }: View): string {
  const all = drawableSeries(result);
  const names = chosen ?? all.slice(0, MOST_PANELS);
  const title = !chosen && names.length < all.length ? `The first ${names.length} of ${all.length} series` : undefined;
  return figure(inRows(names.map((name) => seriesPanel(result, name))), title);
}

/** A start from the exact solution has only the error of rounding, which would take up most of a logarithmic axis. */
const ROUNDING = 1e-14;

export function errorPicture(view: View): string {
  const { result } = view;
  const known = result.snapshots.filter(({ error }) => error !== undefined);
  const [times, errors] = [known.map(({ time }) => time), known.map(({ error }) => error!)];
  const later = errors.map((error, k) => (k === 0 && errors.length > 1 && error < ROUNDING ? NaN : error));
  const log = !later.includes(0) && wantsLog(later.filter(Number.isFinite));
  const last = errors.at(-1)!;
  const size = Number.isFinite(last) ? typeset(last, 3) : "undefined";
  const chart = lineChart({
    title: `Error against exact: ${size} at ${timeOf({ ...view, snapshot: known.at(-1)! })}`,
    x: timeAxis(result, times),
    y: { label: "relative L² error", log, fromZero: !log },
    series: overTime(times, log ? later : errors, 440),
    size: [440, 300],
  });
  return figure([[chart]]);
}
