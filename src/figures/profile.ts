/** A snapshot with one axis, as the real numbers that are drawn. */
import type { Result, Snapshot } from "../solver/result.js";
import { extent } from "./scales.js";
import { typeset, type Range } from "./ticks.js";

/** Below this share of the peak, the phase says more about the method's error than about the solution. */
export const PHASE_FLOOR = 1e-4;
/** This share of the peak is under half a pixel of a line, and under one level of a colour map. */
const INVISIBLE = 1e-3;
/** An imaginary part under this share of the peak is rounding. */
const ROUNDING = 1e-10;

/** `Math.hypot` is several times slower, and only needed where a square leaves the range of doubles. */
export function modulusAt(data: Float64Array, k: number): number {
  const [re, im] = [data[2 * k], data[2 * k + 1]];
  const square = re * re + im * im;
  if (square > 1e-290 && square < Infinity) return Math.sqrt(square);
  return im === 0 ? Math.abs(re) : Math.min(Math.hypot(re, im), Number.MAX_VALUE);
}

function each({ values }: Snapshot, valueAt: (data: Float64Array, k: number) => number): Float64Array {
  const { data } = values!;
  const all = new Float64Array(data.length / 2);
  for (let k = 0; k < all.length; k++) all[k] = valueAt(data, k);
  return all;
}

export const modulusOf = (snapshot: Snapshot): Float64Array => each(snapshot, modulusAt);
export const realPartOf = (snapshot: Snapshot): Float64Array => each(snapshot, (data, k) => data[2 * k]);
export const imaginaryPartOf = (snapshot: Snapshot): Float64Array => each(snapshot, (data, k) => data[2 * k + 1]);

/**
 * arg u without its jumps of 2π, and NaN where |u| is under the floor. Each stretch between such gaps has its principal
 * value where |u| is largest.
 */
export function phaseOf(snapshot: Snapshot): Float64Array {
  const modulus = modulusOf(snapshot);
  const floor = PHASE_FLOOR * extent(modulus)[1];
  // Adding 0 turns −0 into 0, so that all negative real numbers have the same phase.
  const phase = each(snapshot, (data, k) => (modulus[k] > floor ? Math.atan2(data[2 * k + 1] + 0, data[2 * k]) : NaN));
  const follow = (k: number, neighbour: number): void => {
    const jump = phase[k] - phase[neighbour];
    if (Math.abs(jump) > Math.PI) phase[k] -= 2 * Math.PI * Math.round(jump / (2 * Math.PI));
  };
  for (let first = 0, end = 0; first < phase.length; first = ++end) {
    let top = first;
    for (; modulus[end] > floor; end++) if (modulus[end] > modulus[top]) top = end;
    for (let k = top + 1; k < end; k++) follow(k, k - 1);
    for (let k = top - 1; k >= first; k--) follow(k, k + 1);
  }
  return phase;
}

/** What the pictures of some snapshots have in common. */
export interface Survey {
  /** The largest |u| of each snapshot. */
  peaks: number[];
  /** Whether all of them are real. Then u itself is drawn, with its sign. */
  isReal: boolean;
  /** Whether a real part falls visibly below 0. */
  isSigned: boolean;
  /** The whole domain, unless all that can be seen is in a small part of it. */
  x: { label: string; range: Range };
}

function xAxis({ problem, coordinates: [x] }: Result, first: number, last: number): Survey["x"] {
  const [low, high] = problem.grid.domain[0];
  const margin = Math.max(Math.ceil((last - first) / 4), 8);
  const [from, to] = [first - margin, last + margin];
  if (first > last || to - from > x.length / 3) return { label: "x", range: [low, high] };
  const label = `x (part of the domain, which runs from ${typeset(low)} to ${typeset(high)})`;
  return { label, range: [x[from] ?? low, x[to] ?? high] };
}

export function survey(result: Result, snapshots: readonly Snapshot[]): Survey {
  let [first, last, isReal, isSigned] = [Infinity, -Infinity, true, false];
  const peaks = snapshots.map(({ values }) => {
    const { data } = values!;
    let [peak, imaginary, lowest] = [0, 0, 0];
    for (let k = 0; k < data.length / 2; k++) {
      peak = Math.max(peak, modulusAt(data, k));
      imaginary = Math.max(imaginary, Math.abs(data[2 * k + 1]));
      lowest = Math.min(lowest, data[2 * k]);
    }
    isSigned ||= lowest < -INVISIBLE * peak;
    isReal &&= imaginary <= ROUNDING * peak;
    const shows = (k: number): boolean => modulusAt(data, k) > INVISIBLE * peak;
    for (let k = 0; k < Math.min(first, data.length / 2); k++) if (shows(k)) first = k;
    for (let k = data.length / 2 - 1; k > Math.max(last, -1); k--) if (shows(k)) last = k;
    return peak;
  });
  return { peaks, isReal, isSigned, x: xAxis(result, first, last) };
}
