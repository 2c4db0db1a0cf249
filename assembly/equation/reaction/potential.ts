import { Field } from "../../fields/field";
import { peakOfValues } from "../../fields/peak";
import { joinLandmarks, Landmarks } from "../../fields/pivots";
import { Store } from "../../fields/store";
import { exponentiate, turn } from "../../formula/entrywise";
import { assign, copy, isReal, multiplyEntries, scale } from "../../linalg/blas";
import { Matrix } from "../../linalg/matrix";
import { Tensor } from "../../linalg/tensor";
import { Status } from "../../runtime/status";
import { Arguments } from "../terms/arguments";
import { Extremes } from "../terms/extremes";
import { Features } from "../terms/features";
import { hasMovingJumps } from "../terms/structure";
import { PLACE, TIME } from "../terms/symbols";
import { Term } from "../terms/term";
import { CubicReaction } from "./cubic";
import { LARGEST_ABS2, Reaction } from "./reaction";

/** The most factors of e that a gain may give in one flow, which leaves room for LARGEST_ABS2. */
const MOST_GAIN: f64 = 100;

/** A flow with a potential is a product with `first`, the flow of a reaction, and a product with `last`. */
class Factors {
  constructor(
    readonly first: Matrix | null,
    readonly reaction: Reaction,
    readonly last: Matrix,
  ) {}
}

/** exp(−iVτ), from V and in its place. */
function turned(potential: Matrix, tau: f64): Matrix {
  scale(potential, 0, -tau);
  exponentiate(potential);
  return potential;
}

/**
 * Another reaction, and −iV(x, t) u. The flow of V is exact, so a steep trap does not limit the step.
 *
 * - A real V commutes with a reaction of the form g(|u|) u.
 * - With the cubic term, the imaginary part of V is a γ that varies from point to point, and the closed form still holds.
 * - Otherwise V acts on either side of the other reaction, which keeps the step symmetric.
 */
export class WithPotential extends Reaction {
  private readonly features: Features;
  private readonly withoutGamma: CubicReaction | null;
  /** The factors on the full grid for the latest times, if V does not depend on time. */
  private readonly keptFirst: Store = new Store();
  private readonly keptLast: Store = new Store();
  private keptReaction: Reaction | null = null;
  private hasKeptFirst: bool = false;
  private keptBefore: f64 = 0;
  private keptAfter: f64 = 0;

  constructor(
    private readonly inner: Reaction,
    private readonly potential: Term,
    private readonly extremes: Extremes,
  ) {
    super(inner.gamma);
    this.features = new Features(potential);
    this.withoutGamma = inner instanceof CubicReaction ? (inner as CubicReaction).withoutGamma() : null;
  }

  flow(at: Arguments, before: f64, after: f64): Status {
    const isKept = !this.potential.formula.reads(TIME) && at.along == 0 && at.points.isWhole;
    let factors = isKept ? this.kept(before, after) : null;
    if (factors == null) {
      const potential = this.potential.sample(new Arguments(at.points, at.along, at.t));
      if (potential == null) return Status.NotFinite;
      factors = this.factorsOf(potential, before, after);
      if (factors == null) return Status.Unstable;
      if (isKept) this.keep(factors, before, after);
    }

    const first = factors.first;
    const u = first == null ? at.u! : copy(at.u!);
    if (first != null) multiplyEntries(u, first);
    let status = factors.reaction.obstacle(peakOfValues(u), before + after);
    if (status == Status.Ok) status = factors.reaction.flow(at.withValues(u), before, after);
    if (status != Status.Ok) return status;
    multiplyEntries(u, factors.last);
    if (first == null) return Status.Ok;
    if (!(peakOfValues(u) < LARGEST_ABS2)) return Status.BlowUp;
    assign(at.u!, u);
    return Status.Ok;
  }

