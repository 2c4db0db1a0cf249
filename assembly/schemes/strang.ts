import { Flow, Interval } from "../equation/flow";
import { Field } from "../fields/field";
import { Archive } from "../runtime/archive";
import { Scheme } from "./scheme";

/**
 * Strang splitting (Strang 1968, doi:10.1137/0705041): half a step of the outer flow, a step of the inner one, and half a
 * step of the outer one. Second order; and it is symmetric, so its error has only even powers of τ.
 *
 * The last half step waits, and is done in one with the first half of the next step, or by `finish`.
 */
export class Strang extends Scheme {
  private pending: f64 = 0;

  constructor(
    private readonly outer: Flow,
    private readonly inner: Flow,
  ) {
    super();
  }

  step(u: Field, time: f64, tau: f64, _stiffness: f64): Field | null {
    const half = tau / 2;
    const between = this.follow(this.outer, u, new Interval(time, this.pending, half));
    if (between == null) return null;
    const next = this.follow(this.inner, between, new Interval(time + half, half, half));
    if (next != null) this.pending = half;
    return next;
  }

  get pendingHalfStep(): f64 {
    return this.pending;
  }

  finish(u: Field, time: f64): Field | null {
    if (this.pending == 0) return u;
    const finished = this.follow(this.outer, u, new Interval(time, this.pending, 0));
    if (finished != null) this.pending = 0;
    return finished;
  }

  /** Forgets the pending half step, for a start from another state. */
  reset(): void {
    this.pending = 0;
  }

  prepare(u: Field, tau: f64): void {
    this.outer.prepare(u, tau / 2);
    this.inner.prepare(u, tau);
  }

  transfer(archive: Archive, _stepsTaken: f64): void {
    this.pending = archive.number(this.pending);
    if (!(this.pending >= 0)) archive.damaged = true;
  }
}
