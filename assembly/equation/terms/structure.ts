// What can be read off a formula without evaluating it.
import { Formula } from "../../formula/formula";
import { arity, Op } from "../../formula/operations";
import { jumps } from "./switches";
import { PLACE, STATE, TIME, Variable } from "./symbols";

/** The winding of the number 0, which has any. */
const ANY: f64 = Infinity;

/** Whether an operation is a sum, a product or the like, which has no feature that its arguments lack. */
export function isPolynomial(op: Op): bool {
  return (
    (op >= Op.Negate && op <= Op.Imag) || op == Op.Add || op == Op.Subtract || op == Op.Multiply || op == Op.Complex
  );
}

/** Whether the formula jumps as u changes, or has a jump that moves. No mesh of steps can end at all such jumps. */
export function hasMovingJumps(formula: Formula): bool {
  for (let part = 0; part < formula.length; part++) {
    if (jumps(formula.operation(part)) && (formula.inputsOf(part) & STATE || isMixed(formula, part))) return true;
  }
  return false;
}

function commonWinding(a: f64, b: f64): f64 {
  return a == ANY ? b : b == ANY || a == b ? a : NaN;
}

/** A part has the winding k if it gains the factor exp(ikθ) when u gains exp(iθ). NaN if it has none. */
function windingOf(formula: Formula, part: i32, windings: StaticArray<f64>): f64 {
  const op = formula.operation(part);
  if (op == Op.Variable) return formula.immediate(part) == Variable.U ? 1 : 0;
  if (arity(op) == 0) return formula.immediate(part) == 0 ? ANY : 0;
  const a = windings[formula.argumentOf(part, 0)];
  const b = arity(op) > 1 ? windings[formula.argumentOf(part, 1)] : 0;
  if (op == Op.Negate || op == Op.Sign) return a;
  if (op == Op.Conj) return a == ANY ? ANY : -a;
  if (op == Op.Abs) return isNaN(a) ? NaN : 0;
  if (op == Op.Add || op == Op.Subtract) return commonWinding(a, b);
  if (op == Op.Multiply) return a + b;
  if (op == Op.Divide) return b == ANY ? NaN : a - b;
  if (op == Op.Where) return commonWinding(a, 0) + commonWinding(b, windings[part - 1]);
  const exponent = formula.immediate(part - 1);
  const isWholePower = op == Op.Power && formula.operation(part - 1) == Op.Number && exponent == Math.floor(exponent);
  return isWholePower && a != ANY ? a * exponent : commonWinding(a, 0) + commonWinding(b, 0);
}

/** Whether the formula has the form g(|u|) u. */
export function commutesWithPhase(formula: Formula): bool {
  const windings = new StaticArray<f64>(formula.length);
  for (let part = 0; part < formula.length; part++) windings[part] = windingOf(formula, part, windings);
  return commonWinding(windings[formula.whole], 1) == 1;
}

export function isMixed(formula: Formula, part: i32): bool {
  return (formula.inputsOf(part) & TIME) != 0 && (formula.inputsOf(part) & PLACE) != 0;
}
