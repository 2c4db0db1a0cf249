import { Axis } from "../grid/axis";
import { Shape } from "../linalg/tensor";
import { LinearPart } from "./linear/linear-part";
import { Reaction } from "./reaction/reaction";
import { Place } from "./terms/place";
import { shapeOf } from "./terms/term";

/** The phases of two waves can part by a whole turn in a step only if τ‖𝒜‖ is well above this. */
const RESOLVED_PHASE: f64 = 2;

/**
 * u′ = 𝒜u + G(u) on a grid: a linear part, and a reaction that acts point by point. A scheme takes its flows from the
 * two parts. A control asks them, or this class where an answer needs both, how the solution can behave.
 */
@final
export class Equation {
  readonly shape: Shape;
  readonly place: Place = new Place();
  start: f64 = 0;

  constructor(
    readonly axes: StaticArray<Axis>,
    readonly linear: LinearPart,
    readonly reaction: Reaction,
  ) {
    this.shape = shapeOf(axes);
  }

  /** The share of the domain that each unknown stands for. */
  get cellVolume(): f64 {
    let volume: f64 = 1;
    for (let axis = 0; axis < this.axes.length; axis++) volume *= this.axes[axis].spacing;
    return volume;
  }

  /** Whether a solution that starts real stays real. So does one that is real times a constant. */
  get keepsReal(): bool {
    return this.linear.keepsReal && this.reaction.keepsReal;
  }

  /**
   * Steps longer than this can resonate: the reaction couples undamped waves whose phases part by whole turns in a step,
   * as if they were in phase (Weideman and Herbst 1986, doi:10.1137/0723033).
   */
  get resonantStep(): f64 {
    return this.linear.isWeaklyDamped && this.reaction.couplesWaves ? RESOLVED_PHASE / this.linear.norm : Infinity;
  }

  /** The factor by which the longest wave changes over `time`, in a solution that starts with this largest |u|². */
  longestWaveFactor(peak: f64, time: f64): f64 {
    return Math.exp(this.reaction.logGrowth(peak, time) - this.linear.slowestDecay * time);
  }
}
