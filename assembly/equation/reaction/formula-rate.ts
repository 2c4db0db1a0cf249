import { Subgrid } from "../../fields/subgrid";
import { combine, copy, norm } from "../../linalg/blas";
import { Matrix } from "../../linalg/matrix";
import { mark, release } from "../../runtime/arena";
import { Arguments } from "../terms/arguments";
import { PLACE } from "../terms/symbols";
import { Term } from "../terms/term";
import { CubicReaction } from "./cubic";
import { Rate } from "./rk4";

/** Below this |u|², a formula in |u|² underflows. */
const VANISHING: f64 = 1e-300;

/** G = γu − (κ + iξ)|u|²u + R(u, x, t), at fixed points and a fixed time. */
export class FormulaRate extends Rate {
  private readonly at: Arguments;

  /** With `commutesWithPhase`, R is 0 at u = 0 even if its formula is not finite there, as log(|u|²) u is not. */
  constructor(
    private readonly cubic: CubicReaction,
    private readonly term: Term,
    private readonly commutesWithPhase: bool,
    at: Arguments,
  ) {
    super();
    // A formula that does not read the place can take the values as they lie, which is quicker.
    const shape = new StaticArray<i32>(2);
    shape[0] = at.points.shape[at.along];
    shape[1] = at.points.fibreCount(at.along);
    this.at = term.formula.reads(PLACE) ? at : new Arguments(new Subgrid(shape), 0, at.t);
  }

  evaluate(out: Matrix, u: Matrix): void {
    const top = mark();
    this.term.evaluateInto(out, this.at.withValues(u));
    if (this.commutesWithPhase && !(norm(out) < Infinity)) {
      for (let j = 0; j < u.cols; j++)
        for (let i = 0; i < u.rows; i++) if (u.abs2(i, j) < VANISHING) out.set(i, j, 0, 0);
    }
    if (this.cubic.couplesWaves || this.cubic.gamma != 0) {
      const rest = copy(u);
      this.cubic.rate(rest);
      combine(out, 1, out, 1, rest);
    }
    release(top);
  }
}
