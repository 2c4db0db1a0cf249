import { isAuto } from "../problem/auto.js";
import { formulasOf } from "../problem/formulas.js";
import { boundaryOf } from "../problem/grid.js";
import { isIsotropic } from "../problem/method-choice.js";
import { METHODS } from "../problem/methods.js";
import { COEFFICIENTS, TERMS } from "../problem/schema.js";
import { durationOf } from "../problem/times.js";
import type { ResolvedProblem } from "../problem/types.js";
import { BoundaryCode, Operator, Tag } from "./abi.js";
import { encode } from "./formula.js";

/** A problem as the tagged records that `fgle_create_from` takes. */
export function recordsOf(problem: ResolvedProblem): Float64Array[] {
  const { equation, grid, time, method } = problem;
  const records: Float64Array[] = [];
  const add = (tag: keyof typeof Tag, values: ArrayLike<number>): void =>
    void records.push(Float64Array.of(Tag[tag], values.length), Float64Array.from(values));

  add("method", [METHODS[method.name].code]);
  grid.domain.forEach((bounds, axis) =>
    add("axis", [
      ...bounds,
      isAuto(problem) ? 0 : grid.intervals[axis],
      equation.orders[axis],
      BoundaryCode[boundaryOf(grid, axis)],
    ]),
  );
  add("accuracy", [grid.accuracy === "auto" ? 0 : grid.accuracy]);
  add("operator", [isIsotropic(equation) ? Operator.isotropic : Operator.alongAxes]);
  for (const name of COEFFICIENTS) add(name, [equation[name]]);
  add("start", [time.start ?? 0]);
  add("end", [durationOf(time)]);
  add("steps", [time.steps ?? 0]);
  for (const name of ["rank", "substeps", "tolerance"] as const) add(name, [method[name] ?? 0]);
  for (const term of TERMS) {
    const formula = formulasOf(problem)[term];
    if (formula) add(term, encode(formula.program));
  }
  return records;
}
