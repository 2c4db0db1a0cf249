// The Riesz derivative between Dirichlet walls, on the series in w P_k of `grid/jacobi.ts`, collocated at Gauss's nodes. In the
// scaled values that a field holds, the inverse of −D is symmetric: it is B Bᵀ, with B = √(wω) P / √λ.
import { Jacobi } from "../../grid/jacobi";
import { symmetricEigen } from "../../linalg/eigen";
import { RealMatrix } from "../../linalg/matrix";
import { multiplyReal } from "../../linalg/products";
import { mark, release } from "../../runtime/arena";
import { Modes } from "./modes";
import { EVEN, ODD } from "./parity";

/** One parity of B, folded. */
function rootOfInverse(jacobi: Jacobi, polynomials: RealMatrix, parity: i32): RealMatrix {
  const half = polynomials.rows;
  const rates = jacobi.rates();
  const weights = new StaticArray<f64>(half);
  for (let i = 0; i < half; i++)
    weights[i] = jacobi.wall(jacobi.nodes.get(i, 0)) * Math.sqrt(2 * jacobi.weights.get(i, 0));
  const root = RealMatrix.create(half, half);
  for (let j = 0; j < half; j++) {
    const k = 2 * j + parity;
    const factor = 1 / Math.sqrt(rates[k]);
    for (let i = 0; i < half; i++) root.set(i, j, factor * weights[i] * polynomials.get(i, k));
  }
  return root;
}

/** They come from the inverse, which keeps the digits of the smallest eigenvalues. Those are the ones that matter. */
export function collocationModes(jacobi: Jacobi): Modes {
  const half = jacobi.size / 2;
  const modes = new Modes(jacobi.size);
  const top = mark();
  const polynomials = jacobi.polynomials(jacobi.nodes.block(0, 0, half, 1), jacobi.size);
  const unit = Math.pow(2.0 / jacobi.size, jacobi.order);
  for (let parity = EVEN; parity <= ODD; parity++) {
    const inner = mark();
    const root = rootOfInverse(jacobi, polynomials, parity);
    const inverse = RealMatrix.create(half, half);
    multiplyReal(inverse, root, root.transposed());
    const values = new StaticArray<f64>(half);
    symmetricEigen(inverse, values, modes.vectors[parity]);
    for (let k = 0; k < half; k++) values[k] = unit / max(values[k], 1e-18);
    modes.complete(parity, values);
    release(inner);
  }
  release(top);
  return modes;
}
