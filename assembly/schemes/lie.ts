import { Flow, Interval } from "../equation/flow";
import { Field } from "../fields/field";
import { Scheme } from "./scheme";

/** Lie-Trotter splitting (Trotter 1959, doi:10.1090/S0002-9939-1959-0108732-6): one flow, then the other. First order. */
export class Lie extends Scheme {
  constructor(
    private readonly first: Flow,
    private readonly second: Flow,
  ) {
    super();
  }

  step(u: Field, time: f64, tau: f64, _stiffness: f64): Field | null {
    const between = this.follow(this.first, u, new Interval(time, 0, tau));
    return between == null ? null : this.follow(this.second, between, new Interval(time + tau, tau, 0));
  }

  prepare(u: Field, tau: f64): void {
    this.first.prepare(u, tau);
    this.second.prepare(u, tau);
  }
}
