// What the page and its worker say to each other. Each request gets one reply.
import type { ResolvedProblem } from "../../src/problem/types.js";

/** A field at evenly spaced points, in rows from the top. The outermost points lie on the edges of the domain. */
export interface Raster {
  width: number;
  height: number;
  modulus: Float64Array;
  phase: Float32Array;
  /** The largest modulus. */
  peak: number;
}

/** The state of one solver. */
export interface Side {
  method: string;
  /** Missing at full rank. */
  rank?: number;
  norm: number;
  singularValues: Float64Array;
  /** While the solver is at work; 0 before the first step. */
  stepsPerSecond: number;
  raster: Raster;
}

export interface Frame {
  problem: ResolvedProblem;
  time: number;
  steps: number;
  done: boolean;
  /** One, or low rank and then full rank. */
  sides: Side[];
  difference?: { raster: Raster; relative: number };
  warnings: string[];
  /** Why the run has ended early. */
  failure?: string;
}

export interface Fault {
  message: string;
  /** The key of the problem that is at fault. */
  key?: string;
}

/** To keep the pace, a frame may have the singular values of an earlier one. After `advance: 0` it has its own. */
export type Request = { start: ResolvedProblem[] } | { advance: number } | { save: true };
export type Reply = { frame: Frame } | { file: Uint8Array<ArrayBuffer> } | { fault: Fault };
