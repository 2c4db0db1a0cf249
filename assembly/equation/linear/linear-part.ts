import { Field } from "../../fields/field";
import { Lines } from "../../fields/lines";
import { Riesz } from "./riesz";

/** With ν above this share of |η|, a wave is damped before it has turned often enough to resonate. */
const WEAK_DAMPING: f64 = 0.3;

function sumOver(terms: StaticArray<Riesz>, valueOf: (riesz: Riesz) => f64): f64 {
  let sum: f64 = 0;
  for (let axis = 0; axis < terms.length; axis++) sum += valueOf(terms[axis]);
  return sum;
}

/**
 * 𝒜u = A_x u + u A_y + …: one Riesz derivative along each axis. The isotropic operator has the same waves, and rates that
 * are no higher and at least a third as high, so the same estimates serve for it.
 */
@final
export class LinearPart {
  /** The solution is known to stay real, so the flow need not look before it drops the imaginary part that rounding leaves. */
  hasRealSolution: bool = false;
  /** A bound on ‖𝒜‖. */
  readonly norm: f64;
  /** Every solution decays at least at this rate. */
  readonly leastDamping: f64;
  /** The longest wave decays at most at this rate. */
  readonly slowestDecay: f64;

  constructor(
    readonly terms: StaticArray<Riesz>,
    readonly isIsotropic: bool = false,
  ) {
    this.norm = sumOver(terms, (riesz: Riesz): f64 => riesz.norm);
    this.leastDamping = sumOver(terms, (riesz: Riesz): f64 => riesz.leastDamping);
    this.slowestDecay = sumOver(terms, (riesz: Riesz): f64 => riesz.slowestDecay);
  }

  get keepsReal(): bool {
    return this.terms[0].eta == 0;
  }

  get isWeaklyDamped(): bool {
    return this.terms[0].nu < WEAK_DAMPING * abs(this.terms[0].eta);
  }

  /** The first axis that has the same operator as this one, so that the two can share what is built for it. */
  twinOf(axis: i32): i32 {
    let twin = 0;
    while (!this.terms[twin].sameAs(this.terms[axis])) twin++;
    return twin;
  }

  /** The relative error that rounding in the propagators causes in u in unit time. Shorter steps do not reduce it. */
  roundingRate(u: Field): f64 {
    const lines = new Lines(u);
    let rate: f64 = 0;
    for (let axis = 0; axis < this.terms.length; axis++) {
      const riesz = this.terms[axis];
      let share: f64 = 1;
      if (riesz.ringSize > 0 || riesz.collocation != null) {
        // These err in each wave by that wave's own phase, so only the waves that u has count.
        const curvature = lines.roughness(axis, riesz.axis.periodic, 2);
        share = max(Math.pow(curvature, riesz.order / 2), riesz.longestWave / riesz.symbol(Math.PI));
      }
      rate += f64.EPSILON * Math.hypot(riesz.nu, riesz.eta) * riesz.scale * riesz.symbol(Math.PI) * share;
    }
    return rate;
  }
}
