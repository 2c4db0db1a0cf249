import { Archive } from "../runtime/archive";

/** Why a tolerance is out of reach. The numbers are part of the interface; see `fgle.h`. */
export const enum Cause {
  None,
  /** The equation amplifies the smallest errors that we can make, as in chaos. */
  Sensitivity,
  /** The tolerance is below what rounding leaves, even if nothing amplifies it. */
  Rounding,
  /** Memory limits the rank. */
  Rank,
  /** Shorter steps have stopped bringing the error down. */
  Work,
  /** More nodes have stopped bringing it down, or there can be no more. */
  Space,
  /** The initial values or a term has a feature that is too fine for any nodes. */
  Data,
}

/** What a control has found out about its result. A time that is 0 says that the event has not happened. */
@final
export class Report {
  /** Of the state, relative; 0 from a control that makes none. */
  errorEstimate: f64 = 0;
  /** Why the first result that missed the tolerance did so. */
  cause: Cause = Cause.None;
  /** After `BlowUp`. */
  blowUpTime: f64 = 0;
  /** The largest product of a given step and the reaction's stiffness. Above 1, the step does not resolve the reaction. */
  stiffness: f64 = 0;
  /** If the given steps are too long: a count that will do. */
  advisedSteps: f64 = 0;
  /** From a fixed rank: the sums of the relative local errors that the rank and the step cause. */
  rankError: f64 = 0;
  stepError: f64 = 0;
  /** The first result that had decayed so far that rounding at earlier times may have left a large part of it. */
  decayedTime: f64 = 0;

  transfer(archive: Archive): void {
    this.errorEstimate = archive.number(this.errorEstimate);
    this.blowUpTime = archive.number(this.blowUpTime);
    this.stiffness = archive.number(this.stiffness);
    this.rankError = archive.number(this.rankError);
    this.stepError = archive.number(this.stepError);
    if (archive.format == 1) return;
    this.cause = archive.integer(this.cause, Cause.None, Cause.Data);
    this.advisedSteps = archive.number(this.advisedSteps);
    this.decayedTime = archive.number(this.decayedTime);
  }
}
