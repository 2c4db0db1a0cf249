import { Equation } from "../equation/equation";
import { derivative } from "../equation/linear/derivative";
import { DERIVATIVE } from "../equation/terms/symbols";
import { Term } from "../equation/terms/term";
import { Field } from "../fields/field";
import { Axis, cellVolume } from "../grid/axis";
import { pointCount } from "../linalg/tensor";
import { Status } from "../runtime/status";
import { sumOfDispersion, sumOfFourthPowers } from "./energy";
import { Observable } from "./integrals";
import { largestModulus } from "./largest";

/** On a larger grid, factors of an integrand are found sooner than those of u are multiplied out. */
const MOST_SUMMED_POINTS: f64 = 2049 * 2049;

export const enum Observation {
  Integral,
  Comparison,
}

/** A state of the solution, as something to measure. */
export abstract class View {
  /** Of the last `observe`: its results, and the error of its rule as a share of their bound. */
  found: Observable | null = null;
  error: f64 = 0;

  /** In L2. */
  abstract norm(): f64;

  /** The largest |u|. */
  abstract peak(): f64;

  /** ∫ ū (−D u), or NaN where that takes a formula. */
  dispersion(): f64 {
    return NaN;
  }

  /** ∫ |u|⁴, or NaN where that takes a formula. */
  quartic(): f64 {
    return NaN;
  }

  /** Takes a formula at time t. */
  abstract observe(observation: Observation, term: Term, t: f64): Status;

  protected take(observation: Observation, found: Observable): Status {
    this.found = found;
    return observation == Observation.Integral ? found.integrate() : found.compare();
  }
}

export function normOn(u: Field, axes: StaticArray<Axis>): f64 {
  let norm = u.norm();
  for (let axis = 0; axis < axes.length; axis++) norm *= Math.sqrt(axes[axis].spacing);
  return min(norm, f64.MAX_VALUE);
}

/** By sums over the grid of the equation. */
export class GridView extends View {
  constructor(
    private readonly equation: Equation,
    private readonly u: Field,
  ) {
    super();
  }

  norm(): f64 {
    return normOn(this.u, this.equation.axes);
  }

  peak(): f64 {
    return largestModulus(this.u);
  }

  dispersion(): f64 {
    const linear = this.equation.linear;
    return linear.isIsotropic ? NaN : sumOfDispersion(linear, this.u) * cellVolume(this.equation.axes);
  }

  quartic(): f64 {
    if (this.u.factored && pointCount(this.u.shape()) > MOST_SUMMED_POINTS) return NaN;
    return sumOfFourthPowers(this.u) * cellVolume(this.equation.axes);
  }

  observe(observation: Observation, term: Term, t: f64): Status {
    const du: Field | null = term.formula.reads(DERIVATIVE) ? derivative(this.equation.linear, this.u) : null;
    return this.take(observation, new Observable(term, this.u, du, t));
  }
}
