import { Status } from "../runtime/status";
import { Held } from "./handles";
import { Solver } from "./solver";

/** The keys of `fgle_get`. The numbers are part of the interface; see `fgle.h`. */
const enum Quantity {
  Frobenius,
  Norm,
  Time,
  Steps,
  ErrorEstimate,
  BlowUpTime,
  Stiffness,
  RankError,
  StepError,
  WorkingTime,
  WorkingRank,
  AdvisedSteps,
  Cause,
  UnresolvedTime,
  DecayedTime,
  RoundingError,
  Peak,
  IntegralError,
  Dispersion,
  Quartic,
}

/** No quantity is negative, so a negative result is a status. */
export function quantity(held: Held, key: Quantity): f64 {
  const u = held.field();
  if (key == Quantity.Frobenius) return u == null ? <f64>Status.WrongStage : u.norm();
  if (!(held instanceof Solver)) return Status.BadArgument;
  if (!(held as Solver).started) return Status.WrongStage;
  const control = (held as Solver).control;
  const report = control.report;
  switch (key) {
    case Quantity.Norm:
      return u == null ? <f64>Status.WrongStage : control.view().norm();
    case Quantity.Time:
      return control.time;
    case Quantity.Steps:
      return control.steps;
    case Quantity.ErrorEstimate:
      return report.errorEstimate;
    case Quantity.BlowUpTime:
      return report.blowUpTime;
    case Quantity.Stiffness:
      return report.stiffness;
    case Quantity.RankError:
      return report.rankError;
    case Quantity.StepError:
      return report.stepError;
    case Quantity.WorkingTime:
      return control.workingTime;
    case Quantity.WorkingRank: {
      const working = control.workingField;
      let rank = working.core.shape[0];
      for (let axis = 1; axis < working.axes; axis++) {
        rank = working.factored ? max(rank, working.core.shape[axis]) : min(rank, working.size(axis));
      }
      return rank;
    }
    case Quantity.AdvisedSteps:
      return report.advisedSteps;
    case Quantity.Cause:
      return report.cause;
    case Quantity.UnresolvedTime:
      return control.resolution.unresolvedTime;
    case Quantity.DecayedTime:
      return report.decayedTime;
    case Quantity.RoundingError:
      if (u == null) return Status.WrongStage;
      return u.norm() == 0 || (held as Solver).foundNodes != null
        ? 0
        : control.equation.linear.roundingRate(u) * control.time;
    case Quantity.Peak:
      return u == null ? <f64>Status.WrongStage : control.view().peak();
    case Quantity.IntegralError:
      return (held as Solver).integralError;
    case Quantity.Dispersion:
    case Quantity.Quartic: {
      if (u == null) return Status.WrongStage;
      const integral = key == Quantity.Quartic ? control.view().quartic() : control.view().dispersion();
      return isFinite(integral) ? integral : <f64>Status.BadArgument;
    }
    default:
      return Status.BadArgument;
  }
}
