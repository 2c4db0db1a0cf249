import { arity, isNoise, isOperation, Op } from "./operations";

/** A formula knows its variables by number alone. What each stands for is up to whoever evaluates it. */
export const MAX_VARIABLES = 16;
/** In a set of variables, bit k stands for variable k, and this bit for noise. */
export const NOISE_BIT = 1 << MAX_VARIABLES;
/** Two doubles: an operation, and the number or variable that it pushes. */
export const INSTRUCTION_BYTES: usize = 16;
const MAX_INSTRUCTIONS = 1 << 20;
const MAX_DEPTH = 4096;

/**
 * A checked program for a stack machine, in postfix order. It never changes, so threads can share it. A part of it is known
 * by the number of its last instruction.
 */
@final
export class Formula {
  /** The most values that are on the stack at once. */
  depth: i32 = 0;
  private readonly operations: StaticArray<Op>;
  private readonly immediates: StaticArray<f64>;
  /** For each part: its first instruction, and the set of variables that it reads. */
  private readonly firsts: StaticArray<i32>;
  private readonly inputs: StaticArray<i32>;

  /** To be filled by `set`, and then `link`ed. */
  constructor(readonly length: i32) {
    this.operations = new StaticArray<Op>(length);
    this.immediates = new StaticArray<f64>(length);
    this.firsts = new StaticArray<i32>(length);
    this.inputs = new StaticArray<i32>(length);
  }

  /** Copies `length` instructions into the current arena. Null if they are not a formula. */
  static decode(address: usize, length: i32): Formula | null {
    if (length < 1 || length > MAX_INSTRUCTIONS) return null;
    const formula = new Formula(length);
    for (let k = 0; k < length; k++, address += INSTRUCTION_BYTES) {
      const code = load<f64>(address);
      const immediate = load<f64>(address, 8);
      if (!isOperation(code) || !fits(<Op>code, immediate)) return null;
      formula.set(k, <Op>code, immediate);
    }
    return formula.link() && formula.depth <= MAX_DEPTH ? formula : null;
  }

  static number(value: f64): Formula {
    const formula = new Formula(1);
    formula.set(0, Op.Number, value);
    formula.link();
    return formula;
  }

  /** An operation on one formula, or on two. */
  static of(op: Op, a: Formula, b: Formula | null = null): Formula {
    const formula = new Formula(a.length + (b == null ? 0 : b.length) + 1);
    for (let k = 0; k < a.length; k++) formula.set(k, a.operation(k), a.immediate(k));
    if (b != null) for (let k = 0; k < b.length; k++) formula.set(a.length + k, b.operation(k), b.immediate(k));
    formula.set(formula.whole, op, 0);
    formula.link();
    return formula;
  }

  set(k: i32, op: Op, immediate: f64): void {
    this.operations[k] = op;
    this.immediates[k] = immediate;
  }

  /** Finds the parts and the depth. False unless each operation has its arguments, each seed is constant, and one value is left. */
  link(): bool {
    let height = 0;
    for (let k = 0; k < this.length; k++) {
      const op = this.operations[k];
      if (height < arity(op)) return false;
      let first = k;
      let inputs = op == Op.Variable ? 1 << (<i32>this.immediates[k]) : 0;
      for (let argument = 0; argument < arity(op); argument++) {
        inputs |= this.inputs[first - 1];
        first = this.firsts[first - 1];
      }
      if (isNoise(op) && inputs != 0) return false;
      this.firsts[k] = first;
      this.inputs[k] = isNoise(op) ? NOISE_BIT : inputs;
      height += 1 - arity(op);
      this.depth = max(this.depth, height);
    }
    return height == 1;
  }

  operation(k: i32): Op {
    return this.operations[k];
  }

  immediate(k: i32): f64 {
    return this.immediates[k];
  }

  /** The part that is the whole formula. */
  get whole(): i32 {
    return this.length - 1;
  }

  /** The set of variables that it reads, without noise. */
  get variables(): i32 {
    return this.inputs[this.whole] & ~NOISE_BIT;
  }

  /** Whether it reads any of a set of variables. */
  reads(variables: i32): bool {
    return (this.inputs[this.whole] & variables) != 0;
  }

  inputsOf(part: i32): i32 {
    return this.inputs[part];
  }

  firstOf(part: i32): i32 {
    return this.firsts[part];
  }

  /** The part that is argument number `index` of this one, from 0. */
  argumentOf(part: i32, index: i32): i32 {
    let argument = part - 1;
    for (let later = arity(this.operations[part]) - 1; later > index; later--) argument = this.firsts[argument] - 1;
    return argument;
  }

  /** A part as a formula of its own, in the current arena. */
  extract(part: i32): Formula {
    const first = this.firsts[part];
    const formula = new Formula(part - first + 1);
    for (let k = first; k <= part; k++) formula.set(k - first, this.operations[k], this.immediates[k]);
    formula.link();
    return formula;
  }

  /** A copy that reads one variable in the place of another. */
  renamed(from: i32, to: i32): Formula {
    const formula = this.extract(this.whole);
    for (let k = 0; k < this.length; k++) {
      if (this.operations[k] == Op.Variable && this.immediates[k] == from) formula.set(k, Op.Variable, to);
    }
    formula.link();
    return formula;
  }

  sameAs(other: Formula): bool {
    let same = this.length == other.length;
    for (let k = 0; same && k < this.length; k++) {
      same = this.operations[k] == other.operations[k] && this.immediates[k] == other.immediates[k];
    }
    return same;
  }
}

/** Whether an operation may have this immediate. One that takes none must have 0, which leaves the others for later use. */
function fits(op: Op, immediate: f64): bool {
  if (op == Op.Variable) return immediate >= 0 && immediate < MAX_VARIABLES && immediate == Math.floor(immediate);
  return arity(op) == 0 ? isFinite(immediate) : immediate == 0;
}
