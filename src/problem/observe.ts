/** The names under `observe`. */
import { InputError } from "../common/errors.js";
import { showName } from "../common/wording.js";
import { LIMITS } from "./limits.js";
import type { ResolvedProblem } from "./types.js";

/** The series that every sampled run has. */
const STANDARD_SERIES = ["t", "norm", "peak", "energy"];

/** A file holds each series under this prefix. */
export const SERIES_PREFIX = "series_";

/** MATLAB's limit for a variable. */
const LONGEST_NAME = 63 - SERIES_PREFIX.length;

/** The series that a run of this problem records. */
export function seriesNames({ time, observe = {} }: ResolvedProblem): string[] {
  return time.samples ? [...STANDARD_SERIES, ...Object.keys(observe)] : [];
}

function faultOf(name: string): string | undefined {
  if (!/^[A-Za-z]\w*$/.test(name)) return "a name is a letter from a to z, followed by such letters, digits or _";
  if (name.length > LONGEST_NAME) return `a name has at most ${LONGEST_NAME} characters, so that MATLAB can load it`;
  if (STANDARD_SERIES.includes(name)) return `every series has ${name} already`;
  return name in Object.prototype ? "every JavaScript object has this name already" : undefined;
}

export function checkObservableNames(names: readonly string[]): void {
  if (names.length > LIMITS.observables) {
    throw new InputError(`observe has ${names.length} entries, but the limit is ${LIMITS.observables}.`, "observe");
  }
  for (const name of names) {
    const fault = faultOf(name);
    if (fault)
      throw new InputError(`observe.${showName(name)} cannot be used: ${fault}. Rename it.`, `observe.${name}`);
  }
}
