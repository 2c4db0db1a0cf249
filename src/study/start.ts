/** The initial values of a problem on the other grids of a study in space. */
import { InputError } from "../common/errors.js";
import type { FieldData } from "../engine/field.js";
import { resample } from "../engine/resample.js";
import { firstUnknowns, sameShape } from "../problem/array-fit.js";
import { gridShape, pointCount } from "../problem/grid.js";
import { storedValues } from "../problem/initial.js";
import { arraySource } from "../problem/sources.js";
import type { Factors, Initial, InitialArray, ResolvedProblem } from "../problem/types.js";

type Grid = ResolvedProblem["grid"];

function atUnknowns(stored: InitialArray | Factors, grid: Grid): FieldData {
  if ("core" in stored) return { factors: stored };
  const shape = gridShape(grid);
  const data = new Float64Array(2 * pointCount(shape));
  const everywhere = shape.map((size) => new Int32Array(size).map((_, index) => index));
  arraySource(stored, firstUnknowns(stored.shape, grid))(everywhere, data);
  if (data.every(Number.isFinite)) return { values: { shape, data } };
  throw new InputError("initial has NaN or an infinity, so it cannot be interpolated to other grids.", "initial");
}

/** A formula or a function serves on any grid. An array stands for its interpolant. */
export async function startOn(grid: Grid, { initial, grid: own }: ResolvedProblem): Promise<Initial> {
  const stored = storedValues(initial);
  if (!stored || sameShape(grid.intervals, own.intervals)) return initial;
  const { values, factors } = await resample(atUnknowns(stored, own), own, grid);
  return "file" in initial ? { ...initial, contents: factors ?? values } : { ...initial, ...values! };
}
