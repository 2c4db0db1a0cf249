import { parseFormula } from "../formula/parse.js";
import { type Evaluator, explainNotFinite } from "../formula/program.js";
import { firstUnknowns } from "./array-fit.js";
import { InputError } from "../common/errors.js";
import { AXIS_NAMES, gridCoordinates, pointCount, pointsAt } from "./grid.js";
import { arraySource, factorSource, functionSource } from "./sources.js";
import type { ResolvedProblem, Sampler } from "./types.js";
import { showNumber } from "../common/wording.js";

/** Well below the size at which the core takes a solution to have blown up. */
const LARGEST = 1e90;

interface Source extends Sampler {
  /** Why the value at a grid point is not finite. */
  explain?(point: number[]): string;
}

function createSource(
  { initial, parameters, grid }: ResolvedProblem,
  coordinates: Float64Array[],
  evaluate: Evaluator,
): Source {
  if (typeof initial === "function") return { sample: functionSource(initial, coordinates), stored: false };
  if ("expression" in initial) {
    const { program } = parseFormula(initial.expression, coordinates.length, parameters);
    const only = (point: number[]): Int32Array[] => point.map((index) => Int32Array.of(index));
    return {
      sample: (indices, out) => void evaluate(program, pointsAt(coordinates, indices), out),
      explain: (point) => explainNotFinite(initial.expression, program, pointsAt(coordinates, only(point)), evaluate),
      stored: false,
    };
  }
  const contents = "file" in initial ? initial.contents : initial;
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

/** The grid indices of the value at `position` in a subgrid. */
export function gridPoint(indices: readonly Int32Array[], position: number): number[] {
  const shape = indices.map((list) => list.length);
  return indices.map((list, axis) => list[Math.floor(position / pointCount(shape.slice(axis + 1))) % list.length]);
}

export function createSampler(problem: ResolvedProblem, evaluate: Evaluator): Sampler {
  const coordinates = gridCoordinates(problem.grid);
  const source = createSource(problem, coordinates, evaluate);

  const refuse = (value: number, point: number[]): InputError => {
    const place = point
      .map((index, axis) => `${AXIS_NAMES[axis]} = ${showNumber(coordinates[axis][index])}`)
      .join(", ");
    if (Number.isFinite(value)) {
      return new InputError(
        `initial reaches ${showNumber(value)} at ${place}, but the limit is ${LARGEST}.`,
        "initial",
      );
    }
    return new InputError(
      `initial is not finite at ${place}${source.explain ? `: ${source.explain(point)}` : ""}.`,
      "initial",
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
