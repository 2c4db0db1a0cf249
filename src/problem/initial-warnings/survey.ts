import { showNumber } from "../../common/wording.js";
import type { Evaluator, Program } from "../../formula/program.js";
import { formulasOf } from "../formulas.js";
import { boundaryOf, gridCoordinates, pointCount, pointsAt } from "../grid.js";
import { isFormula, storedValues } from "../initial.js";
import { createSampler, gridPoint } from "../sampler.js";
import { arraySource } from "../sources.js";
import type { Boundary, InitialArray, ResolvedProblem, Sampler } from "../types.js";
import { farthest, largestModulus, type Line, maximum, part, splitIntoLines } from "./lines.js";

/** A list of indices for each axis. It stands for the points where they cross. */
type Subgrid = readonly Int32Array[];

/** Lines that are longer than this are sampled one at a time, to save memory. */
const LONG_LINE = 2 ** 16;

/** `count` indices from `first`. */
export function run(first: number, count: number, step = 1): Int32Array {
  const indices = new Int32Array(count);
  for (let k = 0; k < count; k++) indices[k] = first + k * step;
  return indices;
}

function distinct(indices: number[]): Int32Array {
  return Int32Array.from(new Set(indices)).sort();
}

/** The point nearest 0 and the centre, where a formula is most often singular. */
function landmarks(points: Float64Array): number[] {
  const last = points.length - 1;
  const zero = last === 0 ? 0 : Math.round((-points[0] / (points[last] - points[0])) * last);
  return [Math.min(Math.max(zero, 0), last), points.length >> 1];
}

function scanIndices(points: Float64Array, axes: number): Int32Array {
  // The only line of a single axis is sampled whole in any case.
  if (axes === 1) return run(0, points.length);
  // Whatever a grid resolves is wider than three of its points.
  const count = Math.min(axes === 2 ? 32 : 12, Math.ceil(points.length / 3));
  const spread = Array.from({ length: count }, (_, k) => Math.floor(((k + 0.5) * points.length) / count));
  return distinct([...spread, ...landmarks(points)]);
}

function valuesOn(subgrid: Subgrid, sample: Sampler["sample"]): Float64Array {
  const values = new Float64Array(2 * pointCount(subgrid.map((list) => list.length)));
  sample(subgrid, values);
  return values;
}

function linesOn(subgrid: Subgrid, axis: number, sample: Sampler["sample"]): Line[] {
  const shape = subgrid.map((list) => list.length);
  const wide = shape.findIndex((size, other) => other !== axis && size > 1);
  if (shape[axis] <= LONG_LINE || wide < 0) return splitIntoLines(valuesOn(subgrid, sample), shape, axis);
  return [...subgrid[wide]].flatMap((index) => linesOn(subgrid.with(wide, Int32Array.of(index)), axis, sample));
}

/** The initial values as the checks see them: a coarse scan, a few whole lines, and short lines on demand. */
export class Survey {
  /** What a warning calls them. */
  readonly name: string;
  readonly axes: number[];
  readonly coordinates: Float64Array[];
  /** At most one of these two is set. A function, factors, and a formula of an array have neither. */
  readonly formula?: Program;
  readonly array?: InitialArray;
  /** Points that are spread over the whole grid. */
  readonly scan: Subgrid;
  /** The indices of the scan's largest value. */
  readonly summit: number[];
  /** The summit and the landmarks. */
  readonly crossings: Subgrid;
  /** For each axis, the whole lines through the crossings. */
  readonly wholeLines: Line[][];
  /** The largest modulus that was seen. */
  readonly peak: number;
  /** How far the values get from the one at the summit. */
  readonly variation: number;
  private readonly sample: Sampler["sample"];

  constructor(
    readonly problem: ResolvedProblem,
    private readonly evaluate: Evaluator,
  ) {
    const { initial, grid, time } = problem;
    const formula = formulasOf(problem).initial;
    this.name = formula?.key === "exact" ? `exact at t = ${showNumber(time.start ?? 0)}` : "initial";
    const coordinates = (this.coordinates = gridCoordinates(grid));
    this.axes = [...coordinates.keys()];
    this.sample = createSampler(problem, evaluate).sample;
    const given = storedValues(initial);
    if (given && "data" in given && !formula) this.array = given;
    if (isFormula(initial)) this.formula = formula!.program;

    this.scan = coordinates.map((points) => scanIndices(points, this.axes.length));
    const scanned = valuesOn(this.scan, this.sample);
    const { position } = farthest(scanned);
    this.summit = gridPoint(this.scan, position);
    this.crossings = coordinates.map((points, axis) => distinct([this.summit[axis], ...landmarks(points)]));
    this.wholeLines = this.axes.map((axis) => this.lines(axis, run(0, this.size(axis)), this.crossings));

    const seen = [scanned, ...this.wholeLines.flat()];
    this.peak = maximum(seen.map(largestModulus));
    this.variation = maximum(seen.map((line) => farthest(line, part(scanned, position)).distance));
  }

  axesWith(boundary: Boundary): number[] {
    return this.axes.filter((axis) => boundaryOf(this.problem.grid, axis) === boundary);
  }

  /** The number of unknowns along an axis. */
  size(axis: number): number {
    return this.coordinates[axis].length;
  }

  /** The values at these indices along an axis, on each line that passes `through` a subgrid. */
  lines(axis: number, indices: Int32Array, through = this.scan): Line[] {
    return linesOn(through.with(axis, indices), axis, this.sample);
  }

  /** The outermost `count` points at each end of the scan's lines. Each line runs toward its end. */
  ends(axis: number, count: number): Line[] {
    const length = Math.min(count, this.size(axis));
    const [low, high] = [run(length - 1, length, -1), run(this.size(axis) - length, length)];
    return [...this.lines(axis, low), ...this.lines(axis, high)];
  }

  /**
   * The same as `lines` for a formula, at any positions along the axis. Its values need not be finite there. Noise is
   * held at one draw, which leaves the smooth part.
   */
  formulaLines(formula: Program, axis: number, positions: Float64Array, through = this.scan): Line[] {
    const coordinates = this.coordinates.with(axis, positions);
    return linesOn(through.with(axis, run(0, positions.length)), axis, (subgrid, out) => {
      const indices = subgrid.map((list) => new Int32Array(list.length));
      this.evaluate(formula, { ...pointsAt(coordinates, subgrid), indices }, out);
    });
  }

  /** For an array that has the boundary points of an axis: its first and last value on every line along that axis. */
  boundaryLines(axis: number): Line[] | undefined {
    const last = this.problem.grid.intervals[axis];
    if (this.array?.shape[axis] !== last + 1) return undefined;
    const everywhere = this.array.shape.map((size) => run(0, size));
    return linesOn(everywhere.with(axis, Int32Array.of(0, last)), axis, arraySource(this.array));
  }
}
