import { Flow, Interval } from "../../equation/flow";
import { Field } from "../../fields/field";
import { addScaled, norm } from "../../linalg/blas";
import { Random } from "../../linalg/random";
import { Setup } from "./setup";

/** Adds white noise of about this relative size. It is the same at each call, as rounding is in a steady state. */
export function addNoise(u: Field, size: f64, real: bool): void {
  const random = new Random(1);
  for (let part = 0; part <= u.bases.length; part++) {
    const values = part < u.bases.length ? u.bases[part] : u.core.entries;
    const stock = real ? random.realMatrix(2 * values.rows, 1) : random.matrix(2 * values.rows, 1);
    const scale = ((real ? 2 : 1) * size * norm(values)) / Math.sqrt(<f64>values.rows * values.cols);
    for (let j = 0; j < values.cols; j++) {
      // Were all columns alike, the noise would often miss the one direction in which errors grow.
      const noise = stock.rowRange(<i32>(random.next() * values.rows), values.rows);
      addScaled(values.columnRange(j, 1), scale * random.signed(), real ? 0 : scale * random.signed(), noise);
    }
  }
}

/** The linear flow of a run. In a perturbed run it first adds noise, which shows what becomes of rounding. */
export class NoisyFlow extends Flow {
  /** The relative size of the noise. */
  noise: f64 = 0;

  constructor(private readonly setup: Setup) {
    super();
  }

  advance(u: Field, over: Interval): Field | null {
    const equation = this.setup.problem.equation;
    // So short a flow would do nothing but spread the rounding of the largest values over the smallest.
    if (!u.factored && over.duration * equation.linear.norm < f64.EPSILON && equation.source == null) return u;
    if (this.noise > 0) addNoise(u, this.noise, equation.isReal(u));
    const result = this.setup.linearFlow.advance(u, over);
    this.obstacle = this.setup.linearFlow.obstacle;
    return result;
  }
}
