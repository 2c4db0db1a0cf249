import type { MethodName } from "../problem/methods.js";
import type { ComplexArray, Factors, ResolvedProblem } from "../problem/types.js";

/** The solution at one time. It has `factors` from a low-rank method or `adaptive` on two or three axes, and else `values`. */
export interface Snapshot {
  time: number;
  /** The discrete L2 norm, sqrt(hx hy Σ|u|²); with `grid.accuracy = "auto"`, that of the integral. */
  norm: number;
  values?: ComplexArray;
  factors?: Factors;
  /** From `adaptive`: the estimated relative error of this snapshot. */
  errorEstimate?: number;
  /** With `exact`: the relative L2 distance to it. */
  error?: number;
}

/** Numbers at the times of `time.samples`. Each name under `observe` has an array too. */
export interface Series {
  t: Float64Array;
  norm: Float64Array;
  /** The largest |u|. */
  peak: Float64Array;
  energy: Float64Array;
  [name: string]: Float64Array;
}

/** Plain data that the caller owns. */
export interface Result {
  problem: ResolvedProblem;
  /** The coordinates of the unknowns, for each axis. */
  coordinates: Float64Array[];
  snapshots: Snapshot[];
  /** With `time.samples` or `observe`. */
  series?: Series;
  method: MethodName;
  /** Steps to the last snapshot. For `adaptive`, those of its finest run. */
  steps: number;
  /** With `grid.accuracy = "auto"`: the most nodes along each axis that a snapshot was found on. */
  nodes?: number[];
  /** The largest rank of the last snapshot; the shortest side of the grid if that has no factors. */
  rank: number;
  /** The norm of the last snapshot. */
  norm: number;
  /** From `adaptive`: the largest estimate of any snapshot. */
  errorEstimate?: number;
  seconds: number;
  warnings: string[];
}

export interface Progress {
  /** From 0 to 1. It never falls. */
  fraction: number;
  /** The time that the current run has reached. `adaptive` goes back when it refines. */
  time: number;
  rank: number;
}

export interface SolveOptions {
  onProgress?: (progress: Progress) => void;
  /** Aborting rejects the solve with the signal's reason. */
  signal?: AbortSignal;
  /** By default, as many as pay. The result has the same bits for any count. */
  threads?: number;
}

/** The computation failed. `result` holds the snapshots so far, and ends with the last finite or the best state. */
export class SolveError extends Error {
  override readonly name = "SolveError";

  constructor(
    message: string,
    readonly reason: "blow-up" | "unstable" | "tolerance" | "not-finite",
    readonly result: Result,
  ) {
    super(message);
  }
}
