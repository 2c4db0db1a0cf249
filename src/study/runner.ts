import type { Problem } from "../problem/types.js";
import { SolveError, type Result, type Snapshot } from "../solver/result.js";
import type { GridsOrder } from "../solver/solve.js";

/** Where the solves of a study run: on the calling thread, or on a `Pool`. */
export interface Runner {
  /** How many solves can run at once. */
  readonly jobs: number;
  solve(problem: Problem, onProgress?: (fraction: number) => void): Promise<Result>;
  solveOnGrids(order: GridsOrder, onProgress?: (fraction: number) => void): Promise<Snapshot[]>;
}

/** A worker died under a task. The pool goes on with a new one. */
export class WorkerCrash extends Error {
  override readonly name = "WorkerCrash";
}

/** Whether an error ends one run only, and leaves the other runs of a study worth doing. */
export function isRunFailure(error: unknown): error is SolveError | WorkerCrash {
  return error instanceof SolveError || error instanceof WorkerCrash;
}
