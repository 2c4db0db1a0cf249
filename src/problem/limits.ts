/** Bounds on what users bring in. docs/problem-files.md lists them. */
export const LIMITS = {
  problemFileBytes: 2 ** 24,
  /** Of lists and tables in a problem file. */
  fileNesting: 32,
  intervals: 2 ** 24,
  steps: 1e9,
  substeps: 1e6,
  /** And samples. */
  snapshots: 100_000,
  observables: 100,
  /** Points in one array that is read whole. */
  arrayPoints: 2 ** 28,
  /** Arrays in one file. */
  fileArrays: 100_000,
  sweepCases: 100_000,
} as const;
