import { Field } from "../fields/field";
import { Status } from "../runtime/status";

/**
 * The time from `before` an anchor to `after` it. In a splitting the anchor is where the other flow stands meanwhile.
 * The reaction takes every formula at that time: as if t were an unknown that only the linear flow moves. The split
 * equation is then autonomous, and two half steps of the reaction are exactly one whole.
 */
@final
export class Interval {
  readonly duration: f64;

  constructor(
    readonly anchor: f64,
    readonly before: f64,
    readonly after: f64,
  ) {
    this.duration = before + after;
  }
}

/** The solution of one part of the equation, on its own. A splitting scheme composes two of these. */
export abstract class Flow {
  /** Why `advance` last returned null. */
  obstacle: Status = Status.Ok;

  /**
   * The solution at the end of an interval, whose duration is positive; diffusion cannot run backward. It may be u itself,
   * overwritten. Null if the flow cannot be followed that far; u is then as it was.
   */
  abstract advance(u: Field, over: Interval): Field | null;

  /** Builds now what steps of this length will need. */
  prepare(_u: Field, _tau: f64): void {}
}
