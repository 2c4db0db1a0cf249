/**
 * An error against `exact` or `auto` has every part in it, and stops falling where the varied one is no longer the largest.
 * The other parts are alike in all rows, so the differences between rows show the varied part alone.
 */
import { showList } from "../common/wording.js";
import { isAuto } from "../problem/auto.js";
import { boundaryOf } from "../problem/grid.js";
import { METHODS } from "../problem/methods.js";
import type { ResolvedProblem } from "../problem/types.js";
import type { Result } from "../solver/result.js";
import { errorAgainst, finalState } from "./compare.js";
import { LADDERS, type Varied } from "./ladder.js";
import { LEAST_ORDER, ROUNDING_FLOOR } from "./reference.js";
import { toleranceOf } from "./runs.js";

/** The varied part is hidden if it is less than this share of the error. */
const HIDDEN_SHARE = 0.5;
/** From this error on, a run's norm may be far from that of `exact`, and its distance to the next says nothing. */
const NO_LIKENESS = 0.9;
/** A spectral grid gains more than this order only while the solution is smooth, which a study cannot count on. */
const SPECTRAL_ORDER = 4;

export interface Rung {
  value: number;
  result: Result;
  error: number;
}

function bestOrder(vary: "time" | "space", { grid, method }: ResolvedProblem): number {
  if (vary === "time") return METHODS[method.name].order;
  const hasWalls = grid.intervals.some((_, axis) => boundaryOf(grid, axis) === "dirichlet");
  return hasWalls && grid.accuracy !== "auto" ? grid.accuracy : SPECTRAL_ORDER;
}

/** A generous estimate of the part of the last row's error that refining further would remove. */
async function variedPart(vary: Varied, rungs: Rung[]): Promise<number> {
  const [fine, middle, coarse] = rungs.toReversed();
  if (vary === "tolerance") return fine.value;
  if (!middle) return Infinity;
  const distance = (a: Rung, b: Rung): Promise<number> => errorAgainst(finalState(a.result), finalState(b.result));
  const last = await distance(middle, fine);
  if (vary === "rank" || last < ROUNDING_FLOOR) return last;
  const shown = coarse ? Math.log((await distance(coarse, middle)) / last) / Math.log(middle.value / coarse.value) : 1;
  const order = Math.min(Math.max(shown, LEAST_ORDER), bestOrder(vary, fine.result.problem));
  return last / ((fine.value / middle.value) ** order - 1);
}

/** The keys that set the parts of the error that a study leaves alone, under the names of those parts. */
function otherParts(vary: Varied, { grid, time, method }: ResolvedProblem): [part: string, key: string][] {
  const parts: ([string, string] | false)[] = [
    vary !== "space" && !isAuto({ grid }) && ["the grid", "grid.intervals"],
    vary !== "time" && time.steps !== undefined && ["the steps", "time.steps"],
    vary !== "rank" && method.rank !== undefined && ["the rank", "method.rank"],
  ];
  return parts.filter((part) => part !== false);
}

/** One sentence, if most of the error in the last of the rows that have a result is not of the kind that is varied. */
export async function plateauWarnings(vary: Varied, rungs: Rung[], reference: "exact" | "auto"): Promise<string[]> {
  const { result: finest, error = 0 } = rungs.at(-1) ?? {};
  // Errors at the level of rounding or of adaptive's tolerance need no other explanation.
  if (!finest || !(error > Math.max(ROUNDING_FLOOR, 3 * toleranceOf(finest.problem)))) return [];
  if (error >= NO_LIKENESS) {
    if (reference === "auto") return [];
    return [
      `The last error is ${error.toExponential(1)}, so exact is no solution, or is 0 at time.end, or every run is far ` +
        'too coarse: the reference "same" shows whether they converge.',
    ];
  }
  if (!((await variedPart(vary, rungs)) < HIDDEN_SHARE * error)) return [];

  const parts = otherParts(vary, finest.problem);
  if (reference === "auto" && parts.length === 0) return [];
  const [names, keys] = [0, 1].map((k) =>
    showList(
      parts.map((part) => part[k]),
      "or",
    ),
  );
  const ofExact = parts.length > 0 ? `${names}, unless exact is no solution` : "exact, which is no solution";
  const cause = reference === "exact" ? `${ofExact} on this domain` : names;
  return [
    `Most of the last error, ${error.toExponential(1)}, comes from ${cause}: ` +
      `${parts.length > 0 ? `raise ${keys}, or ` : ""}take the reference "same" to see the effect of the ${LADDERS[vary].unit} alone.`,
  ];
}
