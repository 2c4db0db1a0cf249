/** What a study makes of a problem that finds its own nodes. */
import { InputError } from "../common/errors.js";
import { isAuto } from "../problem/auto.js";
import type { ResolvedProblem } from "../problem/types.js";
import { LADDERS, type Varied } from "./ladder.js";

/** In place of a grid that each run would pick, in one, two and three dimensions: where all are compared, and the finest to vary. */
const COMPARED_INTERVALS = [8192, 1024, 256];
const VARIED_INTERVALS = [1024, 256, 128];

/** The problem that the rows vary. It adds to `warnings` if that has another accuracy than was asked for. */
export function studiedProblem(problem: ResolvedProblem, vary: Varied, warnings: string[]): ResolvedProblem {
  if (!isAuto(problem)) return problem;
  const { refine, ...grid } = problem.grid;
  if (vary === "time" || vary === "rank") {
    throw new InputError(
      `This problem finds its own nodes, steps and rank, so a study cannot vary its ${LADDERS[vary].unit}. ` +
        "Vary tolerance or space, or give grid.intervals and no grid.accuracy.",
      "grid.accuracy",
    );
  }
  const picked = (vary === "space" ? VARIED_INTERVALS : COMPARED_INTERVALS)[grid.domain.length - 1];
  const intervals = refine ? grid.intervals.map(() => picked) : grid.intervals;
  if (vary === "tolerance") return { ...problem, grid: { ...grid, intervals } };
  if ([grid.boundary].flat().includes("dirichlet")) {
    warnings.push('A study in space solves on each grid, so its rows have grid.accuracy = 2 in place of "auto".');
  }
  return { ...problem, grid: { ...grid, intervals, accuracy: 2 } };
}
