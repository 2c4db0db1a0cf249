import { combine } from "../../solver/snapshot.js";
import { finalState, type State } from "../compare.js";
import { jointProgress } from "../progress.js";
import { paperProblem, type Setting } from "./cells.js";
import type { Context } from "./context.js";

/** A reference is a weighted sum of full-rank runs. */
export const RECIPES = {
  // Strang's error has only even powers of the step, and these weights cancel the first two.
  strang: {
    method: "full-strang",
    steps: [64, 128, 256],
    weights: [1 / 45, -20 / 45, 64 / 45],
    description: "full-rank Strang, extrapolated from M = 64, 128 and 256",
  },
  lbdf2: { method: "lbdf2", steps: [10_000], weights: [1], description: "LBDF2 with M = 10000" },
} as const;

/** The solution at T on the grid of `setting`, from the cache if it is there. */
export async function referenceFor(
  setting: Setting,
  context: Context,
  onProgress?: (fraction: number) => void,
): Promise<State> {
  const { method, steps, weights } = RECIPES[context.reference];
  const problems = steps.map((count) => paperProblem(setting, count, { name: method }));
  const report = jointProgress(steps, onProgress);

  const result = await context.cache.get(
    `reference-${context.reference}`,
    setting,
    problems[problems.length - 1],
    async () => {
      const runs = [];
      for (const [k, problem] of problems.entries())
        runs.push(await context.runner.solve(problem, (part) => report(k, part)));
      const snapshot = await combine(
        runs.map((run) => finalState(run).snapshot),
        [...weights],
      );
      return { ...runs[runs.length - 1], snapshots: [snapshot], norm: snapshot.norm };
    },
  );
  return finalState(result);
}
