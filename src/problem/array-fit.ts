/** How an array lies on a grid. */
import { gridShape } from "./grid.js";
import type { ResolvedProblem } from "./types.js";
import { showShape } from "./wording.js";

type Grid = ResolvedProblem["grid"];

export function sameShape(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((size, axis) => size === b[axis]);
}

function withBoundary(grid: Grid): number[] {
  return grid.intervals.map((intervals) => intervals + 1);
}

/** The index of the first unknown along each axis of an array of this shape, or `undefined` if it does not fit. */
export function firstUnknown(shape: readonly number[], grid: Grid): number | undefined {
  if (sameShape(shape, gridShape(grid))) return 0;
  if (sameShape(shape, withBoundary(grid))) return grid.boundary === "periodic" ? 0 : 1;
  return undefined;
}

export function neededShapes(grid: Grid): string {
  return `this grid needs ${showShape(gridShape(grid))} (or ${showShape(withBoundary(grid))} with the boundary)`;
}

/** A value for `grid.intervals`, as a problem file writes it. */
export function showIntervals(intervals: readonly number[]): string {
  return intervals.every((count) => count === intervals[0]) ? String(intervals[0]) : `[${intervals.join(", ")}]`;
}

function wayOut(shape: readonly number[], grid: Grid): string {
  if (shape.length !== grid.intervals.length || shape.some((size) => size < 3)) return "";
  const swapped = [shape[1], shape[0], ...shape.slice(2)];
  if ([swapped, [...shape].reverse()].some((other) => firstUnknown(other, grid) !== undefined)) {
    return ` It looks transposed: the first index must run along x, as from ndgrid or meshgrid(..., indexing="ij").`;
  }
  const intervals = (change: number): string => showIntervals(shape.map((size) => size + change));
  const without = intervals(grid.boundary === "periodic" ? 0 : 1);
  return ` Set grid.intervals = ${intervals(-1)} if it has the boundary points, or ${without} if not.`;
}

/** The message for an array that does not fit, with both shapes and the likely cure. */
export function misfit(name: string, shape: readonly number[], grid: Grid): string {
  return `${name} is ${showShape(shape)}, but ${neededShapes(grid)}.${wayOut(shape, grid)}`;
}
