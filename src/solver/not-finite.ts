/** Says where, when and why a formula has no finite value. */
import { InputError } from "../common/errors.js";
import { showNumber } from "../common/wording.js";
import { evaluatorIn } from "../engine/formula.js";
import type { Place, Stepper } from "../engine/stepper.js";
import { type Evaluator, explainNotFinite, type Formula, reads } from "../formula/program.js";
import { onTrialGrid } from "../problem/auto.js";
import { formulasOf } from "../problem/formulas.js";
import { describePoint, gridCoordinates, pointCount, pointsAt, positionOf, subgridOf } from "../problem/grid.js";
import { gridPoint } from "../problem/sampler.js";
import type { ResolvedProblem } from "../problem/types.js";

/** Bad input at the start of a run. Later, the run turns it into a `SolveError`. */
export class NotFiniteError extends InputError {}

/** A formula is tried beforehand at this many points along an axis, for one, two and three axes. */
const TRIAL_POINTS = [65, 9, 5];

function showComplex([re, im]: Float64Array): string {
  const [real, imaginary] = [re, Math.abs(im)].map((part) => Number(part.toPrecision(4)));
  return im === 0 ? `${real}` : `${real} ${im < 0 ? "-" : "+"} ${imaginary}i`;
}

function errorAt(formula: Formula, place: Place, evaluate: Evaluator): NotFiniteError {
  const { point, position, t, u, culprit } = place;
  const coordinates = position.map((value) => Float64Array.of(value));
  // The core does not report Du. All that matters here is whether it is complex, and it mostly is where u is.
  const points = { coordinates, indices: subgridOf(point), t, u, Du: u };
  const where = `${describePoint(position)}, t = ${showNumber(t)}`;
  const state = reads(formula.program, "u") ? `, where u = ${showComplex(u)}` : "";
  const cause = explainNotFinite(formula, points, evaluate, culprit);
  return new NotFiniteError(`${formula.key} is not finite at ${where}${state}: ${cause}.`, formula.key);
}

/** @param measured The formula that was integrated or compared, if the fault is not in a term of the equation. */
export function latestNotFinite(problem: ResolvedProblem, stepper: Stepper, measured?: Formula): NotFiniteError {
  const place = stepper.locate();
  return errorAt(place.term ? formulasOf(problem)[place.term]! : measured!, place, evaluatorIn(stepper.core));
}

function tryAt(problem: ResolvedProblem, formula: Formula, times: readonly number[], evaluate: Evaluator): void {
  const coordinates = gridCoordinates(onTrialGrid(problem).grid);
  const count = TRIAL_POINTS[coordinates.length - 1];
  const spread = coordinates.map(({ length }) =>
    new Int32Array(count).map((_, k) => Math.round((k * (length - 1)) / (count - 1))),
  );
  const points = pointsAt(coordinates, spread);
  const values = new Float64Array(2 * pointCount(spread.map(() => count)));
  for (const t of times) {
    const culprit = evaluate(formula.program, { ...points, t }, values);
    if (culprit === undefined) continue;
    const point = gridPoint(spread, values.findIndex((value) => !Number.isFinite(value)) >> 1);
    throw errorAt(
      formula,
      { culprit, t, point, position: positionOf(coordinates, point), u: new Float64Array(2) },
      evaluate,
    );
  }
}

/** Tries `exact` at a few points at the time of each snapshot, so that a fault does not wait for the end of a long run. */
export function tryExact(problem: ResolvedProblem, evaluate: Evaluator): void {
  const { exact } = formulasOf(problem);
  if (exact) tryAt(problem, exact, problem.time.snapshots, evaluate);
}

/** Tries the potential and the source at a few points at the start, which needs no solver. A solve tries every point. */
export function tryTerms(problem: ResolvedProblem, evaluate: Evaluator): void {
  const { potential, source } = formulasOf(problem);
  for (const formula of [potential, source]) if (formula) tryAt(problem, formula, [problem.time.start ?? 0], evaluate);
}
