/** What a sweep gives back. */

/** A row of the summary. A case that did not reach the final time has no number but its `seconds`. */
export interface SweepCase {
  /** By varied key. */
  values: Record<string, unknown>;
  status: "ok" | "blow-up" | "unstable" | "tolerance" | "not-finite" | "invalid" | "crashed" | "missing";
  norm?: number;
  rank?: number;
  errorEstimate?: number;
  steps?: number;
  seconds?: number;
  /** With `grid.accuracy = "auto"`: the nodes along each axis. */
  nodes?: number[];
  /** With `time.samples` or `observe`: the largest |u| at the end. */
  peak?: number;
  /** With `time.samples` or `observe`: the energy at the end. */
  energy?: number;
  /** With `exact`: the relative L2 distance to it at the end. */
  exactError?: number;
  /** The last value for each name under `observe`. */
  observe?: Record<string, number>;
  /** The result, relative to the folder. */
  file?: string;
  /** Why the case failed. */
  error?: string;
  warnings: string[];
}

export interface SweepResult {
  /** Every combination. The last key changes fastest. */
  cases: SweepCase[];
  /** The pictures, relative to the folder. */
  plots: string[];
  /** The warnings of the cases, gathered into a few lines. */
  warnings: string[];
}
