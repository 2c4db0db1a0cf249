/**
 * What the coordinates that were saved beside an array say about it: which index runs along which axis, and how far.
 */
import { showName, showNumber, showValue } from "../common/wording.js";
import { withBoundary } from "../problem/array-fit.js";
import { AXIS_NAMES, boundaryOf, gridCoordinates, gridShape, pointCount } from "../problem/grid.js";
import { LIMITS } from "../problem/limits.js";
import type { ResolvedProblem } from "../problem/types.js";
import { readReals, squeezed, type StoredArray } from "./stored-array.js";

type Grid = ResolvedProblem["grid"];

/** Such as x, X, xx or x_grid. */
const NAME = /^([xyz])(\1|s|v|g|_?grid|_?mesh)?$/i;

/** The axis whose coordinate has this name, or −1. */
export function axisNamed(name: string): number {
  return AXIS_NAMES.findIndex((axis) => axis === NAME.exec(name)?.[1].toLowerCase());
}

/** Of the indices of an array with two or three: unchanged first, then as `meshgrid` has them, then reversed. */
const ORDERS = ["01", "10", "012", "102", "210", "021", "120", "201"].map((order) => [...order].map(Number));

/** A vector, or a mesh: an array that repeats one vector. */
export interface Coordinate {
  array: StoredArray;
  /** Of the grid. */
  axis: number;
  points: Float64Array;
  /** The index of a mesh that runs along `points`, not counting those of length 1. */
  along?: number;
}

function readCoordinate(array: StoredArray, axis: number): Coordinate[] {
  const [shape, values] = [squeezed(array.shape), readReals(array)];
  if (shape.length === 1) return [{ array, axis, points: values }];
  return shape.flatMap((size, along) => {
    const stride = pointCount(shape.slice(along + 1));
    const points = new Float64Array(size).map((_, k) => values[k * stride]);
    const repeats = values.every((value, k) => value === points[Math.floor(k / stride) % size]);
    return repeats && points[0] !== points[1] ? [{ array, axis, points, along }] : [];
  });
}

export function coordinatesIn(arrays: StoredArray[], grid: Grid): Coordinate[] {
  // A vector that belongs to a finer grid is still a coordinate.
  const largest = grid.domain.length === 1 ? LIMITS.intervals + 1 : pointCount(withBoundary(grid));
  return arrays.flatMap((array) => {
    const axis = axisNamed(array.name);
    const size = array.content === "numbers" ? pointCount(array.shape) : 0;
    return axis >= 0 && axis < grid.domain.length && size > 1 && size <= largest ? readCoordinate(array, axis) : [];
  });
}

export interface Orientation {
  /** Index k of the corrected array is index `order[k]` of the stored one, not counting those of length 1. */
  order: number[];
  /** The arrays that show it. */
  names: string[];
  /** Whether they are meshes. The lengths of vectors are weaker evidence. */
  isCertain: boolean;
}

/**
 * How the indices of `array` must be reordered for the first to run along x, if the coordinates show that they must.
 */
export function orientationOf(array: StoredArray, coordinates: Coordinate[], grid: Grid): Orientation | undefined {
  const shape = squeezed(array.shape);
  const axes = [...grid.domain.keys()].filter(
    (axis) => shape.length === grid.domain.length || gridShape(grid)[axis] > 1,
  );
  if (axes.length !== shape.length) return undefined;
  const others = coordinates.filter((coordinate) => coordinate.array !== array && axes.includes(coordinate.axis));

  // The array may have lost the boundary points that its meshes have.
  const meshes = others.filter((mesh) =>
    [0, 1, 2].some((more) => String(squeezed(mesh.array.shape)) === String(shape.map((size) => size + more))),
  );
  const vectors = axes.flatMap(
    (axis) => others.find((other) => other.axis === axis && other.along === undefined) ?? [],
  );
  const evidence = meshes.length > 0 ? meshes : vectors.length === axes.length ? vectors : [];
  // A row beside a column, as from ogrid or for broadcasting, stands for a mesh.
  const lieOf = (vector: Coordinate): number => vector.array.shape.findIndex((size) => size > 1);
  const isOpenMesh = new Set(vectors.map(lieOf)).size === axes.length;
  const allows = (coordinate: Coordinate, index: number): boolean =>
    coordinate.along === undefined
      ? coordinate.points.length === shape[index] && (!isOpenMesh || lieOf(coordinate) === index)
      : coordinate.along === index;

  const order = ORDERS.find(
    (order) => order.length === shape.length && evidence.every((one) => allows(one, order[axes.indexOf(one.axis)])),
  );
  if (!order || order.every((index, k) => index === k)) return undefined;
  return { order, names: evidence.map((one) => showName(one.array.name)), isCertain: meshes.length > 0 };
}

function showRange(points: ArrayLike<number>): string {
  return `from ${showNumber(points[0])} to ${showNumber(points[points.length - 1])}`;
}

/**
 * How a coordinate differs from the grid's, if it does by more than single precision or a few printed digits explain.
 */
function contradiction({ axis, points }: Coordinate, grid: Grid): string | undefined {
  const [[low, high], intervals] = [grid.domain[axis], grid.intervals[axis]];
  const slack = (0.01 * (high - low)) / intervals + 1e-7 * Math.max(Math.abs(low), Math.abs(high));
  const domain = `grid.domain has ${showValue([low, high])} for ${AXIS_NAMES[axis]}`;
  const withEnds = new Float64Array(intervals + 1).map((_, k) => low + ((high - low) * k) / intervals);
  const expected = [gridCoordinates(grid)[axis], withEnds].find(({ length }) => length === points.length);
  const last = points.length - 1;
  if (!expected) {
    const reach = Math.abs(points[1] - points[0]) + slack;
    const spansDomain = Math.abs(points[0] - low) <= reach && Math.abs(points[last] - high) <= reach;
    return spansDomain ? undefined : `runs ${showRange(points)}, but ${domain}`;
  }
  const agrees = (k: number): boolean => Math.abs(points[k] - expected[k]) <= slack;
  if (points.every((_, k) => agrees(k))) return undefined;
  const kind = boundaryOf(grid, axis) === "neumann" && expected !== withEnds ? "centres of cells" : "points";
  if (agrees(0) && agrees(last)) return `runs ${showRange(points)} in uneven steps, but the grid's are even`;
  return `runs ${showRange(points)}, but ${domain}, where ${points.length} ${kind} run ${showRange(expected)}`;
}

/** A warning for each axis whose stored coordinates are not the grid's. */
export function coordinateWarnings(file: string, coordinates: Coordinate[], grid: Grid): string[] {
  return grid.domain.flatMap((_, axis) => {
    const wrong = coordinates.find((coordinate) => coordinate.axis === axis && contradiction(coordinate, grid));
    if (!wrong) return [];
    return `${showName(wrong.array.name)} in ${file} ${contradiction(wrong, grid)}. The values are taken point for point.`;
  });
}
