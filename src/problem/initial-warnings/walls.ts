/** Values that are far from zero at a Dirichlet wall. */
import { AXIS_NAMES } from "../grid.js";
import { applyStencil, largestModulus, type Line, maximum, part } from "./lines.js";
import { boundaryLayers, noiseAtEnds, rootMeanSquare } from "./noise.js";
import type { Survey } from "./survey.js";

/** The fraction of the peak that counts as far from zero. */
const WALL_LIMIT = 0.05;
/** Values are noise and little else if this fraction of their size is scatter. In rand(seed), a half is. */
const NOISE_SHARE = 0.2;
const FEWEST_POINTS = 6;
/** From the last points of a line to the next: constant, linear and quadratic. */
const EXTRAPOLATIONS = [[1], [-1, 2], [1, -3, 3]];

/** The modulus one point past the end of a line, by the most lenient extrapolation. */
function valueAtWall(line: Line): number {
  return Math.min(
    ...EXTRAPOLATIONS.map((weights) => largestModulus(applyStencil(part(line, -weights.length), weights))),
  );
}

/** The largest modulus on the two walls of an axis, or 0 if that is no cause for a warning. */
function offendingValue(survey: Survey, axis: number): number {
  if (survey.size(axis) < FEWEST_POINTS) return 0;
  const ends = boundaryLayers(survey, axis);
  const dropped = survey.boundaryLines(axis) ?? [];
  const value = maximum([...ends.map(valueAtWall), ...dropped.map(largestModulus)]);
  if (!(value > WALL_LIMIT * survey.peak)) return 0;
  return noiseAtEnds(survey, axis) > NOISE_SHARE * rootMeanSquare(ends) ? 0 : value;
}

/** At most one warning, about the worst wall. */
export function wallWarnings(survey: Survey): string[] {
  const axes = survey.axesWith("dirichlet");
  const values = axes.map((axis) => offendingValue(survey, axis));
  const worst = maximum(values);
  if (worst === 0) return [];
  const name = AXIS_NAMES[axes[values.indexOf(worst)]];
  return [
    `${survey.name} is far from zero at a wall in ${name} ` +
      `(${Math.min(100, Math.round((100 * worst) / survey.peak))}% of its peak), but the Dirichlet boundary holds u = 0 there. ` +
      `Widen grid.domain, or set grid.boundary to "periodic" or "neumann" for ${name}.`,
  ];
}
