import { Compression, GridFunction } from "../../fields/compression";
import { Field } from "../../fields/field";
import { addScales } from "../../fields/scaling";
import { Subgrid } from "../../fields/subgrid";
import { Matrix, RealMatrix } from "../../linalg/matrix";
import { Equation } from "../equation";
import { Interval } from "../flow";
import { FreeFlow } from "../linear/free-flow";
import { Arguments } from "../terms/arguments";
import { Term } from "../terms/term";
import { NODES } from "./quadrature";

/** A step that is longer than this many times 1/|γ| is wrong anyway, and larger weights would only overflow. */
const LARGEST_EXPONENT: f64 = 4;

/** What a solve will ask of the linear flow. */
@final
export class StepPlan {
  constructor(
    readonly duration: f64,
    /** The number of equal steps, or 0 if they are to be found for the `tolerance`. */
    readonly steps: i32,
    readonly tolerance: f64 = 0,
  ) {}
}

/** The source, or a factor of it, at one time. */
export class SourceAt extends GridFunction {
  constructor(
    private readonly source: Term,
    private readonly part: Term,
    private readonly t: f64,
  ) {
    super();
  }

  sample(points: Subgrid, along: i32): Matrix | null {
    const at = new Arguments(points, along, this.t);
    const values = this.part.evaluate(at);
    return this.source.areFinite(values, at) ? addScales(values, this.source.axes, points, along) : null;
  }
}

/**
 * What a source adds in a step of the linear flow: ∫ exp((τ − s)𝒜) f(s) ds, with f taken as a quadratic in time. The step
 * stays symmetric. Within the reaction instead, a source that does not vanish at a wall would stall the extrapolation.
 */
export abstract class Forcing {
  protected readonly source: Term;

  constructor(
    protected readonly equation: Equation,
    protected readonly free: FreeFlow,
    protected readonly plan: StepPlan,
    protected readonly compression: Compression,
  ) {
    this.source = equation.source!;
  }

  /** Its bases are orthonormal. Null if the source is not finite. */
  abstract over(interval: Interval): Field | null;

  /** The t of the start, the middle and the end. */
  protected nodes(over: Interval): RealMatrix {
    const timeline = this.equation.timeline;
    const times = RealMatrix.create(NODES, 1);
    times.set(0, 0, timeline.justAfter(over.anchor - over.before));
    times.set(1, 0, timeline.start + (over.anchor + (over.after - over.before) / 2));
    times.set(2, 0, timeline.justBefore(over.anchor + over.after));
    return times;
  }

  /**
   * The reaction has got to the anchor, and will take γ from there. What comes in at another time is weighted to make up
   * for the difference, so that γ causes no splitting error.
   */
  protected weight(over: Interval, node: i32): f64 {
    const exponent = this.equation.reaction.gamma * (over.before - (node * over.duration) / 2);
    return Math.exp(min(max(exponent, -LARGEST_EXPONENT), LARGEST_EXPONENT));
  }

  /** Adds to the step's account that a result has this relative error. */
  protected charge(result: Field, error: f64, truncated: bool): Field {
    if (result.factored) this.compression.loss += error * result.norm();
    this.compression.truncated = this.compression.truncated || truncated;
    return result;
  }
}
