// The cubic reaction and its projections through the whole grid, in scalar loops.
import { flipped, plus, scaled, times } from "../../../__tests__/naive";
import { Matrix } from "../../../linalg/matrix";
import { CubicReaction } from "../cubic";

/** G(u), entry by entry. */
export function rate(g: CubicReaction, u: Matrix): Matrix {
  const result = Matrix.create(u.rows, u.cols);
  for (let j = 0; j < u.cols; j++) {
    for (let i = 0; i < u.rows; i++) {
      const re = g.gamma - g.kappa * u.abs2(i, j);
      const im = -g.xi * u.abs2(i, j);
      result.set(i, j, re * u.re(i, j) - im * u.im(i, j), re * u.im(i, j) + im * u.re(i, j));
    }
  }
  return result;
}

/** Xᴴ G(X S Yᵀ) conj(Y). A basis that is null is left out. */
export function projectedRate(g: CubicReaction, s: Matrix, x: Matrix | null, y: Matrix | null): Matrix {
  if (x != null) return times(flipped(x, true), projectedRate(g, times(x, s), null, y));
  return y == null ? rate(g, s) : times(rate(g, times(s, flipped(y))), flipped(flipped(y), true));
}

/** RK4 with that rate. */
export function rungeKutta(
  g: CubicReaction,
  s: Matrix,
  tau: f64,
  steps: i32,
  x: Matrix | null = null,
  y: Matrix | null = null,
): Matrix {
  const h = tau / steps;
  for (let step = 0; step < steps; step++) {
    const a = projectedRate(g, s, x, y);
    const b = projectedRate(g, plus(s, scaled(a, h / 2)), x, y);
    const c = projectedRate(g, plus(s, scaled(b, h / 2)), x, y);
    const d = projectedRate(g, plus(s, scaled(c, h)), x, y);
    s = plus(s, scaled(plus(plus(a, d), scaled(plus(b, c), 2)), h / 6));
  }
  return s;
}
