import type { Stepper } from "../engine/stepper.js";
import { isAuto } from "../problem/auto.js";
import type { ResolvedProblem } from "../problem/types.js";
import type { Progress } from "./result.js";

/** Nobody knows how many runs `adaptive` will need, so each fills this share of what is left of the bar. */
const SHARE_OF_A_RUN = 0.25;
/** With `"auto"` there are also the runs that check the nodes, and all of them again on more nodes. */
const SHARE_OF_AN_AUTO_RUN = 0.15;

/** Turns where the core is working into a fraction that never falls. */
export class ProgressMeter {
  private fraction = 0;
  private lastTime = 0;
  private runs = 0;
  private target = 0;

  constructor(private readonly problem: ResolvedProblem) {}

  /** @param stop The value of t that the run is on its way to. */
  read(stepper: Stepper, stop: number): Progress {
    const { start = 0, end, steps } = this.problem.time;
    const target = stop - start;
    const time = Math.min(stepper.get("workingTime"), target);
    let reached = time;
    if (steps === undefined) {
      this.runs = target !== this.target ? 0 : this.runs + Number(time < this.lastTime);
      const done = stepper.get("time");
      const share = isAuto(this.problem) ? SHARE_OF_AN_AUTO_RUN : SHARE_OF_A_RUN;
      reached = done + (target - done) * (1 - (1 - share) ** (this.runs + (target && time / target)));
    }
    [this.lastTime, this.target] = [time, target];
    this.fraction = Math.max(this.fraction, reached / (end - start));
    return { fraction: this.fraction, time: Math.min(start + time, stop), rank: stepper.get("workingRank") };
  }
}
