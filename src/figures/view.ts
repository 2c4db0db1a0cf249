import { timeRounding } from "../problem/times.js";
import type { Result, Snapshot } from "../solver/result.js";
import { slicePoint } from "./plane.js";
import { ticksAt } from "./ticks.js";

/** What a picture shows of a result. */
export interface View {
  result: Result;
  snapshot: Snapshot;
  /** The user has asked for this snapshot, so the profiles show no other. */
  isChosen?: boolean;
  /** In 3D, the point that the slices pass through. */
  point?: readonly number[];
  /** The series to draw, if not all. */
  series?: readonly string[];
}

const MOST_FRAMES = 200;

/** Shows `snapshot`. Slices of a 3D result pass through `point`, or through a point that is worth seeing. */
export async function viewOf(result: Result, snapshot: Snapshot, point?: readonly number[]): Promise<View> {
  const { grid } = result.problem;
  return {
    result,
    snapshot,
    point: grid.domain.length === 3 ? (point ?? (await slicePoint(snapshot, grid))) : undefined,
  };
}

/** At most `most` items, evenly spread, with the first and the last. */
export function thinned<T>(items: T[], most: number): T[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, k) => items[Math.round((k * (items.length - 1)) / (most - 1))]);
}

/** The views of an animation. */
export function framesOf(view: View): View[] {
  return thinned(view.result.snapshots, MOST_FRAMES).map((snapshot) => ({ ...view, snapshot }));
}

/** Whether frames with these peaks can have one scale, without some of them looking empty. */
export function canShareScale(peaks: readonly number[]): boolean {
  return Math.max(...peaks) <= 10 * Math.min(...peaks);
}

/** In a run that starts before 0, the snapshot that is meant to be at 0 may miss it by rounding. */
export function meantTime({ problem }: Result, { time }: Snapshot): number {
  return (problem.time.start ?? 0) < 0 && Math.abs(time) <= timeRounding(problem.time) ? 0 : time;
}

/** With the digits that tell it from the snapshots beside it. */
export function timeOf({ result, snapshot }: View): string {
  const { snapshots } = result;
  const at = snapshots.indexOf(snapshot);
  const beside = snapshots.slice(Math.max(at - 1, 0), at + 2);
  return `t = ${ticksAt([snapshot, ...beside].map((each) => meantTime(result, each)))[0].text}`;
}
