/** A low-rank result holds its states twice, as `u` and as factors. Where a user's edit has parted them, `u` counts. */
import { InputError } from "../common/errors.js";
import { gridShape, pointCount } from "../problem/grid.js";
import type { ComplexArray, Factors } from "../problem/types.js";
import type { Result } from "../solver/result.js";
import { gridValues } from "../solver/snapshot.js";
import { planeRuns } from "./blocks.js";

/** Relative to the peak. The rounding of a product of factors stays far below it. */
const AGREEMENT = 1e-11;
/** Below this, doubles have lost digits to underflow. */
const NEGLIGIBLE = 1e-300;

export async function isProductOf({ shape, data }: ComplexArray, factors: Factors): Promise<boolean> {
  const rowLength = 2 * pointCount(shape.slice(1));
  let [peak, gap] = [0, 0];
  for (const [start, count] of planeRuns(shape[0], 8 * rowLength)) {
    const rows = new Int32Array(count).map((_, k) => start + k);
    const product = (await gridValues({ time: 0, norm: 0, factors }, [rows])).data;
    for (let k = 0; k < product.length; k++) {
      peak = Math.max(peak, Math.abs(product[k]));
      gap = Math.max(gap, Math.abs(product[k] - data[start * rowLength + k]));
    }
  }
  return gap <= AGREEMENT * peak + NEGLIGIBLE;
}

/**
 * The result with `u` in place of its factors if the two differ, and a notice of that.
 * @param u The stored values of each snapshot, or why they could not be read.
 */
export async function reconciled(
  file: string,
  result: Result,
  u: ComplexArray[] | InputError,
): Promise<{ result: Result; notices: string[] }> {
  if (u instanceof InputError) return { result, notices: [`${u.message} Its factors are taken, and not u.`] };
  for (const [k, values] of u.entries()) {
    if (await isProductOf(values, result.snapshots[k].factors!)) continue;
    const snapshots = result.snapshots.map(({ time, norm }, k) => ({ time, norm, values: u[k] }));
    const kept = result.series ? "norm and the series are left as they are stored" : "norm is left as it is stored";
    return {
      result: { ...result, snapshots, rank: Math.min(...gridShape(result.problem.grid)), errorEstimate: undefined },
      notices: [`u in ${file} differs from what core and the bases hold. u is taken, but ${kept}.`],
    };
  }
  return { result, notices: [] };
}
