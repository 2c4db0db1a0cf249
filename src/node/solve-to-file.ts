import type { SaveOptions } from "../formats/result-arrays.js";
import type { Problem } from "../problem/types.js";
import { prepareProblem } from "../solver/prepare.js";
import { type Result, SolveError, type SolveOptions } from "../solver/result.js";
import { numbersOf, withArrays } from "../solver/snapshot.js";
import { run } from "../solver/solve.js";
import { saveOrRescue } from "./rescue.js";
import { outcomeOf, recorded } from "./outcome.js";
import { checkResultPath } from "./result-file.js";
import { Spool } from "./spool.js";

/** Only the last snapshot keeps its arrays. */
function summaryOf(result: Result, notices: string[]): Result {
  const earlier = result.snapshots.slice(0, -1).map(numbersOf);
  const last = withArrays(result.snapshots.at(-1)!, ({ shape, data }) => ({ shape, data }));
  return { ...result, snapshots: [...earlier, last], warnings: [...result.warnings, ...notices] };
}

/**
 * Like `solve` and then `saveResult`, but the snapshots go to the disk as they come. In the result that it returns, only
 * the last one has `values` or `factors`. A run that fails writes its file too, and then rejects with a `SolveError`.
 */
export async function solveToFile(
  path: string,
  stated: Problem,
  options: SolveOptions & SaveOptions = {},
): Promise<Result> {
  const { problem, warnings } = await prepareProblem(stated);
  const { onProgress, signal, threads, factors } = options;
  checkResultPath(path, problem, { factors });
  const spool = new Spool(path, problem);
  try {
    const outcome = await outcomeOf(run(problem, { onProgress, signal, threads, keep: spool.keep }, warnings));
    const [, notices] = await saveOrRescue(path, recorded(outcome), { factors, spool });
    const result = summaryOf(outcome.result, notices);
    if (outcome.failure) throw new SolveError(outcome.failure.message, outcome.failure.reason, result);
    return result;
  } finally {
    spool.close();
  }
}
