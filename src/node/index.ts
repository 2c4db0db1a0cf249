/** The public names of `fgle/node`: whatever touches files. */
export { loadProblem } from "./problem-file.js";
export { loadResult, saveResult } from "./result-file.js";
export { sweep, type SweepCase, type SweepOptions, type SweepResult } from "./sweep.js";
