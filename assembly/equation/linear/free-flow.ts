import { Compression } from "../../fields/compression";
import { Field } from "../../fields/field";
import { LinearPart } from "./linear-part";

/** exp(τ𝒜), with no source. In each call, the number of `uses` that this τ will have only guides the costs. */
export abstract class FreeFlow {
  constructor(protected readonly linear: LinearPart) {}

  /**
   * The result may be u itself, overwritten. Its bases need not be orthonormal, but they lengthen no vector. It is exactly real
   * if `staysReal`.
   */
  abstract apply(u: Field, tau: f64, uses: f64, compression: Compression): Field;

  /** The results for several fields, in new storage and with orthonormal bases. */
  applyToEach(fields: StaticArray<Field>, tau: f64, uses: f64, compression: Compression): StaticArray<Field> {
    const results = new StaticArray<Field>(fields.length);
    for (let k = 0; k < fields.length; k++)
      results[k] = this.apply(fields[k].copy(), tau, uses, compression).orthonormalize();
    return results;
  }

  /** Builds now what steps of this length will need. */
  prepare(_u: Field, _tau: f64, _uses: f64): void {}

  protected staysReal(u: Field): bool {
    return this.linear.hasRealSolution || (this.linear.keepsReal && u.isReal);
  }
}
