import { InputError } from "../common/errors.js";
import { gridShape } from "../problem/grid.js";
import { isLowRank } from "../problem/methods.js";
import type { ResolvedProblem } from "../problem/types.js";
import type { Result } from "../solver/result.js";
import { toBytes, type ByteSink } from "./bytes.js";
import { checkMatSize, writeMat } from "./mat-write.js";
import { writeNpz } from "./npz-write.js";
import { resultArrays, type SaveOptions } from "./result-arrays.js";
import type { Written } from "./zip-write.js";

export type ResultFormat = "npz" | "mat";

export function resultFormat(name: string): ResultFormat {
  const extension = /\.(npz|mat)$/i.exec(name)?.[1];
  if (!extension) throw new InputError(`${name}: the name of a result must end in .npz or .mat.`);
  return extension.toLowerCase() as ResultFormat;
}

/** Refuses, before the solve, a result that is known to be too large for its format. */
export function checkResultFits(problem: ResolvedProblem, format: ResultFormat): void {
  if (format !== "mat") return;
  const { grid, time, method } = problem;
  const shape = gridShape(grid);
  if (!isLowRank(problem)) checkMatSize("u", [time.snapshots.length, ...shape]);
  else checkMatSize("A basis", [time.snapshots.length, Math.max(...shape), method.rank ?? 1]);
}

/**
 * Writes a result in pieces. Returns notices of where the file differs from what was asked.
 * @param written The data of `u`, if an .npz has it already.
 */
export async function writeResult(
  result: Result,
  format: ResultFormat,
  sink: ByteSink,
  options?: SaveOptions,
  written?: Written,
): Promise<string[]> {
  const { arrays, notices } = resultArrays(result, options);
  await (format === "mat" ? writeMat(arrays, sink) : writeNpz(arrays, sink, written));
  return notices;
}

/** The whole file in memory, as for a download. */
export function resultToBytes(
  result: Result,
  format: ResultFormat = "npz",
  options?: SaveOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  return toBytes((sink) => writeResult(result, format, sink, options));
}
