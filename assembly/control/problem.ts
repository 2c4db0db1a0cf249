import { Equation } from "../equation/equation";
import { StepPlan } from "../equation/source/forcing";

/** What a control is asked to do. `steps`, `rank` and `substeps` are 0 where it is to choose. */
@final
export class Problem {
  constructor(
    readonly equation: Equation,
    readonly end: f64,
    readonly steps: i32,
    readonly rank: i32,
    readonly substeps: i32,
    readonly tolerance: f64,
  ) {}

  /** The length of each of the given steps. */
  get tau(): f64 {
    return this.end / this.steps;
  }

  get plan(): StepPlan {
    return new StepPlan(this.end, this.steps, this.tolerance);
  }

  /** The whole number of steps that comes nearest to `time`. */
  stepsTo(time: f64): f64 {
    return Math.round((time / this.end) * this.steps);
  }

  timeAfter(steps: f64): f64 {
    return steps == this.steps ? this.end : (this.end * steps) / this.steps;
  }
}
