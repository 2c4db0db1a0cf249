import { Ring } from "../../linalg/convolution";
import { fastLength } from "../../linalg/fft";
import { Matrix } from "../../linalg/matrix";
import { Operator } from "../../linalg/operator";
import { Arena, currentArena, mark, release } from "../../runtime/arena";
import { Riesz } from "./riesz";
import { cheapestPlan, expectedRank, TAYLOR_NORM } from "./costs";
import { DensePropagator, eigenbasisOf, ModalPropagator } from "./eigenbasis";
import { Modes } from "./modes";
import { RingOperators } from "./exact";
import { FINEST_ACCURACY, StructuredPropagator } from "./structured";
import { TaylorAction } from "./taylor";

const CACHE_BYTES: f64 = 1.2e8;

/** How many different τ a solve will ask for. */
export const enum StepLengths {
  One,
  Many,
  /** Many, and several of them in each step. */
  ManyAtOnce,
}

class Power extends Operator {
  constructor(
    private readonly base: Operator,
    private readonly exponent: f64,
  ) {
    super();
  }

  apply(x: Matrix): void {
    for (let k: f64 = 0; k < this.exponent; k++) this.base.apply(x);
  }
}

class Slot {
  readonly arena: Arena = Arena.child();
  operator: Operator | null = null;
  tau: f64 = 0;
  dense: bool = false;
  lastUse: i64 = 0;
}

/**
 * exp(τA) of one axis, for any τ > 0. What it returns depends on its arguments alone; the cache only saves time, as a
 * propagator is built from the one for τ/2.
 */
@final
export class Propagators {
  private readonly home: Arena = Arena.child();
  /** The first where the flow is one convolution, and otherwise the second, for the structured form. */
  private readonly exact: RingOperators | null;
  private readonly ring: Ring | null;
  private readonly slots: StaticArray<Slot>;
  private eigenbasis: Modes | null = null;
  private clock: i64 = 0;

  constructor(
    readonly riesz: Riesz,
    private readonly lengths: StepLengths,
  ) {
    this.exact = riesz.ringSize > 0 ? new RingOperators(riesz) : null;
    this.ring = riesz.ringSize > 0 ? null : new Ring(fastLength(riesz.axis.intervals));
    const affordable = <i32>min(CACHE_BYTES / (1000.0 * riesz.size), 24);
    const slots = new StaticArray<Slot>(lengths == StepLengths.One ? 2 : max(affordable, 3));
    for (let i = 0; i < slots.length; i++) slots[i] = new Slot();
    this.slots = slots;
  }

  /** The propagator in the form that suits this many `fibres` in all. Valid until a call with another τ. */
  get(tau: f64, fibres: f64): Operator {
    const plan = cheapestPlan(this.riesz, tau, fibres);
    const operator = this.cached(tau / plan.repeats, plan.dense);
    return plan.repeats == 1 ? operator : new Power(operator, plan.repeats);
  }

  cached(tau: f64, dense: bool): Operator {
    for (let i = 0; i < this.slots.length; i++) {
      const slot = this.slots[i];
      if (slot.operator == null || slot.tau != tau || slot.dense != dense) continue;
      slot.lastUse = ++this.clock;
      return slot.operator!;
    }
    return dense || this.riesz.ringSize > 0 ? this.buildDirectly(tau, dense) : this.buildStructured(tau);
  }

  private buildDirectly(tau: f64, dense: bool): Operator {
    const outer = this.home.enter();
    const collocation = this.riesz.collocation;
    if (dense && collocation == null && this.eigenbasis == null) this.eigenbasis = eigenbasisOf(this.riesz);
    const slot = this.vacate(tau, dense);
    slot.arena.enter();
    if (collocation != null) slot.operator = new ModalPropagator(this.riesz, collocation, tau);
    else if (dense) slot.operator = new DensePropagator(this.riesz, this.eigenbasis!, tau);
    else slot.operator = this.exact!.of(this.riesz.ringExponential(tau, this.riesz.ringSize));
    slot.arena.trim();
    outer.enter();
    return slot.operator!;
  }

  private buildStructured(tau: f64): Operator {
    const riesz = this.riesz;
    const top = mark();
    let exact: Operator;
    let rank = <i32>expectedRank(riesz, tau);
    if (tau * riesz.norm <= TAYLOR_NORM) exact = new TaylorAction(riesz, tau);
    else {
      const half = this.cached(tau / 2, false) as StructuredPropagator;
      exact = new Power(half, 2);
      rank += half.rank - <i32>expectedRank(riesz, tau / 2);
    }
    const slot = this.vacate(tau, false);
    slot.operator = StructuredPropagator.fit(
      slot.arena,
      riesz,
      this.ring!,
      tau,
      exact,
      rank,
      max(FINEST_ACCURACY, (tau * riesz.norm * f64.EPSILON) / 4),
    );
    release(top);
    currentArena().trim();
    return slot.operator!;
  }

  /** Empties the slot that has been idle longest. */
  private vacate(tau: f64, dense: bool): Slot {
    // Dense propagators of a large axis are too big to keep many of.
    const size = <f64>this.riesz.size;
    const fewest = this.lengths == StepLengths.ManyAtOnce ? <i32>max((2 * CACHE_BYTES) / (8 * size * size), 2) : 2;
    const count =
      dense && size > 512 && this.riesz.collocation == null ? min(fewest, this.slots.length) : this.slots.length;
    let slot = this.slots[0];
    for (let i = 1; i < count; i++) if (this.slots[i].lastUse < slot.lastUse) slot = this.slots[i];
    slot.arena.reset();
    slot.arena.trim();
    slot.operator = null;
    slot.tau = tau;
    slot.dense = dense;
    slot.lastUse = ++this.clock;
    return slot;
  }
}
