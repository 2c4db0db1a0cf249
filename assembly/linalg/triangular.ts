// Small triangular matrices. Of a lower one, only the diagonal and what is below it are read.
import { scale } from "./blas";
import { axpy } from "./kernels/vector";
import { Matrix } from "./matrix";

/** b ← l⁻¹ b, for a lower triangle with a real diagonal. Returns b. */
export function solveLower(l: Matrix, b: Matrix): Matrix {
  if (!ASC_NO_ASSERT) assert(l.hasShape(b.rows, b.rows));
  for (let j = 0; j < b.cols; j++) {
    for (let k = 0; k < b.rows; k++) {
      const re = b.re(k, j) / l.re(k, k);
      const im = b.im(k, j) / l.re(k, k);
      b.set(k, j, re, im);
      if (re != 0 || im != 0) axpy(b.at(k + 1, j), b.imag, -re, -im, l.at(k + 1, k), l.imag, b.rows - k - 1);
    }
  }
  return b;
}

/** b ← u⁻¹ b, for an upper triangle with any diagonal. Only that triangle is read. Returns b. */
export function solveUpper(u: Matrix, b: Matrix): Matrix {
  if (!ASC_NO_ASSERT) assert(u.hasShape(b.rows, b.rows));
  for (let j = 0; j < b.cols; j++) {
    for (let k = b.rows - 1; k >= 0; k--) {
      scale(b.block(k, j, 1, 1), u.re(k, k) / u.abs2(k, k), -u.im(k, k) / u.abs2(k, k));
      axpy(b.at(0, j), b.imag, -b.re(k, j), -b.im(k, j), u.at(0, k), u.imag, k);
    }
  }
  return b;
}

export function lowerInverse(l: Matrix): Matrix {
  return solveLower(l, Matrix.identity(l.rows, l.rows));
}

/**
 * Turns a positive definite g into the lower triangle c with g = c cᴴ, and returns it (Golub and Van Loan, "Matrix
 * Computations", 4th edition, §4.2).
 */
export function cholesky(g: Matrix): Matrix {
  if (!ASC_NO_ASSERT) assert(g.rows == g.cols);
  for (let j = 0; j < g.cols; j++) {
    // Where rounding takes the whole pivot, c is still invertible.
    const least = f64.EPSILON * g.re(j, j);
    for (let k = 0; k < j; k++) {
      axpy(g.at(j, j), g.imag, -g.re(j, k), g.im(j, k), g.at(j, k), g.imag, g.rows - j);
      g.set(k, j, 0, 0);
    }
    g.set(j, j, max(g.re(j, j), least), 0);
    scale(g.block(j, j, g.rows - j, 1), 1 / Math.sqrt(g.re(j, j)));
  }
  return g;
}
