/** Values that do not join up at the seam of a periodic axis, where its high end meets its low end. */
import { showNumber } from "../../common/wording.js";
import { AXIS_NAMES } from "../grid.js";
import { applyStencil, innerProduct, largestModulus, lengthOf, type Line, maximum, norm, part } from "./lines.js";
import { noiseAtEnds } from "./noise.js";
import { run, type Survey } from "./survey.js";

const STEP = [-1, 1];
/** A jump counts from this fraction of the variation of the values. A steep front can pass for a small estimated one. */
const JUMP_LIMIT = 0.01;
const ESTIMATED_JUMP_LIMIT = 0.05;
/** Below these fractions of the peak, a flaw may come from rounding in single or in double precision. */
const SINGLE_ROUNDING = 1e-6;
const DOUBLE_ROUNDING = 1e-12;
/** A jump must be this many times the scatter of the values, or the errors of the predictions before it. */
const STANDS_OUT = 6;
/** At least this fraction of a jump must be too sharp for the grid. */
const SHARPNESS = 0.7;
/** Values that exist only on the grid say nothing about the seam of a shorter axis. */
const FEWEST_POINTS = 8;
/** A prediction looks back this far, and takes out up to this many waves. */
const HISTORY = 24;
const WAVES = 5;

/** The difference of order 32, over 2³². It scales a wave of θ radians a point by sin³²(θ/2), so it finds only flaws. */
const HIGH_PASS = Array.from({ length: 32 }).reduce<number[]>(
  (weights) => [...weights, 0].map((weight, k) => (weight - (weights[k - 1] ?? 0)) / 2),
  [1],
);

/** What `HIGH_PASS` makes of a jump by 1: half of its middle weight. */
const JUMP_RESPONSE = Math.abs(HIGH_PASS[16]) / 2;

/** For each line, what is too sharp for the grid at the seam, if the first `period` points repeat. A jump gives its size. */
function flawsAtSeam(survey: Survey, axis: number, period: number): number[] {
  const reach = (HIGH_PASS.length + 1) / 2;
  const aroundSeam = run(-reach, 2 * reach).map((index) => (index + reach * period) % period);
  return survey.lines(axis, aroundSeam).map((line) => largestModulus(applyStencil(line, HIGH_PASS)) / JUMP_RESPONSE);
}

/** Whether an array ends with a copy of its first point, as from linspace(low, high, N), and is smoother without it. */
function repeatsFirstPoint(survey: Survey, axis: number): boolean {
  const size = survey.size(axis);
  if (survey.array?.shape[axis] !== size || size < FEWEST_POINTS) return false;
  const stepBetween = (i: number, j: number): number =>
    norm(survey.lines(axis, Int32Array.of(i, j)).map((pair) => applyStencil(pair, STEP)));
  if (!(stepBetween(size - 1, 0) < 1e-3 * stepBetween(0, 1))) return false;

  // Equal ends prove nothing, since a cosine at the centres of the cells has them too.
  const [withLast, withoutLast] = [size, size - 1].map((period) => maximum(flawsAtSeam(survey, axis, period)));
  return withLast > Math.max(3 * withoutLast, DOUBLE_ROUNDING * survey.peak);
}

/**
 * How far the last point of a line is from where the others lead, or 0 if they were as hard to foresee. This is linear
 * prediction (Makhoul, "Linear prediction: a tutorial review", 1975), one wave at a time: u[j−1] − c u[j] + u[j+1] is 0
 * for a wave with c = 2 cos θ, and for a straight line with c = 2.
 */
function unforeseenStep(line: Line): number {
  const compared = lengthOf(line) > 16 ? 6 : 3;
  let errors = applyStencil(line, STEP);
  for (let waves = 0; waves <= WAVES && lengthOf(errors) > compared; waves++) {
    const [earlier, last] = [part(errors, 0, -1), largestModulus(part(errors, -1))];
    if (last > STANDS_OUT * largestModulus(part(earlier, -compared))) return last;
    const inner = part(earlier, 1, -1);
    const c = innerProduct(inner, applyStencil(earlier, [1, 0, 1])).re / innerProduct(inner, inner).re;
    errors = applyStencil(errors, [1, -Math.max(-2, Math.min(c || 0, 2)), 1]);
  }
  return 0;
}

/** A jump is unforeseen from both sides, unlike a kink or noise. It is also as sharp as it is high, unlike a steep front. */
function estimatedJump(survey: Survey, axis: number): number {
  const size = survey.size(axis);
  if (size < FEWEST_POINTS) return 0;
  const history = Math.min(HISTORY, size);
  const across = (indices: Int32Array): number[] =>
    survey
      .lines(
        axis,
        indices.map((index) => (index + size) % size),
      )
      .map(unforeseenStep);
  const [upward, downward] = [across(run(-history, history + 1)), across(run(history - 1, history + 1, -1))];
  const flaws = flawsAtSeam(survey, axis, size);
  const steps = upward.map((step, line) => Math.min(step, downward[line]));
  const jump = maximum(steps.filter((step, line) => flaws[line] > SHARPNESS * step));
  return jump > ESTIMATED_JUMP_LIMIT * survey.variation ? jump : 0;
}

/** A formula, and an array with its boundary points, have values at the high end to compare with those at the low end. */
function jumpAtSeam(survey: Survey, axis: number): number {
  const { formula, problem } = survey;
  const pairs = formula
    ? survey.formulaLines(formula, axis, Float64Array.from(problem.grid.domain[axis]))
    : survey.boundaryLines(axis);
  if (!pairs) return estimatedJump(survey, axis);
  const jump = maximum(pairs.map((pair) => norm([applyStencil(pair, STEP)])).filter(Number.isFinite));
  return formula || jump > STANDS_OUT * noiseAtEnds(survey, axis) ? jump : 0;
}

function seamWarning(survey: Survey, axis: number): string | undefined {
  const name = AXIS_NAMES[axis];
  const [low, high] = survey.problem.grid.domain[axis].map(showNumber);
  if (repeatsFirstPoint(survey, axis)) {
    return (
      `initial ends along ${name} with a copy of its first point, which the periodic grid then has twice at its seam. ` +
      `Set grid.intervals to ${survey.size(axis) - 1} for ${name}, or sample without ${name} = ${high}, as linspace(..., endpoint=False) does.`
    );
  }
  const jump = jumpAtSeam(survey, axis);
  if (!(jump > Math.max(JUMP_LIMIT * survey.variation, SINGLE_ROUNDING * survey.peak) && survey.peak > 0))
    return undefined;
  return (
    `${survey.name} jumps by about ${Number(((100 * jump) / survey.peak).toPrecision(2))}% of its peak at the periodic seam, ` +
    `where ${name} = ${high} meets ${name} = ${low}. Give values that join up there, or choose grid.domain so that they do.`
  );
}

/** At most one warning for each periodic axis. */
export function seamWarnings(survey: Survey): string[] {
  return survey.axesWith("periodic").flatMap((axis) => seamWarning(survey, axis) ?? []);
}
