/** What can be found wrong with a problem without solving it. */
import { Core } from "../engine/core.js";
import { evaluatorIn } from "../engine/formula.js";
import { checkFeasible } from "../engine/stepper.js";
import { initialWarnings } from "../problem/initial-warnings/index.js";
import type { ResolvedProblem } from "../problem/types.js";
import { tryExact, tryTerms } from "./not-finite.js";

/** Throws an `InputError` if the problem cannot be solved here, without starting on it. Gives the core's bytes. */
export function checkResources(problem: ResolvedProblem): Promise<number> {
  return Core.lend((core) => checkFeasible(core, problem));
}

/** The warnings that a solve would give about the initial values. Throws an `InputError` if it meets a bad one. */
export function checkInitialValues(problem: ResolvedProblem): Promise<string[]> {
  return Core.lend((core) => initialWarnings(problem, evaluatorIn(core)));
}

/** Throws an `InputError` if a quick look finds that the potential, the source or `exact` is not finite. */
export async function checkFormulas(problem: ResolvedProblem): Promise<void> {
  if ((problem.equation.potential ?? problem.equation.source ?? problem.exact) === undefined) return;
  await Core.lend((core) => [tryTerms, tryExact].forEach((trial) => trial(problem, evaluatorIn(core))));
}
