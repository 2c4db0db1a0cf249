/** Which of a row of points each cell of a raster shows. */
import { boundaryOf } from "../problem/grid.js";
import type { ResolvedProblem } from "../problem/types.js";
import type { Range } from "./ticks.js";

export type Grid = ResolvedProblem["grid"];

/** The indices from `first` up to `end`, which is not among them. */
export type Span = readonly [first: number, end: number];

/** The index of the unknown nearest to a coordinate of the domain. */
export function nearestUnknown(grid: Grid, axis: number, coordinate: number): number {
  const [[low, high], n] = [grid.domain[axis], grid.intervals[axis]];
  const place = ((coordinate - low) / (high - low)) * n;
  switch (boundaryOf(grid, axis)) {
    case "periodic":
      return Math.round(place) % n;
    case "neumann":
      return Math.min(Math.floor(place), n - 1);
    case "dirichlet":
      return Math.min(Math.max(Math.round(place), 1), n - 1) - 1;
  }
}

/** The centres of `count` equal cells. */
export function cellCentres([low, high]: Range, count: number): number[] {
  return Array.from({ length: count }, (_, k) => low + ((high - low) * (k + 0.5)) / count);
}

/** For each of `count` equal cells, the rising `points` that lie in it. The last cell has the end of the range too. */
export function pointsInCells(points: ArrayLike<number>, [low, high]: Range, count: number): Span[] {
  let next = 0;
  while (points[next] < low) next++;
  return Array.from({ length: count }, (_, k) => {
    const [first, edge] = [next, low + ((high - low) * (k + 1)) / count];
    while (k + 1 < count ? points[next] < edge : points[next] <= high) next++;
    return [first, next];
  });
}

/**
 * The points of a line that show on `columns` columns of pixels: in each, the lowest and the highest. So no peak is lost,
 * however narrow. A NaN is a gap, and is kept where it fills a column.
 */
export function envelope(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  range: Range,
  columns: number,
): [number, number][] {
  return pointsInCells(x, range, columns).flatMap(([first, end]) => {
    let [lowest, highest] = [first, first];
    for (let k = first + 1; k < end; k++) {
      if (y[k] < y[lowest] || Number.isNaN(y[lowest])) lowest = k;
      if (y[k] > y[highest] || Number.isNaN(y[highest])) highest = k;
    }
    const kept = end - first <= 2 ? [first, first + 1].slice(0, end - first) : [...new Set([lowest, highest])];
    return kept.sort((a, b) => a - b).map((k): [number, number] => [x[k], y[k]]);
  });
}
