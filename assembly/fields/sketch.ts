import { Matrix } from "../linalg/matrix";
import { product } from "../linalg/products";
import { Random } from "../linalg/random";
import { Field } from "./field";

/** Room for a sketch with `count` projections along each of `axes`. */
export function emptySketch(axes: i32, count: i32): Matrix {
  return Matrix.zeros(count, count ** (axes - 1));
}

/**
 * Random projections of u, `count` along each axis, which are the same at every call. They are linear in u, so a sum of
 * sketches shows the size of a sum of fields, with no common bases and no cut.
 */
export function sketch(u: Field, count: i32): Matrix {
  const random = new Random(7);
  let core = u.core;
  for (let axis = 0; axis < u.axes; axis++) {
    const projections = random.realMatrix(count, u.size(axis));
    core = core.times(axis, u.factored ? product(projections, u.bases[axis]) : projections);
  }
  return core.entries;
}

/** The norm of a sketch over that of its field, in the root mean square. Each entry of a projection has the variance 1/3. */
export function sketchGain(axes: i32, count: i32): f64 {
  return Math.pow(count / 3.0, axes / 2.0);
}
