/** How an array lies on a grid. */
import { showList, showShape } from "../common/wording.js";
import { AXIS_NAMES, boundaryOf, gridShape, pointCount } from "./grid.js";
import type { InitialArray, ResolvedProblem } from "./types.js";

type Grid = ResolvedProblem["grid"];

export function sameShape(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((size, axis) => size === b[axis]);
}

/** The largest shape that fits. A Neumann axis gains nothing: the ends of its cells are other points than its unknowns. */
export function withBoundary(grid: Grid): number[] {
  return grid.intervals.map((intervals, axis) => (boundaryOf(grid, axis) === "neumann" ? intervals : intervals + 1));
}

/** The index of the first unknown along each axis of an array that was `conformed`. */
export function firstUnknowns(shape: readonly number[], grid: Grid): number[] {
  return shape.map((size, axis) => (boundaryOf(grid, axis) === "dirichlet" && size > grid.intervals[axis] ? 1 : 0));
}

/** The shape with one of two sizes along each axis. Axes of length 1 may be spare or missing. */
function placed(shape: readonly number[], unknowns: number[], points: number[]): number[] | undefined {
  const place = (sizes: readonly number[], axis: number): number[] | undefined => {
    if (axis === unknowns.length) return sizes.every((size) => size === 1) ? [] : undefined;
    const taken =
      sizes[0] === unknowns[axis] || sizes[0] === points[axis] ? place(sizes.slice(1), axis + 1) : undefined;
    if (taken) return [sizes[0], ...taken];
    if (sizes[0] === 1) return place(sizes.slice(1), axis);
    const skipped = unknowns[axis] === 1 ? place(sizes, axis + 1) : undefined;
    return skipped && [1, ...skipped];
  };
  return place(shape, 0);
}

/**
 * The shape with one entry for each axis of the grid, or `undefined` if the array does not fit. Each axis may have its
 * boundary points or not, and axes of length 1 may be spare or missing, as MATLAB drops the last ones.
 */
export function fittingShape(shape: readonly number[], grid: Grid): number[] | undefined {
  return placed(shape, gridShape(grid), withBoundary(grid));
}

/**
 * An array that fits, with one index for each axis. If only some axes have their boundary points, a periodic axis loses
 * them. A Dirichlet axis gains zeros, so that the given ones can still be checked.
 */
export function conformed<T extends InitialArray>(array: T, grid: Grid): T {
  const given = fittingShape(array.shape, grid)!;
  const [unknowns, points] = [gridShape(grid), withBoundary(grid)];
  const shape = unknowns.map((size, axis) => (boundaryOf(grid, axis) === "dirichlet" ? points[axis] : size));
  if ([unknowns, points, shape].some((known) => sameShape(given, known))) {
    return sameShape(given, array.shape) ? array : { ...array, shape: given };
  }
  const width = array.data.length / pointCount(given);
  const data = new Float64Array(width * pointCount(shape));
  const copy = (axis: number, from: number, to: number): void => {
    if (axis === shape.length) {
      for (let part = 0; part < width; part++) data[width * to + part] = array.data[width * from + part] ?? NaN;
      return;
    }
    const shift = shape[axis] > given[axis] ? 1 : 0;
    for (let k = 0; k < Math.min(given[axis], shape[axis]); k++) {
      copy(axis + 1, from * given[axis] + k, to * shape[axis] + k + shift);
    }
  };
  copy(0, 0, 0);
  return { ...array, shape, data };
}

export function neededShapes(grid: Grid): string {
  const [unknowns, points] = [gridShape(grid), withBoundary(grid)];
  const other = sameShape(unknowns, points) ? "" : ` (or ${points.join(" × ")} with the boundary)`;
  return `this grid needs ${showShape(unknowns)}${other}`;
}

/** A value for `grid.intervals`, as a problem file writes it. */
export function showIntervals(intervals: readonly number[]): string {
  return intervals.every((count) => count === intervals[0]) ? String(intervals[0]) : `[${intervals.join(", ")}]`;
}

/** The `grid.intervals` for which an array of this shape would fit. */
function intervalsFor(shape: readonly number[], grid: Grid): string {
  const [withEnds, without] = [withBoundary(grid), gridShape(grid)].map((sizes) =>
    showIntervals(shape.map((size, axis) => size + grid.intervals[axis] - sizes[axis])),
  );
  return withEnds === without ? without : `${withEnds} if it has the boundary points, or ${without} if not`;
}

/** Advice for an array that would fit if a Neumann axis took the N + 1 ends of its cells. */
function adviceOnCellEnds(shape: readonly number[], grid: Grid): string | undefined {
  const ends = grid.intervals.map((intervals) => intervals + 1);
  const given = placed(shape, gridShape(grid), ends);
  if (!given) return undefined;
  const isWrong = (axis: number): boolean => given[axis] > withBoundary(grid)[axis];
  const names = AXIS_NAMES.slice(0, given.length).filter((_, axis) => isWrong(axis));
  const intervals = grid.intervals.map((count, axis) => (isWrong(axis) ? count + 1 : count));
  return (
    ` Along ${showList(names)}, the Neumann unknowns are the N centres of the cells, low + (i + 1/2) h, and not their ` +
    `N + 1 ends. Sample at the centres, or average each two neighbours. If the values are at centres already, ` +
    `set grid.intervals = ${showIntervals(intervals)}.`
  );
}

function wayOut(given: readonly number[], grid: Grid): string {
  const onCellEnds = adviceOnCellEnds(given, grid);
  if (onCellEnds) return onCellEnds;
  const axes = grid.intervals.length;
  const shape = axes === 1 ? given.filter((size) => size !== 1) : given;
  if (axes === 1 && shape.length > 1)
    return " Give one row or one column of it, with complex values as complex numbers.";
  if (shape.length !== axes || shape.some((size) => size < 3)) return "";
  const swapped = [shape[1], shape[0], ...shape.slice(2)];
  if (axes > 1 && [swapped, shape.toReversed()].some((other) => fittingShape(other, grid))) {
    return ` It looks transposed: the first index must run along x, as from ndgrid or meshgrid(..., indexing="ij").`;
  }
  return ` Set grid.intervals = ${intervalsFor(shape, grid)}.`;
}

/** The message for an array that does not fit, with both shapes and the likely cure. */
export function misfit(name: string, shape: readonly number[], grid: Grid): string {
  return `${name} is ${showShape(shape)}, but ${neededShapes(grid)}.${wayOut(shape, grid)}`;
}
