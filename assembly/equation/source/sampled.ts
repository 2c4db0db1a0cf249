import { Field } from "../../fields/field";
import { distance } from "../../fields/span";
import { scale } from "../../linalg/blas";
import { mark, release } from "../../runtime/arena";
import { Interval } from "../flow";
import { Forcing, SourceAt } from "./forcing";
import { NODES, Quadrature } from "./quadrature";

/** The finest accuracy that cross approximation reaches. */
const FINEST_ACCURACY: f64 = 1e-13;
/** The share of a step's tolerance for the source. */
const SHARE: f64 = 0.25;
/** A solve to a tolerance is willing to take this many steps. If that needs any halvings, it takes more, and fewer steps. */
const TOLERABLE_STEPS: f64 = 1024;
const EXTRA_HALVINGS = 3;
const MOST_HALVINGS = 16;
/** The source is tried at this many times. */
const TRIALS = 4;
const USES: f64 = 256;

/**
 * For any source, such as one that moves. Each step samples it, and halves its integral before it takes Simpson's rule. All
 * steps halve equally often, so the rule's error is one of the step, and the runs of `adaptive` show it.
 */
export class SampledForcing extends Forcing {
  /** It is found when it is first needed. */
  private halvings: i32 = -1;

  over(interval: Interval): Field | null {
    if (this.halvings < 0) this.halvings = this.halvingsNeeded();
    const tolerance = max(SHARE * this.compression.tolerance, FINEST_ACCURACY);
    const quadrature = new Quadrature(this.free, USES, this.compression.forSummands(tolerance));
    const times = this.nodes(interval);
    let values = new StaticArray<Field>(NODES);
    for (let node = 0; node < NODES; node++) {
      const value = this.valueAt(times.get(node, 0), quadrature);
      if (value == null) return null;
      scale(value.core.entries, this.weight(interval, node));
      values[node] = value;
    }
    const size = max(values[0].norm(), max(values[1].norm(), values[2].norm())) || 1;
    let h = interval.duration;
    for (let k = 0; k < this.halvings; k++, h /= 2) values = quadrature.halved(values, h);
    const result = quadrature.simpson(values, h);
    const cuts = quadrature.compression;
    return this.charge(result, cuts.truncated ? cuts.loss / size : tolerance, cuts.truncated);
  }

  private valueAt(t: f64, quadrature: Quadrature): Field | null {
    const value = quadrature.compression.survey(this.equation.shape, new SourceAt(this.source, this.source, t));
    return value == null ? null : value.orthonormalize();
  }

  /** The error in short waves does not add up from step to step, so each step may have all of it. */
  private halvingsNeeded(): i32 {
    const plan = this.plan;
    const steps = plan.steps > 0 ? <f64>plan.steps : TOLERABLE_STEPS;
    const allowed = plan.steps > 0 ? 0.1 / steps : 0.3 * plan.tolerance * steps;
    const knots = this.equation.timeline.knotsBetween(0, plan.duration, TRIALS - 1);
    let most = 0;
    for (let k = 1; k < knots.count; k++) {
      const top = mark();
      const accuracy = max(allowed / 100, FINEST_ACCURACY);
      const quadrature = new Quadrature(this.free, USES, this.compression.forSummands(accuracy).begin(accuracy));
      const value = this.valueAt(0.6 * knots.at(k - 1) + 0.4 * knots.at(k), quadrature);
      if (value != null) most = max(most, halvingsFor(value, plan.duration / steps, allowed, quadrature));
      release(top);
    }
    return most > 0 && plan.steps == 0 ? most + EXTRA_HALVINGS : most;
  }
}

/** How often a constant source must be halved before one more halving changes its integral by less than the `allowed` share. */
function halvingsFor(value: Field, h: f64, allowed: f64, quadrature: Quadrature): i32 {
  let values: StaticArray<Field> = [value, value, value];
  let integral = quadrature.simpson(values, h);
  for (let halvings = 0; halvings < MOST_HALVINGS; halvings++, h /= 2) {
    values = quadrature.halved(values, h);
    const finer = quadrature.simpson(values, h / 2);
    if (distance(integral, finer, allowed / 100) <= allowed * finer.norm()) return halvings;
    integral = finer;
  }
  return MOST_HALVINGS;
}
