import { Flow, Interval } from "../equation/flow";
import { SampledReaction } from "../equation/reaction-flows";
import { BeyondLimit, Compression } from "../fields/compression";
import { Field } from "../fields/field";
import { distance } from "../fields/span";
import { toFixedRank } from "../fields/truncation";
import { LowRank } from "../schemes/low-rank";
import { InitialForm } from "./control";
import { FixedSteps } from "./fixed-steps";
import { Problem } from "./problem";

/** Initial values are found to this many columns beyond the rank before they are cut to it. */
const EXTRA_COLUMNS = 64;
/** Below this norm the smaller singular values have underflowed, and errors cannot be told apart. */
const SMALLEST_WEIGHED: f64 = 1e-280;

/** A flow in parts of one length, so that it needs no propagator for another. */
class InParts extends Flow {
  constructor(
    private readonly flow: Flow,
    private readonly part: f64,
  ) {
    super();
  }

  advance(u: Field, over: Interval): Field | null {
    const part = new Interval(over.anchor, 0, this.part);
    for (let parts = Math.round(over.duration / this.part); parts > 0; parts--) u = this.flow.advance(u, part)!;
    return u;
  }
}

/** Equal steps at a fixed rank. Up to eight times in a run it weighs what the rank costs against what the step costs. */
export class FixedRank extends FixedSteps {
  constructor(
    problem: Problem,
    private readonly lowRank: LowRank,
  ) {
    super(problem, lowRank);
  }

  initialForm(): InitialForm {
    return new InitialForm(this.problem.rank + EXTRA_COLUMNS, 1e-6);
  }

  protected begin(loss: f64): void {
    const rank = this.problem.rank;
    const size = this.state.field.norm();
    const cut = toFixedRank(this.state.field, rank, 2 * rank + EXTRA_COLUMNS, this.equation.linear.hasRealSolution);
    this.state.clear();
    this.state.put(cut.field);
    this.report.rankError = size < SMALLEST_WEIGHED ? 0 : Math.hypot(loss, cut.loss) / size;
    super.begin(loss);
  }

  protected inspectStep(u: Field, next: Field, stiffness: f64): void {
    const interval = max(this.problem.steps / 8, min(this.problem.steps / 2, 32)) || 1;
    if (<i32>this.steps % interval == interval / 2) this.weighErrors(u, next, stiffness, interval);
  }

  /**
   * Repeats the step from u to `next` with the exact reaction, which is free to raise the rank, and also with the two
   * flows swapped. The first difference is what the rank costs, and the second what the splitting costs. Both count for
   * this many `steps`.
   */
  private weighErrors(u: Field, next: Field, stiffness: f64, steps: i32): void {
    const size = next.norm();
    if (size < SMALLEST_WEIGHED) return;
    const scheme = this.lowRank;
    const tau = this.problem.tau;
    // Well below a typical local error of the splitting.
    const tolerance = max(0.01 * Math.pow(this.problem.steps, -(scheme.order + 1)), 1e-13);
    const compression = new Compression(2 * this.problem.rank + 8, BeyondLimit.Truncate).begin(tolerance);
    const reaction = new SampledReaction(this.equation, compression);
    const linear = new InParts(scheme.linearFlow, tau / scheme.order);
    const exact = scheme.split(reaction, linear).finishedStep(u.copy(), this.time, tau);
    const samplingError = compression.truncated ? 0 : (compression.loss / (reaction.size || 1)) * size;
    const swapped = scheme.split(linear, reaction).finishedStep(u.copy(), this.time, tau);
    if (exact == null || swapped == null) return;
    let rankCost = distance(next, exact, tolerance);
    let stepCost = distance(exact, swapped, tolerance) / 2;

    // The error of RK4 is in the first difference too, but it falls with the step. Twice the substeps show how large it is.
    const substeps = scheme.substeps(tau, stiffness);
    const rungeKuttaBound = size * substeps * Math.pow(scheme.lipschitz(tau, stiffness) / substeps, 5);
    if (rankCost > stepCost && rungeKuttaBound > rankCost) {
      const finer = scheme.stepWith(u, tau, stiffness, <i32>min(2.0 * substeps, i32.MAX_VALUE));
      if (finer.norm() < Infinity) {
        rankCost = distance(finer, exact, tolerance);
        stepCost += distance(next, finer, tolerance);
      }
    }
    this.report.rankError += (steps * max(rankCost - samplingError, 0)) / size;
    this.report.stepError += (steps * stepCost) / size;
  }

  protected hasRightForm(u: Field): bool {
    return u.factored && u.core.shape[0] == this.problem.rank && u.core.shape[1] == this.problem.rank;
  }
}
