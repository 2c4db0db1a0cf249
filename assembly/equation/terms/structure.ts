// What can be read off a formula without evaluating it.
import { Formula } from "../../formula/formula";
import { arity, Op } from "../../formula/operations";
import { PLACE, TIME, Variable } from "./symbols";

/** More products than this are no cheaper to keep than the formula is to sample. */
const MOST_PRODUCTS = 12;
const MOST_MIXED_OPERATIONS = 64;
/** The winding of the number 0, which has any. */
const ANY: f64 = Infinity;

/** Whether an operation is a sum, a product or the like, which has no feature that its arguments lack. */
export function isPolynomial(op: Op): bool {
  return (
    (op >= Op.Negate && op <= Op.Imag) || op == Op.Add || op == Op.Subtract || op == Op.Multiply || op == Op.Complex
  );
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

/** A formula written as Σ ofTime[k] ofPlace[k]. */
@final
export class Products {
  count: i32 = 0;
  readonly ofTime: StaticArray<Formula> = new StaticArray<Formula>(MOST_PRODUCTS);
  readonly ofPlace: StaticArray<Formula> = new StaticArray<Formula>(MOST_PRODUCTS);

  /** False if there is no room. */
  add(ofTime: Formula, ofPlace: Formula): bool {
    for (let k = 0; k < this.count; k++) {
      if (!this.ofTime[k].sameAs(ofTime)) continue;
      this.ofPlace[k] = Formula.of(Op.Add, this.ofPlace[k], ofPlace);
      return true;
    }
    if (this.count == MOST_PRODUCTS) return false;
    this.ofTime[this.count] = ofTime;
    this.ofPlace[this.count++] = ofPlace;
    return true;
  }
}

function isMixed(formula: Formula, part: i32): bool {
  return (formula.inputsOf(part) & TIME) != 0 && (formula.inputsOf(part) & PLACE) != 0;
}

function isOne(formula: Formula): bool {
  return formula.length == 1 && formula.operation(0) == Op.Number && formula.immediate(0) == 1;
}

/** A product or a quotient, without needless factors of 1. */
function joined(op: Op, a: Formula, b: Formula): Formula {
  return isOne(b) ? a : isOne(a) && op == Op.Multiply ? b : Formula.of(op, a, b);
}

function productsOf(formula: Formula, part: i32): Products | null {
  const result = new Products();
  if (!isMixed(formula, part)) {
    if (formula.inputsOf(part) & TIME) result.add(formula.extract(part), Formula.number(1));
    else result.add(Formula.number(1), formula.extract(part));
    return result;
  }
  const op = formula.operation(part);
  if (op != Op.Negate && (op < Op.Add || op > Op.Divide)) return null;
  const a = op == Op.Negate ? new Products() : productsOf(formula, formula.argumentOf(part, 0));
  const b = productsOf(formula, part - 1);
  if (a == null || b == null || (op == Op.Divide && b.count > 1)) return null;
  for (let k = 0; k < b.count; k++) {
    if (op < Op.Multiply) {
      if (!a.add(b.ofTime[k], op == Op.Add ? b.ofPlace[k] : Formula.of(Op.Negate, b.ofPlace[k]))) return null;
      continue;
    }
    for (let j = 0; j < a.count; j++) {
      if (!result.add(joined(op, a.ofTime[j], b.ofTime[k]), joined(op, a.ofPlace[j], b.ofPlace[k]))) return null;
    }
  }
  return op < Op.Multiply ? a : result;
}

/** Multiplies out the sums, products and quotients in which time meets place. Null if they meet in another way. */
export function separate(formula: Formula): Products | null {
  let mixed = 0;
  for (let part = 0; part < formula.length; part++) if (isMixed(formula, part)) mixed++;
  return mixed > MOST_MIXED_OPERATIONS ? null : productsOf(formula, formula.whole);
}
