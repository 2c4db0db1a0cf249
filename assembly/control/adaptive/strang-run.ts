import { SampledReaction } from "../../equation/reaction-flows";
import { Field } from "../../fields/field";
import { Store } from "../../fields/store";
import { truncate } from "../../fields/truncation";
import { flushToZero } from "../../fields/underflow";
import { scale } from "../../linalg/blas";
import { Archive } from "../../runtime/archive";
import { Status } from "../../runtime/status";
import { Strang } from "../../schemes/strang";
import { LARGEST_ROUNDING_LOSS, Losses } from "./losses";
import { addNoise, NoisyFlow } from "./noisy-flow";
import { NormHistory } from "./norm-history";
import { Setup } from "./setup";

/** How much a run may lose. All three are relative errors. */
@final
export class Accuracy {
  constructor(
    /** What its cuts may cause over the whole solve. */
    readonly allowance: f64,
    /** No cut is finer than this. */
    readonly finestCut: f64,
    /** Noise that it adds in each step, on purpose. Such a run also perturbs its start by the size of its error. */
    readonly noise: f64 = 0,
  ) {}
}

/**
 * Strang steps in which the rank follows the solution, and the full grid takes over when it is cheaper. The run keeps
 * account of what truncation and rounding lose.
 *
 * A loss at time t can grow by exp(Λ(T − t)), where Λ is the reaction's growth rate, so each cut is that much finer.
 * This is what keeps a faint bump that will matter later.
 */
@final
export class StrangRun {
  readonly losses: Losses = new Losses();
  readonly norms: NormHistory = new NormHistory();
  readonly strang: Strang;
  time: f64 = 0;
  steps: f64 = 0;
  /** The part of `time` that was skipped in a steady state. */
  skippedTime: f64 = 0;
  /** The largest |u|² before the latest reaction. */
  peak: f64 = 0;
  finestCut: f64 = 0;
  private allowance: f64 = 0;
  /** The Frobenius norm in the latest step, and how long that step was to last. */
  private size: f64 = 0;
  private attempted: f64 = 0;
  private readonly store: Store = new Store();
  private readonly reaction: SampledReaction;
  private readonly linear: NoisyFlow;

  constructor(private readonly setup: Setup) {
    const reaction = new SampledReaction(setup.problem.equation, setup.compression);
    const linear = new NoisyFlow(setup);
    this.reaction = reaction;
    this.linear = linear;
    this.strang = new Strang(reaction, linear);
  }

  /** It is the solution at `time`, in orthonormal bases, only after `finish`. */
  get field(): Field {
    return this.store.field;
  }

  /** Starts at `time` from u, whose error has the Frobenius norm `loss`. */
  restart(u: Field, loss: f64, time: f64, accuracy: Accuracy): void {
    this.time = time;
    this.steps = this.skippedTime = 0;
    this.allowance = accuracy.allowance;
    this.finestCut = accuracy.finestCut;
    this.linear.noise = accuracy.noise;
    this.peak = this.setup.problem.equation.peakOf(u);
    const size = u.norm();
    this.norms.restart(size);
    this.strang.reset();
    this.losses.clear();
    this.store.put(u);
    if (loss > LARGEST_ROUNDING_LOSS * size) return this.losses.addCut(loss);
    this.losses.addFinestCut(loss, size);
    if (accuracy.noise > 0 && loss > 0) addNoise(this.field, loss / size, this.setup.problem.equation.isReal(u));
  }

  /** Turns a full grid into factors, if a cut like that of a short step is enough for it. */
  compress(): void {
    if (this.field.factored || this.setup.rankLimit == 0) return;
    const size = this.field.norm();
    const tolerance = this.cutFor(this.setup.problem.end / 1000);
    const cut = truncate(this.field, tolerance / 8, this.setup.rankLimit, 3);
    if (cut.loss > tolerance * size) return;
    if (tolerance == this.finestCut) this.losses.addFinestCut(cut.loss, size);
    else this.losses.addCut(cut.loss);
    this.store.put(cut.field);
  }

