import { type Evaluator, explainNotFinite, type Formula, type Points } from "../formula/program.js";
import { firstUnknowns } from "./array-fit.js";
import { InputError } from "../common/errors.js";
import { formulasOf } from "./formulas.js";
import { describePoint, positionOf, gridCoordinates, pointCount, pointsAt, subgridOf } from "./grid.js";
import { isFormula, storedValues } from "./initial.js";
import { arraySource, factorSource, functionSource } from "./sources.js";
import type { ResolvedProblem, Sampler } from "./types.js";
import { showNumber } from "../common/wording.js";

/** Well below the size at which the core takes a solution to have blown up. */
const LARGEST = 1e90;

interface Source extends Sampler {
  /** Why the value at a grid point is not finite. */
  explain?(point: number[]): string;
}

/** @param array Gives u to the formula. */
function formulaSource(formula: Formula, coordinates: Float64Array[], evaluate: Evaluator, array?: Source): Source {
  const pointsOn = (indices: readonly Int32Array[]): Points => {
    if (!array) return pointsAt(coordinates, indices);
    const u = new Float64Array(2 * pointCount(indices.map((list) => list.length)));
    array.sample(indices, u);
    return { ...pointsAt(coordinates, indices), u };
  };
  return {
    sample: (indices, out) => void evaluate(formula.program, pointsOn(indices), out),
    explain(point) {
      const points = pointsOn(subgridOf(point));
      if (!points.u || points.u.every(Number.isFinite)) return explainNotFinite(formula, points, evaluate);
      return array?.explain?.(point) ?? "the array has NaN or an infinity there";
    },
    stored: array?.stored ?? false,
  };
}

function storedSource({ initial, grid }: ResolvedProblem): Source {
  const contents = storedValues(initial);
  if (!contents) {
    throw new InputError(
      'initial.file is not read by solve. Load the problem with loadProblem from "fgle/node", or pass { shape, data }.',
      "initial.file",
    );
  }
  const explain = "file" in initial ? () => `${initial.file} has NaN or an infinity there` : undefined;
  if ("core" in contents) return { sample: factorSource(contents), explain, stored: false };
  return { sample: arraySource(contents, firstUnknowns(contents.shape, grid)), explain, stored: true };
}

function createSource(problem: ResolvedProblem, coordinates: Float64Array[], evaluate: Evaluator): Source {
  const { initial } = problem;
  if (typeof initial === "function") return { sample: functionSource(initial, coordinates), stored: false };
  const formula = formulasOf(problem).initial;
  if (!formula) return storedSource(problem);
  return formulaSource(formula, coordinates, evaluate, isFormula(initial) ? undefined : storedSource(problem));
}

/** The grid indices of the value at `position` in a subgrid. */
export function gridPoint(indices: readonly Int32Array[], position: number): number[] {
  const shape = indices.map((list) => list.length);
  return indices.map((list, axis) => list[Math.floor(position / pointCount(shape.slice(axis + 1))) % list.length]);
}

/** @param coordinates Other points than the grid's, for initial values that are a formula or a function. */
export function createSampler(
  problem: ResolvedProblem,
  evaluate: Evaluator,
  coordinates = gridCoordinates(problem.grid),
): Sampler {
  const source = createSource(problem, coordinates, evaluate);
  const key = formulasOf(problem).initial?.key === "exact" ? "exact" : "initial";

  const refuse = (value: number, point: number[]): InputError => {
    const time = key === "exact" ? `, t = ${showNumber(problem.time.start ?? 0)}` : "";
    const place = describePoint(positionOf(coordinates, point)) + time;
    if (Number.isFinite(value)) {
      return new InputError(`${key} reaches ${showNumber(value)} at ${place}, but the limit is ${LARGEST}.`, key);
    }
    return new InputError(
      `${key} is not finite at ${place}${source.explain ? `: ${source.explain(point)}` : ""}.`,
      key,
    );
  };

  return {
    stored: source.stored,
    sample(indices, out) {
      source.sample(indices, out);
      const length = 2 * pointCount(indices.map((list) => list.length));
      for (let k = 0; k < length; k++) {
        if (!(Math.abs(out[k]) <= LARGEST)) throw refuse(out[k], gridPoint(indices, Math.floor(k / 2)));
      }
    },
  };
}
