import { Compression } from "../../fields/compression";
import { Field } from "../../fields/field";
import { sharingBases } from "../../fields/span";
import { Matrix } from "../../linalg/matrix";
import { onLines, Operator } from "../../linalg/operator";
import { qr } from "../../linalg/qr";
import { pointCount } from "../../linalg/tensor";
import { mark, release } from "../../runtime/arena";
import { FreeFlow } from "./free-flow";
import { LinearPart } from "./linear-part";
import { Propagators, StepLengths } from "./propagators";

/** For a sum of operators along the axes: one axis after another. A factored field keeps its rank: X ← exp(τA_x) X, and so on. */
export class AlongAxes extends FreeFlow {
  private readonly propagators: StaticArray<Propagators>;

  /** The typical `rank` and the step `lengths` only guide the costs. */
  constructor(
    linear: LinearPart,
    private readonly rank: i32,
    lengths: StepLengths,
  ) {
    super(linear);
    const propagators = new StaticArray<Propagators>(linear.terms.length);
    for (let axis = 0; axis < propagators.length; axis++) {
      const twin = linear.twinOf(axis);
      propagators[axis] = twin < axis ? propagators[twin] : new Propagators(linear.terms[axis], lengths);
    }
    this.propagators = propagators;
  }

  private propagator(u: Field, axis: i32, tau: f64, uses: f64): Operator {
    return this.propagators[axis].get(tau, uses * (u.factored ? this.rank : pointCount(u.core.shape) / u.size(axis)));
  }

  prepare(u: Field, tau: f64, uses: f64): void {
    const top = mark();
    for (let axis = 0; axis < u.axes; axis++) this.propagator(u, axis, tau, uses);
    release(top);
  }

  apply(u: Field, tau: f64, uses: f64, _compression: Compression): Field {
    const isReal = this.staysReal(u);
    const operators = new StaticArray<Operator>(u.axes);
    for (let axis = 0; axis < u.axes; axis++) {
      operators[axis] = onLines(this.propagator(u, axis, tau, uses), isReal);
    }
    u.transformAll(operators);
    return u;
  }

  /** Fields that share their bases need one flow for all, and still share them afterwards. */
  applyToEach(fields: StaticArray<Field>, tau: f64, uses: f64, compression: Compression): StaticArray<Field> {
    let isShared = true;
    for (let k = 0; k < fields.length; k++) isShared = isShared && fields[k].factored;
    if (!isShared || sharingBases(fields, 0) < fields.length) return super.applyToEach(fields, tau, uses, compression);
    const moved = this.apply(fields[0].copy(), tau, uses, compression);
    const results = new StaticArray<Field>(fields.length);
    for (let k = 0; k < fields.length; k++) results[k] = new Field(fields[k].core, new StaticArray<Matrix>(moved.axes));
    for (let axis = 0; axis < moved.axes; axis++) {
      const factors = qr(moved.bases[axis]);
      for (let k = 0; k < fields.length; k++) {
        results[k].bases[axis] = factors.q;
        results[k].core = results[k].core.times(axis, factors.r);
      }
    }
    return results;
  }
}
