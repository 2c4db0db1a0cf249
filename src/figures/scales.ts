/** How to scale a quantity so that its changes show. */
import { digitsFor, typeset } from "./ticks.js";

/** The least and the greatest of the values that are not NaN. */
export function extent(values: Iterable<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) if (!Number.isNaN(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return [low, high];
}

/** Positive values that span decades, and crowd at the low end, read better on a logarithmic scale. */
export function wantsLog(values: readonly number[]): boolean {
  const [low, high] = extent(values);
  const known = values.filter((value) => !Number.isNaN(value));
  return low > 0 && high >= 100 * low && known.filter((value) => value <= high / 5).length >= known.length / 2;
}

/** Values that agree to this share of their size would need long labels that differ only at their ends. */
const NEARLY_CONSTANT = 1e-4;

export interface Baseline {
  value: number;
  /** What follows the name of the quantity on its axis, such as "− 8.5". */
  subtraction: string;
}

/** For values that are nearly constant, a number to subtract from them: the first, with the digits that their changes need. */
export function baselineOf(values: readonly number[]): Baseline | undefined {
  const finite = values.filter(Number.isFinite);
  const [low, high] = extent(finite);
  if (!(high > low && high - low < NEARLY_CONSTANT * Math.abs(high))) return undefined;
  const digits = digitsFor(finite[0], high - low);
  const value = Number(finite[0].toPrecision(digits));
  return Number.isFinite(value)
    ? { value, subtraction: `${value < 0 ? "+" : "−"} ${typeset(Math.abs(value), digits)}` }
    : undefined;
}
