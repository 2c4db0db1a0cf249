import { Axis } from "../grid/axis";
import { Jacobi } from "../grid/jacobi";
import { Shape } from "../linalg/tensor";
import { Equation } from "./equation";
import { collocationModes } from "./linear/collocation";
import { LinearPart } from "./linear/linear-part";
import { Riesz } from "./linear/riesz";
import { CubicReaction } from "./reaction/cubic";
import { FormulaReaction } from "./reaction/formula";
import { WithPotential } from "./reaction/potential";
import { Reaction } from "./reaction/reaction";
import { Extremes, lookForInfinities } from "./terms/extremes";
import { Place } from "./terms/place";
import { commutesWithPhase } from "./terms/structure";
import { Term } from "./terms/term";
import { Timeline } from "./terms/timeline";

/** An equation apart from any grid: its domain, its coefficients and its formulas. */
@final
export class Model {
  nu: f64 = 0;
  eta: f64 = 0;
  isIsotropic: bool = false;
  potential: Term | null = null;
  reaction: Term | null = null;
  source: Term | null = null;
  /** Its formulas note here where they have no finite value, on whichever grid. */
  readonly place: Place = new Place();

  /** Of each axis of the `domain`, only its interval and its boundary count. One that `allowsSines` may be made odd. */
  constructor(
    readonly domain: StaticArray<Axis>,
    readonly orders: StaticArray<f64>,
    private readonly cubic: CubicReaction,
    readonly start: f64,
    readonly duration: f64,
  ) {}

  /**
   * Whether an odd solution on a ring of twice the length solves the equation between the walls of this axis, with little
   * or no singularity there. Sines then do in O(n log n) what collocation does in O(n²).
   */
  allowsSines(axis: i32): bool {
    const isOdd = this.source == null && (this.reaction == null || commutesWithPhase(this.reaction!.formula));
    return isOdd && this.domain[axis].vanishesAtWalls && this.orders[axis] == 2;
  }

  /** With differences of this `accuracy` between Dirichlet walls. */
  onAxes(axes: StaticArray<Axis>, accuracy: i32): Equation {
    const terms = new StaticArray<Riesz>(axes.length);
    for (let k = 0; k < axes.length; k++) terms[k] = new Riesz(axes[k], this.orders[k], accuracy, this.nu, this.eta);
    return this.equationOf(terms);
  }

  /** With collocation there, on this many nodes along each axis. */
  onNodes(nodes: Shape): Equation {
    const terms = new StaticArray<Riesz>(nodes.length);
    for (let k = 0; k < nodes.length; k++) terms[k] = this.spectralDerivative(k, nodes[k], terms);
    return this.equationOf(terms);
  }

  private spectralDerivative(k: i32, nodes: i32, earlier: StaticArray<Riesz>): Riesz {
    const interval = this.domain[k];
    const order = this.orders[k];
    if (!interval.isDirichlet) return new Riesz(interval.withIntervals(nodes), order, 2, this.nu, this.eta);
    const jacobi = new Jacobi(nodes, order);
    let twin = 0;
    while (
      twin < k &&
      !(earlier[twin].collocation != null && earlier[twin].size == nodes && earlier[twin].order == order)
    )
      twin++;
    const modes = twin < k ? earlier[twin].collocation! : collocationModes(jacobi);
    return new Riesz(jacobi.axisOn(interval), order, 2, this.nu, this.eta, modes);
  }

  private equationOf(terms: StaticArray<Riesz>): Equation {
    const axes = new StaticArray<Axis>(terms.length);
    for (let k = 0; k < axes.length; k++) axes[k] = terms[k].axis;
    const potential = termOn(this.potential, axes);
    const formula = termOn(this.reaction, axes);
    const source = termOn(this.source, axes);
    const timeline = new Timeline(this.start, this.duration, [potential, formula, source]);
    let reaction: Reaction = this.cubic;
    if (formula != null) reaction = new FormulaReaction(this.cubic, formula, timeline);
    if (source != null) lookForInfinities(source, timeline);
    if (potential != null) reaction = new WithPotential(reaction, potential, new Extremes(potential, timeline));
    return new Equation(axes, new LinearPart(terms, this.isIsotropic), reaction, source, timeline, this.place);
  }
}

function termOn(term: Term | null, axes: StaticArray<Axis>): Term | null {
  return term == null ? null : term.on(axes);
}
