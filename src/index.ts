// The public names of `fgle`. Whatever touches files is in `fgle/node`.
export { InputError } from "./common/errors.js";
export type { MethodName } from "./problem/methods.js";
export type { ComplexArray, Factors, Problem, ResolvedProblem } from "./problem/types.js";
export { createSolver, type Solver } from "./solver/create-solver.js";
export {
  type Progress,
  type Result,
  type Series,
  type Snapshot,
  SolveError,
  type SolveOptions,
} from "./solver/result.js";
export { gridValues, relativeError, singularValues } from "./solver/snapshot.js";
export { solve } from "./solver/solve.js";
export { converge, type Convergence, type ConvergeOptions } from "./study/converge.js";
