import { InputError } from "../common/errors.js";
import { showShape, showValue } from "../common/wording.js";
import { conformed, fittingShape, misfit, sameShape } from "./array-fit.js";
import { gridShape, pointCount } from "./grid.js";
import { isTable } from "./keys.js";
import type { CheckedProblem } from "./schema.js";
import type { Initial, InitialArray, Factors, InitialFunction, ResolvedProblem } from "./types.js";

type Grid = ResolvedProblem["grid"];

/** The values that only a program can supply, and so no schema of a file describes. */
export type Supplied = InitialFunction | InitialArray | Factors;

/** Splits `initial` into what a file could state and what a program supplied. */
export function splitInitial(initial: unknown): { stated: unknown; supplied?: Supplied } {
  if (typeof initial === "function") return { stated: {}, supplied: initial as InitialFunction };
  if (!isTable(initial)) return { stated: initial };
  if ("shape" in initial && "data" in initial) {
    const { shape, data, ...stated } = initial;
    return { stated, supplied: { shape, data } as InitialArray };
  }
  if (!("file" in initial && isTable(initial.contents))) return { stated: initial };
  const { contents, ...stated } = initial;
  return { stated, supplied: contents as unknown as Supplied };
}

function checkArray({ shape, data }: InitialArray, name: string, grid: Grid): void {
  if (!Array.isArray(shape) || !shape.every(Number.isInteger) || !(Array.isArray(data) || ArrayBuffer.isView(data))) {
    throw new InputError(`${name} needs a shape that lists whole numbers, and data that is a flat array.`, "initial");
  }
  if (!fittingShape(shape, grid)) throw new InputError(misfit(name, shape, grid), "initial");
  const count = pointCount(shape);
  if (data.length !== count && data.length !== 2 * count) {
    throw new InputError(
      `${name} has ${data.length} numbers, but ${showShape(shape)} needs ${count} (real) or ${2 * count} (complex).`,
      "initial",
    );
  }
}

function checkFactors({ core, bases }: Factors, name: string, grid: Grid): void {
  const fits =
    Array.isArray(bases) &&
    [core, ...bases].every(
      (array) => Array.isArray(array?.shape) && array.data?.length === 2 * pointCount(array.shape),
    ) &&
    bases.length === grid.intervals.length &&
    bases.length === core.shape.length &&
    gridShape(grid).every((size, axis) => sameShape(bases[axis].shape, [size, core.shape[axis]]));
  if (!fits)
    throw new InputError(`The factors in ${name} do not fit a grid of ${showShape(gridShape(grid))}.`, "initial");
}

/** The array or the factors of the initial values, if they have any and a file's have been read. */
export function storedValues(initial: Initial): InitialArray | Factors | undefined {
  return "file" in initial ? initial.contents : "data" in initial ? initial : undefined;
}

/** Whether the initial values are a formula alone, and so can be had on any grid. */
export function isFormula(initial: Initial): initial is { expression: string } {
  return "expression" in initial && !("file" in initial || "data" in initial);
}

function missingInitial({ parameters = {}, observe = {} }: CheckedProblem): InputError {
  const [stray] = Object.entries({ parameters, observe }).flatMap(([section, table]) =>
    ["initial", "exact"].filter((key) => key in table).map((key) => `${section}.${key}`),
  );
  const advice = stray ? ` There is ${stray}: in TOML, put that line above the first [section].` : "";
  return new InputError(
    `initial is missing: it must be a formula in quotes, or a table with expression or file, unless there is exact.${advice}`,
    "initial",
  );
}

/** Checks the initial values against the grid, without parsing or sampling them. */
export function resolveInitial(checked: CheckedProblem, supplied: Supplied | undefined, grid: Grid): Initial {
  const { initial, exact } = checked;
  if (initial === undefined) {
    if (exact === undefined) throw missingInitial(checked);
    return { expression: String(exact) };
  }
  const { expression, file, variable } = typeof initial === "string" ? ({ expression: initial } as const) : initial;
  if ((expression ?? file ?? supplied) === undefined) {
    throw new InputError("initial needs an expression, a file or both.", "initial");
  }
  if (variable !== undefined && file === undefined) {
    throw new InputError(
      "initial.variable names an array in a file, but there is no initial.file.",
      "initial.variable",
    );
  }

  if (expression !== undefined && /\.(npy|npz|mat|csv|tsv|txt|dat)$/i.test(expression.trim())) {
    throw new InputError(
      `initial.expression is ${showValue(expression)}, which looks like a file. Give it as initial.file.`,
      "initial.expression",
    );
  }

  const formula = expression === undefined ? {} : { expression };
  if (typeof supplied === "function") return supplied;
  // An array fits no grid that is still to be picked. It is refused later, with that cause.
  if (grid.accuracy === "auto") return { ...(file === undefined ? supplied : { file }), ...formula } as Initial;
  if (supplied && "core" in supplied) checkFactors(supplied, file ?? "initial", grid);
  else if (supplied) {
    checkArray(supplied, file ?? "initial", grid);
    supplied = conformed(supplied, grid);
  }
  if (file === undefined) return { ...supplied, ...formula } as Initial;
  return { file, ...(variable !== undefined && { variable }), ...formula, ...(supplied && { contents: supplied }) };
}
