/** Warns of initial values that do not suit the grid. Each check has a file, and looks at the same few samples. */
import type { Evaluator } from "../../formula/program.js";
import { isAuto, onTrialGrid } from "../auto.js";
import { AXIS_NAMES } from "../grid.js";
import type { ResolvedProblem } from "../types.js";
import { isTooFine } from "./resolution.js";
import { seamWarnings } from "./seams.js";
import { Survey } from "./survey.js";
import { wallWarnings } from "./walls.js";

/** Takes O(N) samples, and throws an `InputError` if one is not finite. */
export function initialWarnings(problem: ResolvedProblem, evaluate: Evaluator): string[] {
  const survey = new Survey(onTrialGrid(problem), evaluate);
  const warnings = [...wallWarnings(survey), ...seamWarnings(survey)];
  if (isAuto(problem)) return warnings;
  const tooFine = survey.axes.filter((axis) => isTooFine(survey, axis)).map((axis) => AXIS_NAMES[axis]);
  if (tooFine.length > 0) {
    warnings.push(
      `${survey.name} is too fine for the grid along ${tooFine.join(" and ")}: it changes within a few points. Raise grid.intervals.`,
    );
  }
  return warnings;
}
