import { Field } from "../../fields/field";
import { eigenbasisOf } from "./eigenbasis";
import { ChangeOfBasis, Modes } from "./modes";
import { LinearPart } from "./linear-part";

/**
 * Solves the linear systems of an implicit step on a full grid with one or two axes, in the eigenvectors of each axis: fast
 * diagonalization (Lynch, Rice and Thomas 1964, doi:10.1007/BF01386067).
 */
@final
export class Resolvent {
  private readonly bases: StaticArray<Modes>;

  constructor(private readonly linear: LinearPart) {
    assert(linear.terms.length <= 2);
    const bases = new StaticArray<Modes>(linear.terms.length);
    for (let axis = 0; axis < bases.length; axis++) {
      bases[axis] = linear.twinOf(axis) < axis ? bases[0] : eigenbasisOf(linear.terms[axis]);
    }
    this.bases = bases;
  }

  /** u ← (lead − τ𝒜)⁻¹ u */
  solve(lead: f64, tau: f64, u: Field): void {
    for (let axis = 0; axis < u.axes; axis++) u.core.transform(axis, new ChangeOfBasis(this.bases[axis], false));
    const x = this.linear.terms[0];
    const values = u.core.entries;
    for (let j = 0; j < values.cols; j++) {
      const alongY = u.axes == 2 ? this.linear.terms[1].scale * this.bases[1].values[j] : 0;
      for (let i = 0; i < values.rows; i++) {
        const decay = tau * (x.scale * this.bases[0].values[i] + alongY);
        const re = lead + x.nu * decay;
        const im = x.eta * decay;
        const factor = 1 / (re * re + im * im);
        values.set(
          i,
          j,
          factor * (values.re(i, j) * re + values.im(i, j) * im),
          factor * (values.im(i, j) * re - values.re(i, j) * im),
        );
      }
    }
    for (let axis = 0; axis < u.axes; axis++) u.core.transform(axis, new ChangeOfBasis(this.bases[axis], true));
  }
}
