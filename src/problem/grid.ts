import { showNumber } from "../common/wording.js";
import type { Points } from "../formula/program.js";
import type { Boundary, ResolvedProblem } from "./types.js";

type Grid = ResolvedProblem["grid"];

export const AXIS_NAMES = ["x", "y", "z"] as const;

/** Where an axis has its first unknown, in intervals from its low end. */
const FIRST_POSITION = { dirichlet: 1, periodic: 0, neumann: 0.5 } as const;

export function boundaryOf({ boundary }: Grid, axis: number): Boundary {
  return typeof boundary === "string" ? boundary : boundary[axis];
}

/** The number of unknowns along each axis. */
export function gridShape(grid: Grid): number[] {
  return grid.intervals.map((intervals, axis) => (boundaryOf(grid, axis) === "dirichlet" ? intervals - 1 : intervals));
}

export function pointCount(shape: readonly number[]): number {
  return shape.reduce((count, size) => count * size, 1);
}

/** The coordinates of the unknowns along each axis. They have the same bits as those of the core's `Axis`. */
export function gridCoordinates(grid: Grid): Float64Array[] {
  return gridShape(grid).map((size, axis) => {
    const [low, high] = grid.domain[axis];
    const intervals = grid.intervals[axis];
    const rounding = 2 * Number.EPSILON * Math.min(Math.abs(low), Math.abs(high));
    const points = new Float64Array(size);
    for (let k = 0, i: number = FIRST_POSITION[boundaryOf(grid, axis)]; k < size; k++, i++) {
      // Unlike low + i h, this form is exactly symmetric on a symmetric domain.
      const point = i === 0 ? low : (low * (intervals - i) + high * i) / intervals;
      // A point that is meant to be 0 must be 0, or 1/x would be huge there and pass as finite.
      points[k] = Math.abs(point) <= rounding ? 0 : point;
    }
    return points;
  });
}

/** The coordinates of the unknown with these indices. */
export function positionOf(coordinates: readonly Float64Array[], point: readonly number[]): number[] {
  return point.map((index, axis) => coordinates[axis][index]);
}

/** As in "x = 1, y = 2". */
export function describePoint(position: readonly number[]): string {
  return position.map((value, axis) => `${AXIS_NAMES[axis]} = ${showNumber(value)}`).join(", ");
}

/** The subgrid that is one unknown. */
export function subgridOf(point: readonly number[]): Int32Array[] {
  return point.map((index) => Int32Array.of(index));
}

/** A subgrid as a formula sees it, given the `coordinates` of the whole grid. */
export function pointsAt(coordinates: readonly Float64Array[], indices: readonly Int32Array[]): Points {
  const chosen = indices.map((list, axis) => {
    const values = new Float64Array(list.length);
    for (let k = 0; k < list.length; k++) values[k] = coordinates[axis][list[k]];
    return values;
  });
  return { coordinates: chosen, indices };
}
