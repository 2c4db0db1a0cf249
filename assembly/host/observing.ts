// What the host can ask about a solver's state with a formula of its own.
import { Term } from "../equation/terms/term";
import { NOISE_BIT } from "../formula/formula";
import { Observation } from "../observables/view";
import { Status } from "../runtime/status";
import { isAccessible } from "./buffers";
import { readFormula } from "./formulas";
import { allowedVariables } from "./settings";
import { Solver } from "./solver";
import { DERIVATIVE, STATE } from "../equation/terms/symbols";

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
  if (solver.foundNodes != null && formula.reads(NOISE_BIT)) return Status.BadArgument;
  if (solver.field() == null) return Status.WrongStage;

  const view = solver.control.view();
  const term = new Term(formula, equation.axes, 0, equation.place);
  const status = view.observe(observation, term, equation.timeline.start + solver.control.time);
  if (status != Status.Ok) return status;
  const found = view.found!;
  solver.integralError = view.error;
  if (observation == Observation.Comparison) write(result, [finite(found.distance), finite(found.size)]);
  else write(result, [finite(found.re || 0), finite(found.im || 0), finite(found.bound)]);
  return Status.Ok;
}

/** Writes an `fgle_place`. */
export function locate(solver: Solver, address: usize): Status {
  const place = solver.control.equation.place;
  if (!isAccessible(address, 88)) return Status.BadArgument;
  if (!place.isNoted) return Status.WrongStage;
  const index = place.index;
  write(address, [place.tag, place.instruction, place.t, index[0], index[1], index[2], place.re, place.im]);
  write(address + 64, place.point);
  return Status.Ok;
}
