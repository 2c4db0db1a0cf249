/** Values that change too fast for the grid. */
import { hasNoise, type Program } from "../../formula/program.js";
import { boundaryOf } from "../grid.js";
import { applyStencil, difference, type Line, norm } from "./lines.js";
import { looksLikeNoise, noiseSample } from "./noise.js";
import { run, type Survey } from "./survey.js";

/** This fourth difference scales a wave of θ radians a point by sin⁴(θ/2). */
const FOURTH_DIFFERENCE = [1, -4, 6, -4, 1].map((weight) => weight / 16);
/** That factor at about four points a wavelength, for differences, and at three, for Fourier and cosine modes. */
const ROUGHNESS_LIMIT = { dirichlet: 0.2, periodic: 0.6, neumann: 0.6 };
const FEWEST_POINTS = 6;

/** A fraction of an interval that no whole number of short waves fits into. */
const OFFSET = 0.381966;
/** Lagrange's weights for the cubic through four points, at `OFFSET` past the second. */
const CUBIC = [-1, 0, 1, 2].map((node, _, nodes) =>
  nodes.reduce((weight, other) => (other === node ? weight : (weight * (OFFSET - other)) / (node - other)), 1),
);

function roughness(lines: Line[]): number {
  return norm(lines.map((line) => applyStencil(line, FOURTH_DIFFERENCE))) / norm(lines);
}

/** A wave that aliases looks smooth on the grid. But between the points, the formula is far from a cubic through them. */
function formulaRoughness(survey: Survey, formula: Program, axis: number): number {
  const points = survey.coordinates[axis];
  const linesAt = (positions: Float64Array): Line[] => survey.formulaLines(formula, axis, positions, survey.crossings);
  const lines = hasNoise(formula) ? linesAt(points) : survey.wholeLines[axis];
  const shift = (1 + OFFSET) * (points[1] - points[0]);
  const between = linesAt(points.map((point) => point + shift));
  const aliasing = norm(lines.map((line, k) => difference(applyStencil(line, CUBIC), between[k]))) / norm(lines);
  return Math.max(roughness(lines), Number.isFinite(aliasing) ? aliasing : 0);
}

export function isTooFine(survey: Survey, axis: number): boolean {
  const size = survey.size(axis);
  if (size < FEWEST_POINTS) return false;
  const limit = ROUGHNESS_LIMIT[boundaryOf(survey.problem.grid, axis)];
  if (survey.formula) return formulaRoughness(survey, survey.formula, axis) > limit;

  const count = Math.min(noiseSample(survey), size);
  const aroundSummit = run(Math.min(Math.max(survey.summit[axis] - (count >> 1), 0), size - count), count);
  return roughness(survey.wholeLines[axis]) > limit && !looksLikeNoise(survey.lines(axis, aroundSummit));
}
