// The reaction's flow for a whole field.
import { Compression, GridFunction } from "../fields/compression";
import { Field } from "../fields/field";
import { peakOfValues } from "../fields/peak";
import { addScales, largestInverseScale, removeScales } from "../fields/scaling";
import { Subgrid } from "../fields/subgrid";
import { Matrix } from "../linalg/matrix";
import { Status } from "../runtime/status";
import { Equation } from "./equation";
import { Flow, Interval } from "./flow";

/** At every point of a full grid, in place. The caller has made sure that the reaction knows of no `obstacle`. */
export class GridReaction extends Flow {
  constructor(private readonly equation: Equation) {
    super();
  }

  advance(u: Field, over: Interval): Field | null {
    assert(!u.factored);
    this.obstacle = this.equation.react(u.core.entries, new Subgrid(u.core.shape), 0, over);
    return this.obstacle == Status.Ok ? u : null;
  }
}

/**
 * For a field in any form. Of factors it takes only a few fibres, in O(n r²), and the rank follows the result. It takes bases
 * that are not orthonormal, as long as they lengthen no vector.
 */
export class SampledReaction extends Flow {
  /** Of the last `advance`: the largest |u|² that it met, and the Frobenius norm of its result. */
  peak: f64 = 0;
  size: f64 = 0;

  constructor(
    private readonly equation: Equation,
    private readonly compression: Compression,
  ) {
    super();
  }

  advance(u: Field, over: Interval): Field | null {
    this.peak = 0;
    let result: Field | null;
    if (!u.factored) result = this.reactOnFibres(u.core.entries, new Subgrid(u.core.shape), 0, over) ? u : null;
    else if (
      this.equation.reaction.onlyScales((u.norm() * largestInverseScale(this.equation.axes)) ** 2, over.duration)
    ) {
      result = this.scaled(u.copy().orthonormalize(), over);
    } else result = this.compression.follow(u, new Reacted(this, u, over), this.equation.landmarks(over));
    if (result != null) this.size = result.norm();
    return result;
  }

  /** For factors that the flow only scales. */
  private scaled(u: Field, over: Interval): Field | null {
    return this.react(u.core.entries, this.equation.peakOf(u), new Subgrid(u.core.shape), 0, over) ? u : null;
  }

  /** Returns false if there is an obstacle. */
  reactOnFibres(fibres: Matrix, points: Subgrid, along: i32, over: Interval): bool {
    const values = removeScales(fibres, this.equation.axes, points, along);
    const isDone = this.react(values, peakOfValues(values), points, along, over);
    addScales(values, this.equation.axes, points, along);
    return isDone;
  }

  private react(values: Matrix, peak: f64, points: Subgrid, along: i32, over: Interval): bool {
    this.peak = max(this.peak, peak);
    this.obstacle = this.equation.reaction.obstacle(this.peak, over.duration);
    if (this.obstacle == Status.Ok) this.obstacle = this.equation.react(values, points, along, over);
    return this.obstacle == Status.Ok;
  }
}

class Reacted extends GridFunction {
  constructor(
    private readonly flow: SampledReaction,
    private readonly u: Field,
    private readonly over: Interval,
  ) {
    super();
  }

  sample(points: Subgrid, along: i32): Matrix | null {
    const values = this.u.fibres(points, along);
    return this.flow.reactOnFibres(values, points, along, this.over) ? values : null;
  }
}
