/** Whether this machine can hold a result, as far as that is known before the solve. */
import fs from "node:fs";
import os from "node:os";
import { dirname, resolve } from "node:path";
import { InputError } from "../common/errors.js";
import { showBytes } from "../common/wording.js";
import { addressLimit } from "../engine/address-limit.js";
import { holdsGrid, type SaveOptions } from "../formats/result-arrays.js";
import { gridShape, pointCount } from "../problem/grid.js";
import { isLowRank } from "../problem/methods.js";
import { seriesNames } from "../problem/observe.js";
import type { ResolvedProblem } from "../problem/types.js";
import { targetOf } from "./atomic.js";

/** Lower bounds, in bytes. */
export interface Room {
  memory: number;
  disk: number;
}

/** A container or a batch job may have less than the machine. */
export function memoryBytes(): number {
  return Math.min(os.totalmem(), process.constrainedMemory() || Infinity, addressLimit());
}

/** The folder need not exist yet. Some network file systems report no size at all. */
export function freeBytes(folder: string): number {
  const path = resolve(folder);
  if (!fs.existsSync(path) && dirname(path) !== path) return freeBytes(dirname(path));
  try {
    const { blocks, bavail, bsize } = fs.statfsSync(path);
    return blocks > 0 ? bavail * bsize : Infinity;
  } catch {
    return Infinity;
  }
}

/** What the snapshots and the series take. `adaptive` counts as rank 1. */
export function roomNeeded(problem: ResolvedProblem, options: SaveOptions): Room {
  const { grid, time, method } = problem;
  const [shape, count] = [gridShape(grid), time.snapshots.length];
  const inFactors = isLowRank(problem);
  const gridBytes = 16 * count * pointCount(shape);
  const factorBytes = inFactors ? 16 * count * (method.rank ?? 1) * shape.reduce((sum, size) => sum + size) : 0;
  const seriesBytes = 8 * seriesNames(problem).length * (time.samples?.length ?? 0);
  return {
    memory: seriesBytes + (inFactors ? factorBytes : gridBytes),
    disk: seriesBytes + factorBytes + (holdsGrid(inFactors, gridBytes, options) ? gridBytes : 0),
  };
}

/** Throws an `InputError` if the snapshots cannot fit in memory or on the disk. */
export function checkRoom(path: string, problem: ResolvedProblem, options: SaveOptions = {}): void {
  const { memory, disk } = roomNeeded(problem, options);
  if (memory > memoryBytes()) {
    throw new InputError(
      `time.snapshots: ${problem.time.snapshots.length} snapshots need ${showBytes(memory)} of memory, ` +
        `but this machine has ${showBytes(memoryBytes())}. Take fewer snapshots.`,
      "time.snapshots",
    );
  }
  const free = freeBytes(dirname(targetOf(path)));
  if (disk > free) {
    throw new InputError(`Cannot write ${path}: it needs ${showBytes(disk)}, but ${showBytes(free)} is free there.`);
  }
}