  /** Overwrites the values of V. Null if its gain is too large for so long a step. */
  private factorsOf(potential: Matrix, before: f64, after: f64): Factors | null {
    const tau = before + after;
    if (isReal(potential) && this.inner.commutesWithPhase) {
      turn(potential, -tau);
      return new Factors(null, this.inner, potential);
    }
    const gamma = this.withoutGamma == null ? 0 : this.gamma;
    for (let j = 0; j < potential.cols; j++) {
      for (let i = 0; i < potential.rows; i++) {
        if ((potential.im(i, j) + gamma) * tau > MOST_GAIN) return null;
        potential.set(i, j, potential.re(i, j), potential.im(i, j) + gamma);
      }
    }
    if (this.withoutGamma == null)
      return new Factors(turned(copy(potential), before), this.inner, turned(potential, after));

    // The closed form with the gain g depends on |u|² (exp(2gτ) − 1) / 2g, and that without gain on |u|² τ.
    const first = copy(potential);
    const last = turned(potential, tau);
    for (let j = 0; j < last.cols; j++) {
      for (let i = 0; i < last.rows; i++) {
        const root = Math.sqrt(meanGrowth(2 * tau * first.im(i, j), last.abs2(i, j)));
        first.set(i, j, root, 0);
        last.set(i, j, last.re(i, j) / root, last.im(i, j) / root);
      }
    }
    return new Factors(first, this.withoutGamma!, last);
  }

  private kept(before: f64, after: f64): Factors | null {
    if (this.keptReaction == null || before != this.keptBefore || after != this.keptAfter) return null;
    const last = this.keptLast.field.core.entries;
    if (!this.hasKeptFirst) return new Factors(null, this.keptReaction!, last);
    return new Factors(this.keptFirst.field.core.entries, this.keptReaction!, last);
  }

  private keep(factors: Factors, before: f64, after: f64): void {
    this.hasKeptFirst = factors.first != null;
    if (this.hasKeptFirst) this.keptFirst.put(Field.onGrid(Tensor.of(factors.first!)));
    this.keptLast.put(Field.onGrid(Tensor.of(factors.last)));
    this.keptReaction = factors.reaction;
    this.keptBefore = before;
    this.keptAfter = after;
  }

  get flops(): f64 {
    return this.inner.flops + (this.potential.formula.reads(TIME) ? super.flops : 0);
  }

  get hasMovingJumps(): bool {
    return this.inner.hasMovingJumps || hasMovingJumps(this.potential.formula);
  }

  isFiniteAt(u: Field, t: f64): bool {
    return this.inner.isFiniteAt(u, t);
  }

  landmarks(t: f64): Landmarks | null {
    return joinLandmarks(this.features.at(t), this.inner.landmarks(t));
  }

  /** A loss may avert a blow-up, so it is left to the flow to find one. */
  obstacle(peak: f64, _tau: f64): Status {
    return peak < LARGEST_ABS2 ? Status.Ok : Status.BlowUp;
  }

  lifetime(peak: f64): f64 {
    const lifetime = this.inner.lifetime(peak);
    return lifetime * this.localLoss > 0.01 ? Infinity : lifetime;
  }

  stiffness(peak: f64): f64 {
    return this.inner.stiffness(peak);
  }

  /** A gain that depends on time may be larger than at the times that were tried. */
  growthRate(peak: f64): f64 {
    const gain = this.extremes.largestImaginary;
    return gain > 0 && this.potential.formula.reads(TIME) ? Infinity : this.inner.growthRate(peak) + gain;
  }

  get linearRate(): f64 {
    return this.inner.linearRate + this.extremes.largestImaginary;
  }

  get localLoss(): f64 {
    return -this.extremes.leastImaginary;
  }

  get localFrequency(): f64 {
    return this.extremes.largestRealModulus;
  }

  get keepsReal(): bool {
    return this.inner.keepsReal && this.extremes.largestRealModulus == 0;
  }

  get couplesWaves(): bool {
    return this.inner.couplesWaves || this.potential.formula.reads(PLACE);
  }

  get commutesWithPhase(): bool {
    return this.inner.commutesWithPhase;
  }
}

/** (exp(z) − 1) / z, given z and exp(z). */
function meanGrowth(z: f64, exponential: f64): f64 {
  if (abs(z) > 0.25) return (exponential - 1) / z;
  let sum: f64 = 1;
  for (let k = abs(z) < 1e-4 ? 4 : 13; k > 1; k--) sum = 1 + (z * sum) / k;
  return sum;
}
