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
}

/** No quantity is negative, so a negative result is a status. */
export function quantity(held: Held, key: Quantity): f64 {
  const u = held.field();
  if (key == Quantity.Frobenius) return u == null ? <f64>Status.WrongStage : u.norm();
  if (!(held instanceof Solver)) return Status.BadArgument;
  if (!(held as Solver).started) return Status.WrongStage;
  const method = (held as Solver).method;
  switch (key) {
    case Quantity.Norm: {
      if (u == null) return Status.WrongStage;
      let norm = u.norm();
      for (let axis = 0; axis < u.axes; axis++) norm *= Math.sqrt(method.problem.axes[axis].spacing);
      return norm;
    }
    case Quantity.Time:
      return method.time;
    case Quantity.Steps:
      return method.steps;
    case Quantity.ErrorEstimate:
      return method.errorEstimate;
    case Quantity.BlowUpTime:
      return method.blowUpTime;
    case Quantity.Stiffness:
      return method.stiffness;
    case Quantity.RankError:
      return method.rankError;
    case Quantity.StepError:
      return method.stepError;
    case Quantity.WorkingTime:
      return method.workingTime;
    case Quantity.WorkingRank: {
      const working = method.workingField;
      let rank = working.core.shape[0];
      for (let axis = 1; axis < working.axes; axis++) {
        rank = working.factored ? max(rank, working.core.shape[axis]) : min(rank, working.size(axis));
      }
      return rank;
    }
    default:
      return Status.BadArgument;
  }
}
