/** The public names of `fgle/node`: whatever touches files. */
export { loadProblem } from "./node/problem-file.js";
export { loadResult, saveResult } from "./node/result-file.js";
export { solveToFile } from "./node/solve-to-file.js";
export type { SweepCase, SweepResult } from "./sweep/outcome.js";
export { sweep, type SweepOptions } from "./sweep/sweep.js";
