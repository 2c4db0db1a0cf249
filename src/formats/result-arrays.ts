/** What a result file holds, apart from how each format stores it. */
import { showBytes } from "../common/wording.js";
import { AXIS_NAMES, gridShape, pointCount } from "../problem/grid.js";
import { SERIES_PREFIX } from "../problem/observe.js";
import type { ComplexArray, Factors } from "../problem/types.js";
import type { Result, Snapshot } from "../solver/result.js";
import { gridValues } from "../solver/snapshot.js";
import { resized } from "./blocks.js";
import { asciiJson, problemToJson } from "./problem-text.js";

export const FORMAT_VERSION = 1;

/** The arrays that hold an error of each snapshot, with its key there. */
const ERROR_ARRAYS = { error_estimate: "errorEstimate", error: "error" } as const;

/** A low-rank result leaves out `u` above this size. */
const LARGEST_OPTIONAL_GRID = 2 ** 30;

/** A complex array with time as its first index. It is never whole in memory: writers ask for blocks. */
export interface States {
  kind: "states";
  shape: number[];
  /** Part of one snapshot, in C order. */
  block(snapshot: number, shape: number[], start: number[]): Promise<ComplexArray> | ComplexArray;
}

export type OutputArray = { name: string } & (
  States | { kind: "real" | "integer"; shape: number[]; values: ArrayLike<number> } | { kind: "text"; ascii: string }
);

export interface SaveOptions {
  /** Leave `u` out of a low-rank result. */
  factors?: boolean;
}

/** Whether a file holds `u`, which takes `bytes`. */
export function holdsGrid(isLowRank: boolean, bytes: number, { factors }: SaveOptions): boolean {
  return !isLowRank || (!factors && bytes <= LARGEST_OPTIONAL_GRID);
}

function padded(name: string, arrays: ComplexArray[]): OutputArray {
  const widest = arrays[0].shape.map((_, axis) => arrays.reduce((most, { shape }) => Math.max(most, shape[axis]), 0));
  const block: States["block"] = (snapshot, shape, start) => resized(arrays[snapshot], shape, start);
  return { name, kind: "states", shape: [arrays.length, ...widest], block };
}

function factorArrays(factors: Factors[]): OutputArray[] {
  const axes = AXIS_NAMES.slice(0, factors[0].bases.length);
  return [
    padded(
      "core",
      factors.map(({ core }) => core),
    ),
    ...axes.map((name, axis) =>
      padded(
        `basis_${name}`,
        factors.map(({ bases }) => bases[axis]),
      ),
    ),
    {
      name: "rank",
      kind: "integer",
      shape: [factors.length, axes.length],
      values: factors.flatMap(({ core }) => core.shape),
    },
  ];
}

function gridBlock(snapshot: Snapshot, shape: number[], start: number[]): ReturnType<States["block"]> {
  if (snapshot.values) return resized(snapshot.values, shape, start);
  return gridValues(
    snapshot,
    shape.map((count, axis) => new Int32Array(count).map((_, k) => start[axis] + k)),
  );
}

/** The arrays of a result file, and notices of where they differ from what was asked. */
export function resultArrays(result: Result, options: SaveOptions = {}): { arrays: OutputArray[]; notices: string[] } {
  const { snapshots } = result;
  const vector = (name: string, values: ArrayLike<number>): OutputArray => ({
    name,
    kind: "real",
    shape: [values.length],
    values,
  });
  const arrays = [
    ...result.coordinates.map((points, axis) => vector(AXIS_NAMES[axis], points)),
    vector(
      "t",
      snapshots.map(({ time }) => time),
    ),
    vector(
      "norm",
      snapshots.map(({ norm }) => norm),
    ),
  ];
  const notices: string[] = [];

  const factors = snapshots.flatMap((snapshot) => snapshot.factors ?? []);
  const isLowRank = factors.length > 0 && factors.length === snapshots.length;
  const shape = [snapshots.length, ...gridShape(result.problem.grid)];
  const bytes = 16 * pointCount(shape);
  if (holdsGrid(isLowRank, bytes, options)) {
    if (options.factors) notices.push("The result has no factors, so the file holds u.");
    arrays.push({ name: "u", kind: "states", shape, block: (k, ...place) => gridBlock(snapshots[k], ...place) });
  } else if (!options.factors) {
    notices.push(`u would take ${showBytes(bytes)}, so the file holds its factors alone: core and the bases.`);
  }
  if (isLowRank) arrays.push(...factorArrays(factors));

  for (const [name, key] of Object.entries(ERROR_ARRAYS)) {
    // A state without one, such as the last before a failure, has no bound on its error.
    const errors = snapshots.map((snapshot) => snapshot[key] ?? Infinity);
    if (snapshots.some((snapshot) => snapshot[key] !== undefined)) arrays.push(vector(name, errors));
  }
  for (const [name, values] of Object.entries(result.series ?? {})) arrays.push(vector(SERIES_PREFIX + name, values));
  if (result.nodes) arrays.push({ name: "nodes", kind: "integer", shape: [result.nodes.length], values: result.nodes });
  arrays.push(
    { name: "steps", kind: "integer", shape: [], values: [result.steps] },
    { name: "warnings", kind: "text", ascii: asciiJson(result.warnings) },
    { name: "problem", kind: "text", ascii: problemToJson(result.problem) },
    { name: "format_version", kind: "integer", shape: [], values: [FORMAT_VERSION] },
  );
  return { arrays, notices };
}
