import type { Problem } from "../problem/types.js";
import type { SolveOptions } from "../solver/result.js";
import { solve, solveOnGrids } from "../solver/solve.js";
import { runStudy, type Convergence, type StudyOptions } from "./study.js";

export type { Convergence } from "./study.js";

export interface ConvergeOptions extends StudyOptions, Pick<SolveOptions, "signal" | "threads"> {}

/**
 * Solves a problem at a series of resolutions, and measures the error at the final time and the order at which it falls.
 * A run that fails is marked in its row. Throws an `InputError`, or a `SolveError` if the reference cannot be computed.
 */
export function converge(
  problem: Problem,
  { signal, threads, ...options }: ConvergeOptions = {},
): Promise<Convergence> {
  const optionsFor = (report?: (fraction: number) => void): SolveOptions => ({
    signal,
    threads,
    onProgress: report && (({ fraction }) => report(fraction)),
  });
  return runStudy(problem, options, {
    jobs: 1,
    solve: (run, report) => solve(run, optionsFor(report)),
    solveOnGrids: (order, report) => solveOnGrids(order, optionsFor(report)),
  });
}
