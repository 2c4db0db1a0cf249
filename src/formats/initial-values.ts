/** Finds the initial values in an array file or an earlier result. */
import { firstUnknown, misfit, neededShapes, sameShape, showIntervals } from "../problem/array-fit.js";
import { InputError } from "../problem/errors.js";
import { gridShape } from "../problem/grid.js";
import type { InitialArray, Factors, ResolvedProblem } from "../problem/types.js";
import { showList, showName, showNumber, showShape, showValue, suggestion } from "../problem/wording.js";
import { listArrays } from "./array-file.js";
import type { ByteSource } from "./bytes.js";
import { isResult, ResultReader } from "./result-read.js";
import { readArray, type StoredArray } from "./stored-array.js";

type Grid = ResolvedProblem["grid"];

export interface InitialValues {
  contents: InitialArray | Factors;
  warnings: string[];
}

function inventory(arrays: StoredArray[]): string {
  const shown = arrays.slice(0, 20).map(({ name, shape, content }) => {
    return `${showName(name)} (${content === "numbers" ? showShape(shape) : content})`;
  });
  return arrays.length === 0
    ? "no arrays"
    : showList(arrays.length > 20 ? [...shown, `${arrays.length - 20} more`] : shown);
}

/** The array's shape as it fits the grid, where axes of length 1 that the grid lacks do not count. */
function fittingShape({ shape, content }: StoredArray, grid: Grid): number[] | undefined {
  if (content !== "numbers") return undefined;
  return [shape, shape.filter((size) => size !== 1)].find((form) => firstUnknown(form, grid) !== undefined);
}

function choose(file: string, arrays: StoredArray[], variable: string | undefined, grid: Grid): StoredArray {
  if (variable !== undefined) {
    const alike = arrays.filter(({ name }) => name.toLowerCase() === variable.toLowerCase());
    const named = arrays.find(({ name }) => name === variable) ?? (alike.length === 1 ? alike[0] : undefined);
    if (named) return named;
    const advice = suggestion(
      variable,
      arrays.map(({ name }) => showName(name)),
    );
    throw new InputError(
      `initial.variable is ${showValue(variable)}, but ${file} holds ${inventory(arrays)}.${advice}`,
      "initial.variable",
    );
  }
  const fitting = arrays.filter((array) => fittingShape(array, grid));
  if (fitting.length === 1) return fitting[0];
  if (fitting.length > 1) {
    throw new InputError(
      `${file} has several arrays that fit the grid: ${inventory(fitting)}. Name one in initial.variable.`,
    );
  }
  if (arrays.length === 1) return arrays[0];
  const fields = arrays.filter(
    ({ shape, content }) => content === "numbers" && shape.filter((size) => size > 1).length > 1,
  );
  const cause =
    fields.length === 1 ? misfit(showName(fields[0].name), fields[0].shape, grid) : `None fits: ${neededShapes(grid)}.`;
  throw new InputError(`${file} holds ${inventory(arrays)}. ${cause}`);
}

function lastState(file: string, arrays: StoredArray[], grid: Grid): InitialValues {
  const reader = new ResultReader(file, arrays);
  const earlier = reader.problem.grid;
  if (!sameShape(gridShape(earlier), gridShape(grid))) {
    const boundary = earlier.boundary === grid.boundary ? "" : ` and grid.boundary = "${earlier.boundary}"`;
    const advice =
      earlier.domain.length === grid.domain.length
        ? `Set grid.intervals = ${showIntervals(earlier.intervals)}${boundary}.`
        : `It needs ${earlier.domain.length} axes in grid.domain.`;
    throw new InputError(
      `${file} is a result on ${showShape(gridShape(earlier))} points, but this grid has ${showShape(gridShape(grid))}. ${advice}`,
    );
  }
  const warnings = (["domain", "boundary"] as const)
    .filter((key) => String(earlier[key]) !== String(grid[key]))
    .map(
      (key) =>
        `${file} was computed with grid.${key} = ${showValue(earlier[key])}. Its values are taken point for point.`,
    );
  const last = reader.count - 1;
  const [time, { end }] = [reader.reals("t")[last], reader.problem.time];
  if (time < end) {
    warnings.push(`${file} ends at t = ${showNumber(time)}, before its time.end of ${end}. That state is taken.`);
  }
  return { contents: reader.has("u") ? reader.values(last)[0] : reader.factors(last)[0], warnings };
}

export function readInitialValues(source: ByteSource, variable: string | undefined, grid: Grid): InitialValues {
  const arrays = listArrays(source);
  if (isResult(arrays) && (variable ?? "u") === "u") return lastState(source.name, arrays, grid);

  const array = choose(source.name, arrays, variable, grid);
  const label = arrays.length > 1 ? `${showName(array.name)} in ${source.name}` : source.name;
  if (array.content !== "numbers") {
    throw new InputError(
      `${label} holds ${array.content}, but initial values must be a full array of single or double numbers.`,
    );
  }
  const shape = fittingShape(array, grid);
  if (!shape) throw new InputError(misfit(label, array.shape, grid));
  return { contents: readArray({ ...array, shape }), warnings: [] };
}
