/** Noise is meant to change from point to point, and no finer or wider grid would cure it. So it gets no warning. */
import { hasNoise } from "../../formula/program.js";
import { applyStencil, innerProduct, lengthOf, type Line, norm, part, sum } from "./lines.js";
import type { Survey } from "./survey.js";

/** It takes the smooth part out of a line, and keeps the variance of white noise. */
const SECOND_DIFFERENCE = [1, -2, 1].map((weight) => weight / Math.sqrt(6));
/** Second differences of white noise are independent at these distances. Those of a wave are alike at one at least. */
const LAGS = [3, 4, 5, 6];
const CORRELATION_LIMIT = 0.45;
/** A feature that is too narrow for the grid takes up fewer points than this. */
const SPIKE_WIDTH = 5;

/** The points of each line that `looksLikeNoise` needs for a safe verdict. One axis has one line, and so needs more. */
export function noiseSample({ axes }: Survey): number {
  return axes.length === 1 ? 512 : 48;
}

/** The points next to the two ends of an axis that tell how noisy it is there. */
export function boundaryLayers(survey: Survey, axis: number): Line[] {
  return survey.ends(axis, survey.axes.length === 1 ? Math.max(6, Math.min(32, survey.size(axis) >> 2)) : 6);
}

function correlation(lines: Line[], lag: number): number {
  const products = lines.map((line) => innerProduct(part(line, lag), line));
  return Math.hypot(sum(products.map(({ re }) => re)), sum(products.map(({ im }) => im))) / norm(lines) ** 2;
}

/** Over how many points a line is spread, on average: the participation ratio (Σ|u|²)² / Σ|u|⁴. */
function effectiveWidth(lines: Line[]): number {
  const scale = norm(lines);
  const squares = lines.map((line) =>
    Array.from({ length: lengthOf(line) }, (_, k) => (norm([part(line, k, k + 1)]) / scale) ** 2),
  );
  return sum(squares.map((line) => sum(line) ** 2)) / sum(squares.flat().map((square) => square ** 2));
}

/** Whether the rough part of these lines is neither a wave nor a spike. An array or a function does not say so itself. */
export function looksLikeNoise(lines: Line[]): boolean {
  const rough = lines.map((line) => applyStencil(line, SECOND_DIFFERENCE));
  // On a short line: a spike in one point has a width of 2 here, and noise has a third of the length or more.
  const isSpreadOut = effectiveWidth(rough) > Math.min(SPIKE_WIDTH, Math.max(2.1, 0.3 * lengthOf(rough[0])));
  return isSpreadOut && LAGS.every((lag) => correlation(rough, lag) < CORRELATION_LIMIT);
}

export function rootMeanSquare(lines: Line[]): number {
  return norm(lines) / Math.sqrt(sum(lines.map(lengthOf)));
}

/** The standard deviation of the noise at the two ends of an axis, or 0 if the values have none. */
export function noiseAtEnds(survey: Survey, axis: number): number {
  if (survey.size(axis) < SECOND_DIFFERENCE.length) return 0;
  const isNoisy = survey.formula
    ? hasNoise(survey.formula)
    : looksLikeNoise(survey.ends(axis, noiseSample(survey) / 2));
  const layer = isNoisy ? boundaryLayers(survey, axis) : undefined;
  return layer ? rootMeanSquare(layer.map((line) => applyStencil(line, SECOND_DIFFERENCE))) : 0;
}
