import { Landmarks } from "../fields/pivots";
import { Field } from "../fields/field";
import { estimatePeak } from "../fields/peak";
import { valuesOf } from "../fields/scaling";
import { Subgrid } from "../fields/subgrid";
import { Axis } from "../grid/axis";
import { assign, copy } from "../linalg/blas";
import { Matrix } from "../linalg/matrix";
import { Shape } from "../linalg/tensor";
import { mark, release } from "../runtime/arena";
import { Status } from "../runtime/status";
import { Interval } from "./flow";
import { LinearPart } from "./linear/linear-part";
import { Reaction } from "./reaction/reaction";
import { Arguments } from "./terms/arguments";
import { Place } from "./terms/place";
import { hasMovingJumps } from "./terms/structure";
import { shapeOf, Term } from "./terms/term";
import { Timeline } from "./terms/timeline";

/** The phases of two waves can part by a whole turn in a step only if τ‖𝒜‖ is well above this. */
const RESOLVED_PHASE: f64 = 2;
/** A step can hide a source only if it is this many times as long as the time scale of a linear gain or loss. */
const SOURCE_E_FOLDINGS: f64 = 3;

/**
 * u′ = 𝒜u + G(u, x, t) + f(x, t) on a grid: a linear part, a reaction that acts point by point, and a source. A scheme
 * takes two flows from them. A control asks them, or this class where an answer needs several, how the solution can behave.
 */
@final
export class Equation {
  readonly shape: Shape;

  /** Its formulas note in `place` where they have no finite value. */
  constructor(
    readonly axes: StaticArray<Axis>,
    readonly linear: LinearPart,
    readonly reaction: Reaction,
    readonly source: Term | null = null,
    readonly timeline: Timeline = Timeline.constant(),
    readonly place: Place = new Place(),
  ) {
    this.shape = shapeOf(axes);
  }

  /** The largest |u|². For factors it may fall short. */
  peakOf(u: Field): f64 {
    const top = mark();
    const peak = estimatePeak(valuesOf(u, this.axes));
    release(top);
    return peak;
  }

  /** The reaction's flow on the values u on the fibres of a subgrid, in place. Unless it returns `Ok`, they are as they were. */
  react(u: Matrix, points: Subgrid, along: i32, over: Interval): Status {
    const reaction = this.reaction;
    const early = this.timeline.justBefore(over.anchor);
    const late = this.timeline.justAfter(over.anchor);
    if (early == late || over.before == 0 || over.after == 0) {
      const at = new Arguments(points, along, over.after == 0 ? early : late, u);
      if (this.linear.hasRealSolution) return reaction.flowOfReal(at, over.before, over.after);
      return reaction.flow(at, over.before, over.after);
    }
    // A formula jumps at the anchor.
    const values = copy(u);
    let status = reaction.flow(new Arguments(points, along, early, values), over.before, 0);
    if (status == Status.Ok) status = reaction.flow(new Arguments(points, along, late, values), 0, over.after);
    if (status == Status.Ok) assign(u, values);
    return status;
  }

  /** Where the reaction has features of its own during this interval. */
  landmarks(over: Interval): Landmarks | null {
    const timeline = this.timeline;
    return this.reaction.landmarks(
      over.after == 0 ? timeline.justBefore(over.anchor) : timeline.justAfter(over.anchor),
    );
  }

  get hasFormulas(): bool {
    return this.source != null || this.reaction.hasFormulas;
  }

  get hasMovingJumps(): bool {
    return this.reaction.hasMovingJumps || (this.source != null && hasMovingJumps(this.source!.formula));
  }

  /** Whether the coefficients let a solution that starts real stay real. Formulas may still make it complex. */
  get keepsReal(): bool {
    return this.linear.keepsReal && this.reaction.keepsReal;
  }

  /** Whether u is real, and the steps keep it exactly so. */
  isReal(u: Field): bool {
    return this.linear.hasRealSolution || (this.keepsReal && u.isReal);
  }

  /** Whether a solution times a constant phase is a solution too. */
  get commutesWithPhase(): bool {
    return this.source == null && this.reaction.commutesWithPhase;
  }

  /** The fastest rate that the steps have to follow, where the largest |u|² is `peak`. */
  stiffness(peak: f64): f64 {
    const reaction = this.reaction;
    // What a source adds in the middle of a step, a strong loss would take away before any run had seen it.
    const againstSource = this.source == null ? 0 : max(reaction.linearRate, reaction.localLoss) / SOURCE_E_FOLDINGS;
    return reaction.stiffness(peak) + againstSource;
  }

  /**
   * Steps longer than this can resonate: the reaction couples undamped waves whose phases part by whole turns in a step,
   * as if they were in phase (Weideman and Herbst 1986, doi:10.1137/0723033). So do places whose potentials differ that much.
   */
  get resonantStep(): f64 {
    const couples = this.reaction.couplesWaves || this.source != null;
    const ofWaves = this.linear.isWeaklyDamped && couples ? this.linear.norm : 0;
    return RESOLVED_PHASE / (ofWaves + (couples ? this.reaction.localFrequency : 0));
  }

  /** No solution's norm grows beyond this in `time`, from an `initial` one. */
  normBound(initial: f64, time: f64): f64 {
    return this.source != null ? Infinity : initial * this.reaction.normBound(time);
  }

  /** The factor by which the longest wave changes over `time`, in a solution that starts with this largest |u|². */
  longestWaveFactor(peak: f64, time: f64): f64 {
    return Math.exp(this.reaction.logGrowth(peak, time) - this.linear.slowestDecay * time);
  }
}
