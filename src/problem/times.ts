import { InputError } from "../common/errors.js";
import { LIMITS } from "./limits.js";
import type { CheckedProblem } from "./schema.js";
import type { ResolvedProblem } from "./types.js";
import { showNumber } from "../common/wording.js";

type Time = CheckedProblem["time"];
type Span = Pick<ResolvedProblem["time"], "start" | "end">;

/** Decimal times are not exact in binary: 0.3 / 0.1 is not 3. Relative differences below this are rounding. */
const ROUNDING = 1e-12;
/** Beside the start, a run or a step must be this long for its times to be told apart. */
const SHORTEST = 1e-13;

export const BACKWARD_ADVICE =
  " To run backward, give positive times and change the signs of the coefficients eta, kappa, xi and gamma." +
  " That needs nu = 0, since diffusion cannot run backward.";

export function durationOf({ start = 0, end }: Span): number {
  return end - start;
}

/** The time after `part` of the `whole` run. */
export function timeAt({ start = 0, end }: Span, part: number, whole: number): number {
  return part === whole ? end : start + ((end - start) * part) / whole;
}

/** How many of the run's equal `steps` come nearest to a time. */
export function nearestStep({ start = 0, end }: Span, time: number, steps: number): number {
  return Math.round(((time - start) / (end - start)) * steps);
}

/** What adding the start to a time, or taking it away, may cost. */
function shiftRounding({ start = 0 }: Span): number {
  return 4 * Number.EPSILON * Math.abs(start);
}

/** Two times that are no further apart than this are meant to be the same. */
export function timeRounding(span: Span): number {
  return ROUNDING * durationOf(span) + shiftRounding(span);
}

function checkSpan({ start = 0, end }: Span): void {
  if (end - start > SHORTEST * Math.abs(start) && end - start < Infinity) return;
  let rule = `it must be later than time.start = ${start}.`;
  if (end > start) rule = `a run from time.start = ${start} to there is beyond double precision.`;
  else if (start === 0) rule = `it must be a positive number.${end < 0 ? BACKWARD_ADVICE : ""}`;
  throw new InputError(`time.end is ${end}, but ${rule}`, "time.end");
}

function stepCount(time: Time, warnings: string[]): number | undefined {
  const { start = 0, steps, step } = time;
  if (step === undefined) return steps;
  if (steps !== undefined) throw new InputError("time.step and time.steps are both given. Keep one.", "time.step");
  const duration = durationOf(time);
  const [ratio, rounding] = [duration / step, timeRounding(time) / duration];
  const count = Math.max(1, Math.ceil(ratio * (1 - rounding)));
  if (count > LIMITS.steps) {
    throw new InputError(
      `time.step is ${step}, which makes more than the limit of ${LIMITS.steps} steps.`,
      "time.step",
    );
  }
  if (count > ratio * (1 + rounding)) {
    const run = start === 0 ? `time.end = ${duration}` : `time.end - time.start = ${showNumber(duration)}`;
    warnings.push(
      `time.step = ${step} does not divide ${run}, so it shrinks to ${showNumber(duration / count)} ` +
        `(${count} ${count === 1 ? "step" : "steps"}).`,
    );
  }
  return count;
}

function requestedTimes(span: Span, key: string, stated: number | number[]): number[] {
  if (typeof stated === "number") return Array.from({ length: stated }, (_, k) => timeAt(span, k, stated));
  const { start = 0, end } = span;
  return stated.map((time, index) => {
    if (Math.abs(time - start) <= shiftRounding(span)) return start;
    if (Math.abs(time - end) <= timeRounding(span)) return end;
    if (time > start && time < end) return time;
    let rule = `the run ends at time.end = ${end}.`;
    if (time < start) {
      rule = start ? `the run begins at time.start = ${start}.` : `a time must be 0 or more.${BACKWARD_ADVICE}`;
    }
    throw new InputError(`${key}[${index}] is ${time}, but ${rule}`, `${key}[${index}]`);
  });
}

function onWholeSteps(span: Span, key: string, times: number[], steps: number, warnings: string[]): number[] {
  const placed = times.map((time) => timeAt(span, nearestStep(span, time, steps), steps));
  const moved = times.flatMap((time, k) => (Math.abs(placed[k] - time) > timeRounding(span) ? [k] : []));
  if (moved.length > 0) {
    const example = `${showNumber(times[moved[0]])} to ${showNumber(placed[moved[0]])}`;
    const others = moved.length > 1 ? `, and ${moved.length - 1} more` : "";
    warnings.push(`${key}: times between steps move to the nearest step: ${example}${others}.`);
  }
  return placed;
}

/**
 * Turns a step into a number of steps, and the snapshots and samples into rising lists of times that a run can stop at.
 * @param observes Without samples, those of the snapshots are then taken.
 */
export function resolveTime(time: Time, observes: boolean, warnings: string[]): ResolvedProblem["time"] {
  const { start = 0, end } = time;
  const span = start === 0 ? { end } : { start, end };
  checkSpan(span);
  const steps = stepCount(time, warnings);
  if (steps !== undefined && durationOf(span) / steps < SHORTEST * Math.abs(start)) {
    const cause = `${steps} steps are too short to tell their times apart, beside time.start = ${start}`;
    throw new InputError(`time.steps: ${cause}. Take fewer, or start nearer to 0.`, "time.steps");
  }
  const stops = (key: string, stated: number | number[] = []): number[] => {
    const requested = requestedTimes(span, key, stated);
    const times = steps === undefined ? requested : onWholeSteps(span, key, requested, steps, warnings);
    return [...new Set([...times, end])].sort((a, b) => a - b);
  };
  const snapshots = stops("time.snapshots", time.snapshots);
  const samples = time.samples === undefined ? observes && [...snapshots] : stops("time.samples", time.samples);
  return { ...span, ...(steps !== undefined && { steps }), snapshots, ...(samples && { samples }) };
}
