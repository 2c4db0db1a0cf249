import { Core } from "../engine/core.js";
import { evaluatorIn } from "../engine/formula.js";
import { needsEvaluator, type Resolution, resolveProblem } from "../problem/resolve.js";

/** Checks a problem as a user states it. The core is loaded only if some of its numbers are formulas. */
export async function prepareProblem(input: unknown): Promise<Resolution> {
  return needsEvaluator(input) ? Core.lend((core) => resolveProblem(input, evaluatorIn(core))) : resolveProblem(input);
}
