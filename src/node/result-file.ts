import { dirname } from "node:path";
import type { ByteSink } from "../formats/bytes.js";
import type { SaveOptions } from "../formats/result-arrays.js";
import { checkResultFits, resultFormat, writeResult } from "../formats/result-write.js";
import type { Written } from "../formats/zip-write.js";
import type { ResolvedProblem } from "../problem/types.js";
import type { Result } from "../solver/result.js";
import { checkWritable, removeAbandoned, targetOf, writeAtomically } from "./atomic.js";
import { openSource } from "./files.js";
import { checkRoom, type RoomOptions } from "./result-room.js";
import type { Spool } from "./spool.js";

/** Throws an `InputError` now for what would stop the result from being saved. What killed runs left there goes first. */
export function checkResultPath(path: string, problem: ResolvedProblem, options?: RoomOptions): void {
  checkResultFits(problem, resultFormat(path));
  checkWritable(path);
  removeAbandoned(dirname(targetOf(path)));
  checkRoom(path, problem, options);
}

export interface WriteOptions extends SaveOptions {
  /** It holds the snapshots of the result. */
  spool?: Spool;
  /** Is called when the file is complete, just before it takes its name. */
  onComplete?(bytes: number, notices: string[]): void;
}

/** `saveResult`, for the end of a run. */
export async function writeResultFile(path: string, result: Result, options: WriteOptions): Promise<string[]> {
  const format = resultFormat(path);
  let notices: string[] = [];
  const write = async (sink: ByteSink, written?: Written): Promise<void> => {
    let bytes = 0;
    const measuring: ByteSink = (piece, position) => {
      bytes = Math.max(bytes, position + piece.length);
      return sink(piece, position);
    };
    notices = await writeResult(result, format, measuring, options, written);
    options.onComplete?.(bytes, notices);
  };
  try {
    const begun = format === "npz" && options.spool?.asResult(result.snapshots);
    if (begun) {
      await writeAtomically(path, (sink) => write(sink, begun.written), begun.path);
      return notices;
    }
  } catch {
    // The snapshots may lie beside a checkpoint on another disk. If the cause is another, it will come again.
  }
  await writeAtomically(path, write);
  return notices;
}

/**
 * Writes a result as .npz or .mat, by the extension. An older file stays whole if this fails.
 * Returns notices of where the file differs from what was asked, as when `u` is too large to include.
 */
export function saveResult(path: string, result: Result, options?: SaveOptions): Promise<string[]> {
  return writeResultFile(path, result, { factors: options?.factors });
}

/**
 * Lends a result, and notices of where the file contradicts itself.
 * @param mostBytes The snapshots of a larger .npz are read only when they are used.
 */
export async function withResult<T>(
  path: string,
  mostBytes: number,
  use: (result: Result, notices: string[]) => T | Promise<T>,
): Promise<T> {
  const { readResultAndValues } = await import("../formats/result-read.js");
  const { reconciled } = await import("../formats/edited-result.js");
  const source = openSource(path);
  try {
    const { result, notices } = await reconciled(path, ...readResultAndValues(source, mostBytes));
    return await use(result, notices);
  } finally {
    source.close();
  }
}

/**
 * Reads a result. A low-rank one comes back with its factors alone, unless its `u` was edited: then it has those
 * values, and a warning. Files hold no timing, so `seconds` is 0.
 */
export function loadResult(path: string): Promise<Result> {
  return withResult(path, Infinity, (result, notices) => ({ ...result, warnings: [...result.warnings, ...notices] }));
}
