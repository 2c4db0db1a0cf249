/** A run that fails still has a result, which is saved like any other. */
import { type Result, SolveError } from "../solver/result.js";

export interface Outcome {
  result: Result;
  failure?: SolveError;
}

export async function outcomeOf(run: Promise<Result>): Promise<Outcome> {
  try {
    return { result: await run };
  } catch (error) {
    if (error instanceof SolveError) return { result: error.result, failure: error };
    throw error;
  }
}

/** The result as its file has it, with any failure among the warnings. */
export function recorded({ result, failure }: Outcome): Result {
  return failure ? { ...result, warnings: [...result.warnings, `The run failed: ${failure.message}`] } : result;
}
