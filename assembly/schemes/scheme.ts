import { Flow, Interval } from "../equation/flow";
import { Field } from "../fields/field";
import { Store } from "../fields/store";
import { Archive } from "../runtime/archive";
import { Status } from "../runtime/status";

/**
 * One step in time. It does not choose its length, or judge its result: that is for a control. A `stiffness` is the
 * reaction's, at the state that the step starts from. The defaults suit a scheme that is made of exact flows.
 */
export abstract class Scheme {
  /** Why `step` or `finish` last returned null. */
  obstacle: Status = Status.Ok;

  /** The state after a step from `time`. It may be u itself, overwritten. Null if a flow cannot be followed that far. */
  abstract step(u: Field, time: f64, tau: f64, stiffness: f64): Field | null;

  /** A scheme may leave the end of a step to be done with the start of the next. This much of the reaction is undone. */
  get pendingHalfStep(): f64 {
    return 0;
  }

  /** Does what is pending, so that the state is the solution at `time`, where the last step ended. */
  finish(u: Field, _time: f64): Field | null {
    return u;
  }

  /** Gets ready for steps of this length from the initial values. */
  prepare(_u: Field, _tau: f64): void {}

  /** Makes the result of a step the state. */
  keep(state: Store, next: Field): void {
    state.put(next);
  }

  /** Whether it approximates the reaction by explicit stages. Its result then needs a check, and it does not overwrite u. */
  get isExplicit(): bool {
    return false;
  }

  isStable(_tau: f64, _stiffness: f64): bool {
    return true;
  }

  /** The relative error that explicit stages cause while the reaction's linear rate changes u by a factor of e. */
  explicitError(_tau: f64, _stiffness: f64): f64 {
    return 0;
  }

  transfer(_archive: Archive, _stepsTaken: f64): void {}

  /** A whole step, with nothing pending. */
  finishedStep(u: Field, time: f64, tau: f64): Field | null {
    const next = this.step(u, time, tau, 0);
    return next == null ? null : this.finish(next, time + tau);
  }

  /** A flow's result, with its obstacle noted. */
  protected follow(flow: Flow, u: Field, over: Interval): Field | null {
    const result = flow.advance(u, over);
    if (result == null) this.obstacle = flow.obstacle;
    return result;
  }
}
