import { Equation } from "../equation/equation";
import { Flow, Interval } from "../equation/flow";
import { LinearFlow } from "../equation/linear-flow";
import { CubicReaction } from "../equation/reaction/cubic";
import { tryLines } from "../equation/reaction/projection";
import { Field } from "../fields/field";
import { ProjectorSplitting } from "./projector-splitting";
import { Scheme } from "./scheme";

/** The default RK4 step times the reaction's Lipschitz constant. It gives the paper's tables to four digits. */
const ACCURATE_SUBSTEP: f64 = 0.1;
const STABLE_SUBSTEP: f64 = 2.5;
/** The S step runs backward, and in a step stiffer than this it amplifies errors beyond use. */
const MAX_STIFFNESS: f64 = 10;

/** The linear flow at a fixed rank: X ← exp(τA_x) X and Y ← exp(τA_y) Y, and QR folds their triangles into S. */
class OrthonormalFlow extends Flow {
  constructor(private readonly flow: LinearFlow) {
    super();
  }

  advance(u: Field, over: Interval): Field | null {
    return this.flow.advance(u, over)!.orthonormalize();
  }

  prepare(u: Field, tau: f64): void {
    this.flow.prepare(u, tau);
  }
}

/** The reaction at a fixed rank. */
class ProjectedFlow extends Flow {
  constructor(
    private readonly scheme: LowRank,
    private readonly stiffness: f64,
    private readonly substeps: i32,
  ) {
    super();
  }

  advance(u: Field, over: Interval): Field | null {
    const reaction = this.scheme.reaction;
    const lines = tryLines(reaction, u, over.duration * this.stiffness, this.substeps);
    this.scheme.react(u, over.duration, new ProjectorSplitting(reaction, this.substeps, lines));
    return u;
  }
}

/** A splitting of u = X S Yᵀ at a fixed rank, in which the projector splitting stands in for the reaction's flow. The equation has no formulas. */
export abstract class LowRank extends Scheme {
  readonly reaction: CubicReaction;
  readonly linearFlow: Flow;

  /** With `fixedSubsteps` = 0, RK4 takes as many steps as accuracy needs. */
  constructor(
    equation: Equation,
    linearFlow: LinearFlow,
    private readonly fixedSubsteps: i32,
    readonly order: i32,
  ) {
    super();
    this.reaction = equation.reaction as CubicReaction;
    this.linearFlow = new OrthonormalFlow(linearFlow);
  }

  /** How the two flows make a step. */
  abstract split(reaction: Flow, linear: Flow): Scheme;

  /** How the K, S and L steps make the reaction's flow. */
  abstract react(u: Field, tau: f64, splitting: ProjectorSplitting): void;

  step(u: Field, _time: f64, tau: f64, stiffness: f64): Field | null {
    return this.stepWith(u, tau, stiffness, this.substeps(tau, stiffness));
  }

  stepWith(u: Field, tau: f64, stiffness: f64, substeps: i32): Field {
    return this.split(new ProjectedFlow(this, stiffness, substeps), this.linearFlow).finishedStep(u.copy(), 0, tau)!;
  }

  /** τ times the reaction's Lipschitz constant. */
  lipschitz(tau: f64, stiffness: f64): f64 {
    return tau * this.reaction.lipschitz(stiffness);
  }

  substeps(tau: f64, stiffness: f64): i32 {
    return this.fixedSubsteps || <i32>min(max(Math.ceil(this.lipschitz(tau, stiffness) / ACCURATE_SUBSTEP), 1), 1e9);
  }

  prepare(u: Field, tau: f64): void {
    this.split(new ProjectedFlow(this, 0, 1), this.linearFlow).prepare(u, tau);
  }

  get isExplicit(): bool {
    return true;
  }

  isStable(tau: f64, stiffness: f64): bool {
    const limit = min(MAX_STIFFNESS, STABLE_SUBSTEP * this.substeps(tau, stiffness));
    return tau * (this.reaction.linearRate + stiffness) <= limit;
  }

  /** RK4 errs by z⁵/120 in a step z, and takes it in each of K, S and L. */
  explicitError(tau: f64, stiffness: f64): f64 {
    return (3 * Math.pow((tau * this.reaction.linearRate) / this.substeps(tau, stiffness), 4)) / 120;
  }
}
