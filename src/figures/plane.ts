import { gridCoordinates } from "../problem/grid.js";
import type { Snapshot } from "../solver/result.js";
import { gridValues } from "../solver/snapshot.js";
import { cellCentres, nearestUnknown, type Grid } from "./cells.js";
import { moderate } from "./moderate.js";

/** A snapshot on a regular raster of cells that covers the domain along two axes. */
export interface Plane {
  axes: readonly [number, number];
  /** In 3D: the third axis, and where the plane cuts it. */
  cut?: { axis: number; at: number };
  shape: [number, number];
  modulus: Float64Array;
  phase: Float64Array;
  /** The largest modulus. */
  peak: number;
}

/** For each cell along an axis, its unknown. Unknowns lie on the edges or the centres of the N intervals, so 2N cells are exact. */
function cellUnknowns(grid: Grid, axis: number, most: number): number[] {
  const centres = cellCentres(grid.domain[axis], Math.min(2 * grid.intervals[axis], most));
  return centres.map((centre) => nearestUnknown(grid, axis, centre));
}

/** Real and imaginary parts in turn, where the indices cross. */
async function valuesAt(whole: Snapshot, indices: number[][]): Promise<Float64Array> {
  const { snapshot, unit } = whole.values ? { snapshot: whole, unit: 1 } : moderate(whole);
  const { data } = await gridValues(snapshot, indices);
  return unit === 1 ? data : data.map((part) => part * unit);
}

async function samplePlane(
  snapshot: Snapshot,
  indices: number[][],
  place: Pick<Plane, "axes" | "cut">,
): Promise<Plane> {
  const data = await valuesAt(snapshot, indices);
  const [modulus, phase] = [new Float64Array(data.length / 2), new Float64Array(data.length / 2)];
  let peak = 0;
  for (let k = 0; k < modulus.length; k++) {
    modulus[k] = Math.min(Math.hypot(data[2 * k], data[2 * k + 1]), Number.MAX_VALUE);
    phase[k] = Math.atan2(data[2 * k + 1], data[2 * k]);
    peak = Math.max(peak, modulus[k]);
  }
  return { ...place, shape: [indices[place.axes[0]].length, indices[place.axes[1]].length], modulus, phase, peak };
}

/** The one plane of a 2D snapshot, or the three through `point` of a 3D one, with at most `most` cells a side. */
export async function planesOf(
  snapshot: Snapshot,
  grid: Grid,
  most: number,
  point: readonly number[] = [],
): Promise<Plane[]> {
  const cells = grid.domain.map((_, axis) => cellUnknowns(grid, axis, most));
  if (cells.length === 2) return [await samplePlane(snapshot, cells, { axes: [0, 1] })];

  const coordinates = gridCoordinates(grid);
  const planes: Plane[] = [];
  for (const axis of [2, 1, 0]) {
    const index = nearestUnknown(grid, axis, point[axis]);
    const [first, second] = [0, 1, 2].filter((other) => other !== axis);
    const cut = { axis, at: coordinates[axis][index] };
    planes.push(await samplePlane(snapshot, cells.with(axis, [index]), { axes: [first, second], cut }));
  }
  return planes;
}

export function peakOf(planes: Plane[]): number {
  return Math.max(...planes.map((plane) => plane.peak));
}

const SCAN = 65;

/** Where to slice a 3D snapshot: at the centre, or at the peak of |u| if the central slices stay below half of it. */
export async function slicePoint(snapshot: Snapshot, grid: Grid): Promise<number[]> {
  const scan = grid.domain.map((_, axis) => cellUnknowns(grid, axis, SCAN));
  const data = await valuesAt(snapshot, scan);
  let [peak, at] = [0, 0];
  for (let k = 0; k < data.length / 2; k++) {
    const modulus = Math.hypot(data[2 * k], data[2 * k + 1]);
    if (modulus > peak) [peak, at] = [modulus, k];
  }
  const centre = grid.domain.map(([low, high]) => (low + high) / 2);
  if (peakOf(await planesOf(snapshot, grid, SCAN, centre)) >= peak / 2) return centre;

  const [ny, nz] = [scan[1].length, scan[2].length];
  const cell = [Math.floor(at / (ny * nz)), Math.floor(at / nz) % ny, at % nz];
  return gridCoordinates(grid).map((points, axis) => points[scan[axis][cell[axis]]]);
}
