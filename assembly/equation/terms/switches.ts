// The times at which a part of a formula changes from one branch to another.
import { Indices } from "../../fields/subgrid";
import { arity, Op } from "../../formula/operations";
import { RealMatrix } from "../../linalg/matrix";
import { mark, release } from "../../runtime/arena";
import { Term } from "./term";
import { Times } from "./times";

const BISECTIONS = 60;

/** Whether an operation jumps or has a kink. */
export function hasBranches(op: Op): bool {
  if (op == Op.Abs || op == Op.Sign || (op >= Op.Floor && op <= Op.Heaviside)) return true;
  return (op >= Op.Less && op <= Op.GreaterEqual) || (op >= Op.Min && op <= Op.Mod);
}

export function jumps(op: Op): bool {
  return hasBranches(op) && op != Op.Abs && op != Op.Min && op != Op.Max;
}

/** A number that is constant on each branch of the operation. */
function branchOf(op: Op, a: f64, b: f64): f64 {
  if (op == Op.Round) return Math.round(a);
  if (op == Op.Mod) return Math.floor(a / b);
  return op >= Op.Floor && op <= Op.Trunc ? Math.floor(a) : Math.sign(a - b);
}

/** An operation on one or two functions of time. */
@final
export class Switch {
  private constructor(
    private readonly op: Op,
    private readonly a: Term,
    private readonly b: Term | null,
  ) {}

  /** Of a part whose operation `hasBranches`. */
  static of(term: Term, part: i32): Switch {
    const op = term.formula.operation(part);
    const first = term.part(term.formula.argumentOf(part, 0));
    return arity(op) == 1 ? new Switch(op, first, null) : new Switch(op, first, term.part(part - 1));
  }

  /** Switches where the real part of a function changes its sign. */
  static zerosOf(term: Term): Switch {
    return new Switch(Op.Sign, term, null);
  }

  private branches(point: Indices, times: RealMatrix): RealMatrix {
    const branches = RealMatrix.create(times.rows, 1);
    const top = mark();
    const a = this.a.overTime(point, times);
    const b = this.b == null ? a : this.b!.overTime(point, times);
    for (let k = 0; k < times.rows; k++) {
      branches.set(k, 0, branchOf(this.op, a.re(k, 0), this.b == null ? 0 : b.re(k, 0)) || 0);
    }
    release(top);
    return branches;
  }

  /** At one point: a switch between each two neighbouring samples that lie on different branches, as a column. */
  between(samples: Times, point: Indices = [0]): RealMatrix {
    const sampled = this.branches(point, samples.column);
    const low = RealMatrix.create(samples.count, 1);
    const high = RealMatrix.create(samples.count, 1);
    const lowBranch = RealMatrix.create(samples.count, 1);
    let count = 0;
    for (let k = 1; k < samples.count; k++) {
      if (sampled.get(k, 0) == sampled.get(k - 1, 0)) continue;
      low.set(count, 0, samples.at(k - 1));
      high.set(count, 0, samples.at(k));
      lowBranch.set(count++, 0, sampled.get(k - 1, 0));
    }
    const middle = RealMatrix.create(count, 1);
    for (let pass = 0; pass < BISECTIONS && count > 0; pass++) {
      const top = mark();
      for (let k = 0; k < count; k++) middle.set(k, 0, (low.get(k, 0) + high.get(k, 0)) / 2);
      const branches = this.branches(point, middle);
      for (let k = 0; k < count; k++)
        (branches.get(k, 0) == lowBranch.get(k, 0) ? low : high).set(k, 0, middle.get(k, 0));
      release(top);
    }
    return high.block(0, 0, count, 1);
  }
}
