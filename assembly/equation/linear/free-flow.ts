import { Compression } from "../../fields/compression";
import { Field } from "../../fields/field";
import { dropImaginaryPart } from "../../linalg/blas";
import { LinearPart } from "./linear-part";

/** exp(τ𝒜), with no source. In each call, the number of `uses` that this τ will have only guides the costs. */
export abstract class FreeFlow {
  constructor(protected readonly linear: LinearPart) {}

  /** The result may be u itself, overwritten. Its bases need not be orthonormal, but they lengthen no vector. */
  apply(u: Field, tau: f64, uses: f64, compression: Compression): Field {
    const wasReal = this.staysReal(u);
    const result = this.propagate(u, tau, uses, compression);
    if (wasReal && !result.factored) dropImaginaryPart(result.core.entries);
    for (let axis = 0; wasReal && axis < result.bases.length; axis++) dropImaginaryPart(result.bases[axis]);
    return result;
  }

  protected abstract propagate(u: Field, tau: f64, uses: f64, compression: Compression): Field;

  /** The results for several fields, in new storage and with orthonormal bases. */
  applyToEach(fields: StaticArray<Field>, tau: f64, uses: f64, compression: Compression): StaticArray<Field> {
    const results = new StaticArray<Field>(fields.length);
    for (let k = 0; k < fields.length; k++)
      results[k] = this.apply(fields[k].copy(), tau, uses, compression).orthonormalize();
    return results;
  }

  /** Builds now what steps of this length will need. */
  prepare(_u: Field, _tau: f64, _uses: f64): void {}

  private staysReal(u: Field): bool {
    return this.linear.hasRealSolution || (this.linear.keepsReal && u.isReal);
  }
}