  /** Returns false if the equation cannot be followed; `obstacle` then says why. */
  step(tau: f64): bool {
    const hasSource = this.setup.problem.equation.source != null;
    const reacting = this.strang.pendingHalfStep + tau / 2;
    this.prepareCut(tau);
    // A source can fail when the reaction has overwritten the state already.
    const next = this.strang.step(hasSource ? this.field.copy() : this.field, this.time, tau, 0);
    this.peak = this.reaction.peak;
    this.attempted = reacting;
    if (next == null) return false;
    this.size = hasSource ? next.norm() : this.reaction.size;
    this.keep(next, reacting);
    this.losses.addRounding(this.size);
    this.losses.amplify(-this.setup.problem.equation.linear.leastDamping * tau);
    this.norms.add(this.size, tau);
    this.time += tau;
    this.steps++;
    return true;
  }

  /** Does the pending half step. Returns false as `step` does. */
  finish(): bool {
    const reacting = this.strang.pendingHalfStep;
    if (reacting == 0) return true;
    this.prepareCut(reacting);
    const finished = this.strang.finish(this.field, this.time);
    this.peak = this.reaction.peak;
    if (finished == null) return false;
    this.size = this.reaction.size;
    this.keep(finished.orthonormalize(), reacting);
    return true;
  }

  /** Leaves out a `duration` in which the solution would only turn by an `angle`, to within a relative `error`. */
  skip(duration: f64, angle: f64, error: f64): void {
    const equation = this.setup.problem.equation;
    if (angle != 0) scale(this.field.core.entries, Math.cos(angle), Math.sin(angle));
    this.losses.amplify((equation.reaction.growthRate(this.peak) - equation.linear.leastDamping) * duration);
    this.losses.addFinestCut(error * this.size, this.size);
    this.norms.add(this.size, duration);
    this.time += duration;
    this.skippedTime += duration;
  }

  /** The relative tolerance for a cut that stands for this much `time`. */
  private cutFor(time: f64): f64 {
    const problem = this.setup.problem;
    const growthRate = min(max(problem.equation.reaction.growthRate(this.peak), 0), f64.MAX_VALUE);
    const growth = growthRate * max(problem.end - this.time, 0);
    return max(this.allowance * (time / problem.end) * Math.exp(-growth), this.finestCut);
  }

  private prepareCut(time: f64): void {
    this.setup.compression.begin(this.cutFor(time), <u64>this.steps);
  }

  /** Stores a new state, and accounts for the reaction that led to it, which lasted for `duration`. */
  private keep(u: Field, duration: f64): void {
    const cuts = this.setup.compression;
    this.losses.amplify(this.setup.problem.equation.reaction.growthRate(this.peak) * duration);
    if (cuts.tolerance == this.finestCut && !cuts.truncated) this.losses.addFinestCut(cuts.loss, this.size);
    else this.losses.addCut(cuts.loss);
    flushToZero(u, this.size, this.norms.largest);
    this.store.put(u);
  }

  /** After a step that failed: `BlowUp`, `Unstable` or `NotFinite`. */
  get obstacle(): Status {
    return this.strang.obstacle;
  }

  /** Where the reaction has got to. It is behind `time` while a half step is pending. */
  get reactedTime(): f64 {
    return this.time - this.strang.pendingHalfStep;
  }

  /** How long the reaction alone would stay finite from there. */
  get lifetime(): f64 {
    return this.setup.problem.equation.reaction.lifetime(this.peak);
  }

  /** For a run that has met a blow-up. Where the reaction does not know its lifetime, it is within the latest step. */
  get blowUpTime(): f64 {
    return this.reactedTime + (this.lifetime < Infinity ? this.lifetime : this.attempted);
  }

  /** Gives back the memory of the state. */
  clear(): void {
    this.store.clear();
  }

  transfer(archive: Archive): void {
    this.store.transfer(archive, this.setup.problem.equation.shape);
    this.losses.transfer(archive);
    this.strang.transfer(archive, this.steps);
    this.time = archive.number(this.time);
    this.steps = archive.number(this.steps);
    this.skippedTime = archive.number(this.skippedTime);
    this.peak = archive.number(this.peak);
    this.norms.transfer(archive);
    this.allowance = archive.number(this.allowance);
    this.finestCut = archive.number(this.finestCut);
    this.linear.noise = archive.number(this.linear.noise);
  }
}
