// Writes a formula as a sum of products of a function of time and a function of place.
import { Formula } from "../../formula/formula";
import { Op } from "../../formula/operations";
import { isMixed } from "./structure";
import { PLACE, TIME } from "./symbols";

/** More products than this are no cheaper to keep than the formula is to sample. */
const MOST_PRODUCTS = 12;
const MOST_MIXED_OPERATIONS = 64;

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

function isOne(formula: Formula): bool {
  return formula.length == 1 && formula.operation(0) == Op.Number && formula.immediate(0) == 1;
}

/** A product or a quotient, without needless factors of 1. */
function joined(op: Op, a: Formula, b: Formula): Formula {
  return isOne(b) ? a : isOne(a) && op == Op.Multiply ? b : Formula.of(op, a, b);
}

/** For an operation that passes into the factors of a single product. */
function ofEachFactor(op: Op, argument: Products | null, exponent: Formula | null): Products | null {
  if (argument == null || argument.count != 1) return null;
  const result = new Products();
  result.add(Formula.of(op, argument.ofTime[0], exponent), Formula.of(op, argument.ofPlace[0], exponent));
  return result;
}

/** The addition theorem of exp, sin or cos, for an argument that is a function of time plus a function of place. */
function ofSum(op: Op, argument: Products | null): Products | null {
  if (argument == null) return null;
  let a = Formula.number(0);
  let b = Formula.number(0);
  for (let k = 0; k < argument.count; k++) {
    const summand = joined(Op.Multiply, argument.ofTime[k], argument.ofPlace[k]);
    if (isMixed(summand, summand.whole)) return null;
    if (summand.reads(PLACE)) b = Formula.of(Op.Add, b, summand);
    else a = Formula.of(Op.Add, a, summand);
  }
  const result = new Products();
  result.add(Formula.of(op == Op.Exp ? op : Op.Cos, a), Formula.of(op, b));
  if (op == Op.Sin) result.add(Formula.of(Op.Sin, a), Formula.of(Op.Cos, b));
  if (op == Op.Cos) result.add(Formula.of(Op.Sin, a), Formula.of(Op.Negate, Formula.of(Op.Sin, b)));
  return result;
}

function productsOf(formula: Formula, part: i32): Products | null {
  const result = new Products();
  if (!isMixed(formula, part)) {
    if (formula.inputsOf(part) & TIME) result.add(formula.extract(part), Formula.number(1));
    else result.add(Formula.number(1), formula.extract(part));
    return result;
  }
  const op = formula.operation(part);
  if (op == Op.Exp || op == Op.Sin || op == Op.Cos) return ofSum(op, productsOf(formula, part - 1));
  if (op == Op.Abs || op == Op.Conj) return ofEachFactor(op, productsOf(formula, part - 1), null);
  if (op == Op.Power) {
    const exponent = formula.immediate(part - 1);
    if (formula.operation(part - 1) != Op.Number || exponent != Math.floor(exponent)) return null;
    return ofEachFactor(op, productsOf(formula, formula.argumentOf(part, 0)), Formula.number(exponent));
  }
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

/** Null if time meets place in a way that cannot be multiplied out. */
export function separate(formula: Formula): Products | null {
  let mixed = 0;
  for (let part = 0; part < formula.length; part++) if (isMixed(formula, part)) mixed++;
  return mixed > MOST_MIXED_OPERATIONS ? null : productsOf(formula, formula.whole);
}
