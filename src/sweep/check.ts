/** Finds whatever would stop a case, before the first one starts. */
import { setImmediate } from "node:timers/promises";
import { InputError } from "../common/errors.js";
import type { ProblemDocument } from "../formats/document.js";
import { locate } from "../formats/problem-text.js";
import { checkResultFits } from "../formats/result-write.js";
import { roomNeeded } from "../node/result-room.js";
import { isLowRank } from "../problem/methods.js";
import { checkFormulas, checkInitialValues, checkResources } from "../solver/checks.js";
import type { ArrayDigest, Cases } from "./cases.js";
import type { Needs } from "./room.js";
import { caseName, covers, type Variation } from "./variation.js";

/** Where a problem came from, for messages. `set` lists the keys that no longer have the file's values. */
export interface Origin {
  path: string;
  document: ProblemDocument;
  set: string[];
}

export interface CheckOptions {
  origin?: Origin;
  signal?: AbortSignal;
  onProgress?(fraction: number): void;
  /** Gets the warnings that each case has before it is solved. */
  warn(number: number, warnings: string[]): void;
}

function located(error: InputError, vary: Variation[], number: number, origin?: Origin): InputError {
  const named = new InputError(
    vary.length > 0 ? `In ${caseName(vary, number)}: ${error.message}` : error.message,
    error.key,
  );
  if (!origin) return named;
  const { key = "" } = error;
  const replaced = [...origin.set, ...vary.map(({ key }) => key)].some((k) => covers(k, key) || covers(key, k));
  return locate(named, origin.path, replaced ? { ...origin.document, lineOf: () => undefined } : origin.document);
}

/** Returns the distinct arrays that the cases start from, and the room that each case needs. */
export async function checkCases(
  cases: Cases,
  options: CheckOptions,
): Promise<{ arrays: ArrayDigest[]; needs: Needs[] }> {
  const { vary, format, factors } = cases.definition;
  const arrays = new Map<string, ArrayDigest>();
  const needs: Needs[] = [];
  let scanned = { key: "", warnings: [] as string[] };
  let [hasFactors, hasOneAxis] = [false, false];
  for (let number = 1; number <= cases.count; number++) {
    await setImmediate();
    options.onProgress?.((number - 1) / cases.count);
    options.signal?.throwIfAborted();
    try {
      const { problem, warnings, array } = await cases.load(number);
      checkResultFits(problem, format);
      const working = await checkResources(problem);
      needs.push({ ...roomNeeded(problem, format, { factors }), working });
      const { initial, parameters, grid, time } = problem;
      const key = JSON.stringify([array, "expression" in initial && initial.expression, parameters, grid, time.start]);
      if (key !== scanned.key) scanned = { key, warnings: await checkInitialValues(problem) };
      await checkFormulas(problem);
      options.warn(number, [...warnings, ...scanned.warnings]);
      if (array) arrays.set(JSON.stringify(array), array);
      hasFactors ||= isLowRank(problem);
      hasOneAxis ||= grid.domain.length === 1;
    } catch (error) {
      throw error instanceof InputError ? located(error, vary, number, options.origin) : error;
    }
  }
  if (factors && !hasFactors) {
    const cause = hasOneAxis ? "a result with one axis has no factors" : "every case works on the full grid";
    throw new InputError(`Factors alone need a low-rank result, but ${cause}. Leave that option out.`);
  }
  return { arrays: [...arrays.values()], needs };
}
