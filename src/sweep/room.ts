/** Whether the cases that are still missing fit in memory and on the disk. */
import { join } from "node:path";
import { InputError } from "../common/errors.js";
import { showBytes } from "../common/wording.js";
import { removeAbandoned } from "../node/atomic.js";
import { bytesBeside, freeBytes, memoryBytes, type Room } from "../node/result-room.js";
import { checkpointOf } from "./case-checkpoint.js";
import { CASES_FOLDER } from "./records.js";
import { missingCases, type Sweep } from "./run.js";
import { caseName } from "./variation.js";

/** The room for the snapshots of a case, and a generous estimate of the bytes that the solver works in. */
export interface Needs extends Room {
  working: number;
}

export interface CheckedSweep extends Sweep {
  needs: Needs[];
}

/** The memory that some cases share. */
export interface MemoryLimit {
  bytes: number;
  /** Ends the sentence "…, but … 2 GiB". */
  source: string;
  advice: string;
}

export function localMemory(advice = "Use fewer intervals."): MemoryLimit {
  return { bytes: memoryBytes(), source: "this machine has", advice };
}

/** Throws an `InputError` for what cannot fit, and returns warnings of what may not, with `jobs` cases at once. */
export function checkSweepRoom(sweep: CheckedSweep, jobs: number, { bytes, source, advice }: MemoryLimit): string[] {
  const { folder, manifest, needs } = sweep;
  const missing = missingCases(sweep).map((number) => ({ number, ...needs[number - 1] }));
  const limit = `${source} ${showBytes(bytes)}`;
  const large = missing.find(({ memory }) => memory > bytes);
  if (large) {
    throw new InputError(
      `In ${caseName(manifest.vary, large.number)}: the snapshots need ${showBytes(large.memory)} of memory, but ${limit}. ${advice}`,
      "grid.intervals",
    );
  }

  // What killed writers left would count against the room.
  removeAbandoned(join(folder, CASES_FOLDER));
  const mostAtOnce = (sizes: number[]): number[] => sizes.sort((a, b) => b - a).slice(0, jobs);
  const sum = (sizes: number[]): number => sizes.reduce((total, each) => total + each, 0);
  const lacking = missing.map(
    ({ number, disk, spool }) => disk - (spool && bytesBeside(checkpointOf({ folder, number }))),
  );
  const spools = missing.map(({ spool, isSpoolResult }) => (isSpoolResult ? 0 : spool));
  const [written, free] = [sum(lacking) + sum(mostAtOnce(spools)), freeBytes(folder)];
  if (written > free) {
    throw new InputError(
      `The results need ${showBytes(written)} in ${folder}, but ${showBytes(free)} is free there. ` +
        "Use another disk, fewer snapshots or, for low-rank results, --factors.",
    );
  }

  const largest = mostAtOnce(missing.map(({ memory, working }) => memory + working));
  const peak = sum(largest);
  if (peak <= bytes) return [];
  if (largest[0] > bytes) return [`A case may need up to ${showBytes(largest[0])} of memory, but ${limit}. ${advice}`];
  return [`${largest.length} cases at once may need up to ${showBytes(peak)} of memory, but ${limit}. Lower --jobs.`];
}
