/** Whether this machine can hold a result, as far as that is known before the solve. */
import fs from "node:fs";
import os from "node:os";
import { dirname, resolve } from "node:path";
import { InputError } from "../common/errors.js";
import { showBytes } from "../common/wording.js";
import { addressLimit } from "../engine/address-limit.js";
import { LEADING_BYTES } from "../formats/npz-write.js";
import { holdsGrid, type SaveOptions } from "../formats/result-arrays.js";
import { resultFormat, type ResultFormat } from "../formats/result-write.js";
import { isAuto } from "../problem/auto.js";
import { gridShape, pointCount } from "../problem/grid.js";
import { isLowRank } from "../problem/methods.js";
import { seriesNames } from "../problem/observe.js";
import type { ResolvedProblem } from "../problem/types.js";
import { targetOf } from "./atomic.js";

/** Lower bounds, in bytes. */
export interface Room {
  memory: number;
  /** For the result. */
  disk: number;
  /** For the snapshots while the run lasts, if they are too many for memory. */
  spool: number;
  /** Whether the file that holds them then becomes the result. */
  isSpoolResult: boolean;
}

export interface RoomOptions extends SaveOptions {
  checkpoint?: string;
}

/** Where a checkpoint has the snapshots that are too many to copy each time. */
export function snapshotsBeside(checkpoint: string): string {
  return `${targetOf(checkpoint)}.snapshots`;
}

/** The disk that the snapshots of an interrupted run have taken already. */
export function bytesBeside(checkpoint: string): number {
  return fs.statSync(snapshotsBeside(checkpoint), { throwIfNoEntry: false })?.size ?? 0;
}

/** A container or a batch job may have less than the machine. */
export function memoryBytes(): number {
  return Math.min(os.totalmem(), process.constrainedMemory() || Infinity, addressLimit());
}

/** How much of its snapshots a run holds in memory before they go to the disk. It is more if they would be written twice. */
export function heldBytes(problem: ResolvedProblem, format: ResultFormat): number {
  if (isSpoolResult(problem, format)) return LEADING_BYTES;
  return Math.min(Math.max(memoryBytes() / 64, LEADING_BYTES), 8 * LEADING_BYTES);
}

/** Whether the file that takes the snapshots as they come can become the result. */
function isSpoolResult(problem: ResolvedProblem, format: ResultFormat): boolean {
  return format === "npz" && !isLowRank(problem) && !isAuto(problem);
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
export function roomNeeded(problem: ResolvedProblem, format: ResultFormat, options: SaveOptions): Room {
  const { grid, time, method } = problem;
  const [shape, count] = [gridShape(grid), time.snapshots.length];
  const inFactors = isLowRank(problem);
  const gridBytes = 16 * count * pointCount(shape);
  const factorBytes = inFactors ? 16 * count * (method.rank ?? 1) * shape.reduce((sum, size) => sum + size) : 0;
  const seriesBytes = 8 * seriesNames(problem).length * (time.samples?.length ?? 0);
  const all = inFactors ? factorBytes : gridBytes;
  const earlier = all - all / count;
  return {
    memory: seriesBytes + all / count + Math.min(earlier, Math.max(LEADING_BYTES, all / count)),
    spool: earlier > heldBytes(problem, format) ? earlier : 0,
    isSpoolResult: isSpoolResult(problem, format),
    disk: seriesBytes + factorBytes + (holdsGrid(inFactors, gridBytes, options) ? gridBytes : 0),
  };
}

function checkDisk(path: string, bytes: number, advice: string): void {
  const free = freeBytes(dirname(targetOf(path)));
  if (bytes <= free) return;
  throw new InputError(
    `Cannot write ${path}: it needs ${showBytes(bytes)}, but ${showBytes(free)} is free there. ${advice}`,
  );
}

/** Throws an `InputError` if a snapshot cannot fit in memory, or all of them on the disk. */
export function checkRoom(path: string, problem: ResolvedProblem, options: RoomOptions = {}): void {
  const { memory, disk, spool, isSpoolResult } = roomNeeded(problem, resultFormat(path), options);
  if (memory > memoryBytes()) {
    throw new InputError(
      `grid.intervals: the snapshots need ${showBytes(memory)} of memory on their way to the disk, ` +
        `but this machine has ${showBytes(memoryBytes())}. Use fewer intervals.`,
      "grid.intervals",
    );
  }
  const { checkpoint } = options;
  const advice = "Take fewer snapshots, or use another disk.";
  const diskOf = (file: string): number => fs.statSync(dirname(targetOf(file))).dev;
  const taken = checkpoint === undefined ? 0 : bytesBeside(checkpoint);
  if (checkpoint === undefined || diskOf(checkpoint) === diskOf(path)) {
    checkDisk(path, disk + (isSpoolResult ? 0 : spool) - taken, advice);
  } else {
    checkDisk(path, disk, advice);
    checkDisk(checkpoint, spool - taken, advice);
  }
}
