import { Compression } from "../fields/compression";
import { Field } from "../fields/field";
import { SMALLEST_NORM } from "../fields/underflow";
import { addScaled } from "../linalg/blas";
import { Status } from "../runtime/status";
import { Equation } from "./equation";
import { Flow, Interval } from "./flow";
import { AlongAxes } from "./linear/along-axes";
import { FreeFlow } from "./linear/free-flow";
import { Isotropic } from "./linear/isotropic";
import { StepLengths } from "./linear/propagators";
import { Forcing, StepPlan } from "./source/forcing";
import { SampledForcing } from "./source/sampled";
import { areModerate, SeparatedForcing } from "./source/separated";
import { separate } from "./terms/products";

/** Where τ varies, a very short one serves only part of the run. */
const MOST_USES: f64 = 2048;

/** u′ = 𝒜u + f. Without a source it is exact, and in place unless the operator is isotropic. */
export class LinearFlow extends Flow {
  private readonly free: FreeFlow;
  private readonly forcing: Forcing | null;

  /** The typical `rank` only guides the costs. */
  constructor(
    equation: Equation,
    private readonly plan: StepPlan,
    rank: i32,
    private readonly compression: Compression = Compression.none(),
  ) {
    super();
    const linear = equation.linear;
    const lengths =
      equation.source != null ? StepLengths.ManyAtOnce : plan.steps > 0 ? StepLengths.One : StepLengths.Many;
    const free = linear.isIsotropic ? <FreeFlow>new Isotropic(linear) : <FreeFlow>new AlongAxes(linear, rank, lengths);
    this.free = free;
    this.forcing = forcingOf(equation, free, plan, compression);
  }

  private uses(tau: f64): f64 {
    return this.plan.steps > 0 ? this.plan.duration / tau : min(this.plan.duration / tau, MOST_USES);
  }

  prepare(u: Field, tau: f64): void {
    this.free.prepare(u, tau, this.uses(tau));
  }

  advance(u: Field, over: Interval): Field | null {
    const tau = over.duration;
    if (!ASC_NO_ASSERT) assert(tau > 0);
    const compression = this.compression;
    if (this.forcing == null) return this.free.apply(u, tau, this.uses(tau), compression);

    const added = this.forcing!.over(over);
    this.obstacle = added == null ? Status.NotFinite : Status.Ok;
    if (added == null) return null;
    const moved = this.free.apply(u, tau, this.uses(tau), compression).orthonormalize();
    if (added.norm() < SMALLEST_NORM) return moved;
    if (moved.factored) return compression.withinLimit(compression.span([moved, added]).sum([1, 1]));
    addScaled(moved.core.entries, 1, 0, added.expanded().core.entries);
    return moved;
  }
}

function forcingOf(equation: Equation, free: FreeFlow, plan: StepPlan, compression: Compression): Forcing | null {
  if (equation.source == null) return null;
  const products = separate(equation.source!.formula);
  if (products == null || !areModerate(products, equation))
    return new SampledForcing(equation, free, plan, compression);
  return new SeparatedForcing(equation, free, plan, compression, products);
}
