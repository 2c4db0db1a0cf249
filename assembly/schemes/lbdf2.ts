import { Equation } from "../equation/equation";
import { Resolvent } from "../equation/linear/resolvent";
import { CubicReaction } from "../equation/reaction/cubic";
import { Arguments } from "../equation/terms/arguments";
import { Field } from "../fields/field";
import { Store } from "../fields/store";
import { Subgrid } from "../fields/subgrid";
import { combine } from "../linalg/blas";
import { Matrix } from "../linalg/matrix";
import { Archive } from "../runtime/archive";
import { mark, release } from "../runtime/arena";
import { Status } from "../runtime/status";
import { Scheme } from "./scheme";

/** Beyond this τ times the reaction's stiffness, its explicit part overshoots. */
const MAX_STIFFNESS: f64 = 2;

/**
 * Linearized BDF2, in the form of Caliari and Cassini (arXiv:2510.21394). Second order, for equal steps.
 *
 *     (1 − τ𝒜) u¹ = u⁰ + τ G(u⁰) + τ f¹,    (3/2 − τ𝒜) uⁿ⁺¹ = 2uⁿ − uⁿ⁻¹/2 + τ G(2uⁿ − uⁿ⁻¹) + τ fⁿ⁺¹.
 */
export class Lbdf2 extends Scheme {
  /** uⁿ⁻¹, and before the first step u⁰. A step writes uⁿ⁺¹ over it, so two grids are enough. */
  private readonly previous: Store = new Store();
  private readonly resolvent: Resolvent;
  private isFirstStep: bool = true;

  constructor(private readonly equation: Equation) {
    super();
    this.resolvent = new Resolvent(equation.linear);
  }

  prepare(u: Field, _tau: f64): void {
    this.previous.put(u);
  }

  step(u: Field, time: f64, tau: f64, _stiffness: f64): Field | null {
    const equation = this.equation;
    let source: Matrix | null = null;
    if (equation.source != null) {
      source = equation.source!.sample(
        new Arguments(new Subgrid(equation.shape), 0, equation.timeline.justBefore(time + tau)),
      );
      this.obstacle = source == null ? Status.NotFinite : Status.Ok;
      if (source == null) return null;
    }
    const values = u.core.entries;
    const next = this.previous.field;
    for (let j = 0; j < values.cols; j++) {
      const top = mark();
      const old = next.core.entries.columnRange(j, 1);
      const slope = Matrix.create(values.rows, 1);
      combine(slope, 2, values.columnRange(j, 1), -1, old);
      (equation.reaction as CubicReaction).rate(slope);
      if (source != null) combine(slope, 1, slope, 1, source.columnRange(j, 1));
      combine(old, 2, values.columnRange(j, 1), this.isFirstStep ? -1 : -0.5, old);
      combine(old, 1, old, tau, slope);
      release(top);
    }
    this.resolvent.solve(this.isFirstStep ? 1 : 1.5, tau, next);
    return next;
  }

  keep(state: Store, _next: Field): void {
    state.swap(this.previous);
    this.isFirstStep = false;
  }

  get isExplicit(): bool {
    return true;
  }

  isStable(tau: f64, stiffness: f64): bool {
    return tau * stiffness <= MAX_STIFFNESS;
  }

  explicitError(tau: f64, _stiffness: f64): f64 {
    return (2.0 / 3) * Math.pow(tau * this.equation.reaction.linearRate, 2);
  }

  transfer(archive: Archive, stepsTaken: f64): void {
    this.isFirstStep = stepsTaken == 0;
    this.previous.transfer(archive, this.equation.shape);
    if (!archive.damaged && this.previous.field.factored) archive.damaged = true;
  }
}
