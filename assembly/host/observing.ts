// What the host can ask about a solver's state with a formula of its own.
import { Term } from "../equation/terms/term";
import { Observable } from "../observables/integrals";
import { Status } from "../runtime/status";
import { isAccessible } from "./buffers";
import { readFormula } from "./formulas";
import { allowedVariables } from "./settings";
import { Solver } from "./solver";
import { DERIVATIVE, STATE } from "../equation/terms/symbols";

export const enum Observation {
  Integral,
  Comparison,
}

function write(address: usize, values: StaticArray<f64>): void {
  for (let k = 0; k < values.length; k++) store<f64>(address + 8 * <usize>k, values[k]);
}

function finite(value: f64): f64 {
  return max(min(value, f64.MAX_VALUE), -f64.MAX_VALUE);
}

export function observe(solver: Solver, observation: Observation, program: usize, length: i32, result: usize): Status {
  const equation = solver.control.equation;
  const formula = readFormula(program, length);
  if (formula == null || !isAccessible(result, observation == Observation.Integral ? 24 : 16))
    return Status.BadArgument;
  if (formula.variables & ~(allowedVariables(equation.axes.length) | STATE | DERIVATIVE)) return Status.BadArgument;
  const u = solver.field();
  if (u == null) return Status.WrongStage;

  const term = new Term(formula, equation.axes, 0, equation.place);
  const found = new Observable(term, equation, u, equation.timeline.start + solver.control.time);
  const status = observation == Observation.Integral ? found.integrate() : found.compare();
  if (status != Status.Ok) return status;
  if (observation == Observation.Comparison) write(result, [finite(found.distance), finite(found.size)]);
  else write(result, [finite(found.re || 0), finite(found.im || 0), finite(found.bound)]);
  return Status.Ok;
}

/** Writes an `fgle_place`. */
export function locate(solver: Solver, address: usize): Status {
  const place = solver.control.equation.place;
  if (!isAccessible(address, 64)) return Status.BadArgument;
  if (!place.isNoted) return Status.WrongStage;
  const index = place.index;
  write(address, [place.tag, place.instruction, place.t, index[0], index[1], index[2], place.re, place.im]);
  return Status.Ok;
}
