/** The last state of an earlier result, as the initial values on a grid that may be finer or coarser. */
import { InputError } from "../common/errors.js";
import { showList, showNumber, showValue } from "../common/wording.js";
import { resample } from "../engine/resample.js";
import { sameShape, showIntervals } from "../problem/array-fit.js";
import { AXIS_NAMES, boundaryOf, gridShape } from "../problem/grid.js";
import type { ComplexArray, Factors, ResolvedProblem } from "../problem/types.js";
import { orRefusal } from "./bytes.js";
import { isProductOf } from "./edited-result.js";
import { ResultReader } from "./result-read.js";
import type { StoredArray } from "./stored-array.js";
import { coordinatesIn, orientationOf } from "./stored-coordinates.js";

type Grid = ResolvedProblem["grid"];

const INTERPOLANTS = { dirichlet: "polynomials of degree 7", periodic: "Fourier series", neumann: "cosine series" };

export interface InitialValues {
  contents: ComplexArray | Factors;
  warnings: string[];
  /** The grid that `contents` is on, if it has to be interpolated. */
  from?: Grid;
  /** Of an earlier result: the time of the state, and the problem that led to it. */
  clock?: { time: number; problem: ResolvedProblem };
  /** Stored beside the values, and equal to them unless the file was edited. */
  factors?: Factors;
}

/** Equal but for the digits to which a bound such as 2π was typed. */
function sameDomain(a: Grid["domain"], b: Grid["domain"]): boolean {
  const near = ([low, high]: number[], axis: number): boolean =>
    Math.abs(low - b[axis][0]) + Math.abs(high - b[axis][1]) <= 1e-6 * (high - low);
  return a.length === b.length && a.every(near);
}

/** Warns if values that fit point for point were meant for other points, and throws if they cannot be interpolated. */
function gridWarnings(file: string, earlier: Grid, grid: Grid): string[] {
  const differs = {
    domain: !sameDomain(earlier.domain, grid.domain),
    boundary: String(earlier.boundary) !== String(grid.boundary),
  };
  const keys = (["domain", "boundary"] as const).filter((key) => differs[key]);
  const setting = (key: (typeof keys)[number]): string => `grid.${key} = ${showValue(earlier[key])}`;
  if (keys.length === 0 || sameShape(gridShape(earlier), gridShape(grid))) {
    return keys.map(
      (key) =>
        `${file} was computed with ${setting(key)}, but this problem has ${showValue(grid[key])}. ` +
        "Its values are taken point for point.",
    );
  }
  const boundary = differs.boundary ? ` and ${setting("boundary")}` : "";
  const advice =
    earlier.domain.length === grid.domain.length
      ? `Set grid.intervals = ${showIntervals(earlier.intervals)}${boundary} to take it point for point, ` +
        `or ${showList(keys.map(setting))} to have it interpolated.`
      : `It needs ${earlier.domain.length === 1 ? "one axis" : `${earlier.domain.length} axes`} in grid.domain.`;
  throw new InputError(
    `${file} is a result on ${gridShape(earlier).join(" × ")} points, but this grid has ${gridShape(grid).join(" × ")}. ${advice}`,
  );
}

/** Nothing if `u` was replaced by an array that is not on the result's grid. */
export function readLastState(file: string, arrays: StoredArray[], grid: Grid): InitialValues | undefined {
  const reader = new ResultReader(file, arrays);
  const u = arrays.find(({ name }) => name === "u");
  const states = u ? reader.statesOfU() : reader.count;
  if (states === 0) return undefined;

  const earlier = reader.problem.grid;
  const warnings = gridWarnings(file, earlier, grid);
  const remark = (u ?? arrays.find(({ name }) => name === "core"))?.remark;
  if (remark) warnings.push(remark);
  const last = reader.count - 1;
  // Of a u that was cut down, the time is not known.
  const clock = states === reader.count ? { time: reader.reals("t")[last], problem: reader.problem } : undefined;
  const from = sameShape(gridShape(earlier), gridShape(grid)) ? undefined : earlier;
  if (!u) return { contents: reader.factors(last)[0], warnings, from, clock };

  // Meshes beside a result were most likely made to draw it, so they do not overrule its own order.
  const meshes = states === 1 ? orientationOf(u, coordinatesIn(arrays, earlier), earlier) : undefined;
  if (meshes) {
    warnings.push(
      `u in ${file} is taken with its first index along x, as in a result, although ${showList(meshes.names)} ` +
        "there would have it otherwise. If u was computed from them, transpose it.",
    );
  }
  const [contents, factors] = [reader.values(states - 1, states)[0], orRefusal(() => reader.factors(last)[0])];
  return { contents, warnings, from, clock, factors: factors instanceof InputError ? undefined : factors };
}

/** Warns if the state is not at the time that the user may take it to be at. */
function clockWarnings(file: string, clock: NonNullable<InitialValues["clock"]>, problem: ResolvedProblem): string[] {
  const [time, end, start] = [clock.time, clock.problem.time.end, problem.time.start ?? 0].map(showNumber);
  if (problem.time.start !== undefined && time === start) return [];
  if (time !== end) return [`${file} ends at t = ${time}, before its time.end of ${end}. That state is taken.`];
  if (problem.time.start === undefined) return [];
  return [
    `${file} ends at t = ${time}, but time.start is ${start}. Its last state is taken, and the clock is set to ${start}.`,
  ];
}

/** How the axes whose intervals change are interpolated. */
function showInterpolation(from: Grid, grid: Grid): string {
  const axes = [...grid.intervals.keys()].filter((axis) => from.intervals[axis] !== grid.intervals[axis]);
  const means = axes.map((axis) => INTERPOLANTS[boundaryOf(grid, axis)]);
  if (new Set(means).size === 1) return means[0];
  return showList(axes.map((axis, k) => `${means[k]} along ${AXIS_NAMES[axis]}`));
}

/** Finishes what `readInitialValues` began, with the steps that need the core or the rest of the problem. */
export async function asStartOf(problem: ResolvedProblem, file: string, read: InitialValues): Promise<InitialValues> {
  const [{ grid }, { from, factors, clock }] = [problem, read];
  let { contents } = read;
  const warnings = [...read.warnings, ...(clock ? clockWarnings(file, clock, problem) : [])];
  if (factors && "data" in contents) {
    if (!(await isProductOf(contents, factors))) {
      warnings.push(`u in ${file} differs from the last state that core and the bases hold. u is taken.`);
    } else if (from) {
      // Unlike values, factors stay small on a fine grid.
      contents = factors;
    }
  }
  if (!from) return { contents, warnings };

  const moved = await resample("core" in contents ? { factors: contents } : { values: contents }, from, grid);
  const loss =
    moved.loss > 0 ? ` The coarser grid loses ${moved.loss.toPrecision(2)} of it, relative to its norm.` : "";
  warnings.push(
    `${file} has grid.intervals = ${showIntervals(from.intervals)}, so its last state is interpolated ` +
      `to ${showIntervals(grid.intervals)}, by ${showInterpolation(from, grid)}.${loss}`,
  );
  return { contents: moved.factors ?? moved.values!, warnings };
}
