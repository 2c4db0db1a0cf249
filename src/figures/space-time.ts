/** A result with one axis, as a map over x and t. */
import type { Result } from "../solver/result.js";
import { cellCentres, nearestUnknown, pointsInCells, type Span } from "./cells.js";
import { DIVERGING } from "./colour-maps.js";
import { phaseScale } from "./fields.js";
import { heatMap, type ColourScale } from "./heat-map.js";
import { modulusAt, PHASE_FLOOR, survey } from "./profile.js";
import { extent } from "./scales.js";
import { figure, type Panel } from "./svg.js";
import type { Range } from "./ticks.js";
import type { View } from "./view.js";

const SIZE = [440, 380] as const;

/** The points that each pixel stands for: those in it, or else the nearest. */
function spans(
  points: ArrayLike<number>,
  range: Range,
  pixels: number,
  nearest: (at: number, next: number) => number,
): Span[] {
  const centres = cellCentres(range, pixels);
  return pointsInCells(points, range, pixels).map(([first, end], k) => {
    const only = nearest(centres[k], first);
    return first < end ? [first, end] : [only, only + 1];
  });
}

/** For each pixel, in C order, its value of u that is largest in modulus; and the snapshot that has it. */
function raster(result: Result, x: Range, t: Range): { data: Float64Array; sources: Int32Array } {
  const { snapshots, coordinates, problem } = result;
  const times = snapshots.map(({ time }) => time);
  const columns = spans(coordinates[0], x, SIZE[0], (at) => nearestUnknown(problem.grid, 0, at));
  const rows = spans(times, t, SIZE[1], (at, next) => (at - times[next - 1] < times[next] - at ? next - 1 : next));

  const [data, sources] = [new Float64Array(2 * SIZE[0] * SIZE[1]), new Int32Array(SIZE[0] * SIZE[1])];
  rows.forEach(([early, late], row) => {
    const isRepeat = row > 0 && rows[row - 1][0] === early && rows[row - 1][1] === late;
    if (isRepeat) {
      for (let pixel = row; pixel < sources.length; pixel += SIZE[1]) {
        data.copyWithin(2 * pixel, 2 * pixel - 2, 2 * pixel);
        sources[pixel] = sources[pixel - 1];
      }
      return;
    }
    const largest = new Float64Array(SIZE[0]).fill(-1);
    for (let source = early; source < late; source++) {
      const values = snapshots[source].values!.data;
      columns.forEach(([first, end], column) => {
        const pixel = column * SIZE[1] + row;
        for (let k = first; k < end; k++) {
          const modulus = modulusAt(values, k);
          if (modulus <= largest[column]) continue;
          largest[column] = modulus;
          [data[2 * pixel], data[2 * pixel + 1], sources[pixel]] = [values[2 * k], values[2 * k + 1], source];
        }
      });
    }
  });
  return { data, sources };
}

/** |u| beside the phase, or u itself if it is real. It needs several snapshots. */
export function spaceTimePicture({ result }: View): string {
  const { snapshots } = result;
  const { x, peaks, isReal, isSigned } = survey(result, snapshots);
  const t = { label: "t", range: [snapshots[0].time, snapshots.at(-1)!.time] as const };
  const { data, sources } = raster(result, x.range, t.range);
  const pixels = (valueAt: (k: number) => number): Float64Array => Float64Array.from(sources, (_, k) => valueAt(k));
  const map = (title: string, values: Float64Array, colour: ColourScale): Panel =>
    heatMap({ title, values, shape: SIZE, x, y: t, colour, size: SIZE });

  const peak = extent(peaks)[1] || 1;
  if (isReal) {
    const u = pixels((k) => data[2 * k]);
    const scale = isSigned ? { range: [-peak, peak] as const, map: DIVERGING } : { range: [0, peak] as const };
    return figure([[map("Solution", u, { label: "u", ...scale })]]);
  }
  const modulus = pixels((k) => modulusAt(data, k));
  const phase = pixels((k) =>
    modulus[k] > PHASE_FLOOR * peaks[sources[k]] ? Math.atan2(data[2 * k + 1], data[2 * k]) : NaN,
  );
  return figure([
    [map("Modulus", modulus, { label: "|u|", range: [0, peak] }), map("Phase", phase, phaseScale(phase))],
  ]);
}
