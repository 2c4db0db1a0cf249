import { showList } from "../common/wording.js";
import type { Result } from "../solver/result.js";
import { combine } from "../solver/snapshot.js";
import { errorAgainst, finalState, onGrid, type State } from "./compare.js";
import { resultOf, type Run } from "./runs.js";

/** Differences below this are rounding, and show no order. */
export const ROUNDING_FLOOR = 1e-11;

/** Below this order the runs are not converging in any way that extrapolation could follow. */
export const LEAST_ORDER = 0.5;

/** What the errors are measured against. */
export interface Yardstick {
  description: string;
  errorOf(result: Result): Promise<number>;
}

export interface Extrapolation {
  state: State;
  /** The order that the runs show. It is missing if the state is just the finest run. */
  order?: number;
  /** The relative difference of the two finest runs. */
  difference: number;
}

/**
 * Richardson extrapolation of three runs that each double the resolution of the one before. It uses the order that
 * they show and assumes none, since walls, a low rank or a spectral grid all change it.
 */
export async function extrapolate(coarse: State, middle: State, fine: State): Promise<Extrapolation> {
  const difference = await errorAgainst(middle, fine, coarse.grid);
  const gain = (await errorAgainst(coarse, middle)) / difference;
  if (difference < ROUNDING_FLOOR || gain < 2 ** LEAST_ORDER) return { state: fine, difference };
  const weight = 1 / (gain - 1);
  const snapshot = await combine([await onGrid(fine, middle.grid), middle.snapshot], [1 + weight, -weight]);
  return { state: { grid: middle.grid, snapshot }, order: Math.log2(gain), difference };
}

/** What the runs of a reference give, once they are performed. It adds to `warnings` if that is uncertain. */
export async function referenceFrom(runs: Run[], warnings: string[]): Promise<{ state: State; description: string }> {
  const finest = runs[runs.length - 1];
  const plain = {
    state: finalState(resultOf(finest)!),
    description: `${finest.problem.method.name} with ${finest.name}`,
  };
  if (runs.length === 1) return plain;
  const [coarse, middle] = runs.map(resultOf);
  if (coarse && middle) {
    const { state, order, difference } = await extrapolate(finalState(coarse), finalState(middle), plain.state);
    if (order !== undefined)
      return { state, description: `${plain.description}, extrapolated at order ${order.toFixed(2)}` };
    if (difference < ROUNDING_FLOOR) return plain;
  }
  const names = showList(runs.map((run) => run.name));
  warnings.push(
    `The runs with ${names} do not converge, so the reference is uncertain and the errors may be far too low.`,
  );
  return plain;
}
