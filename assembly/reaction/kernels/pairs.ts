// The r² real coordinates of the Hermitian matrix k kᴴ, for each row k of a block: |k_a|² at a r + a and, for a < b, the
// real part of k_a conj(k_b) at a r + b and its imaginary part at b r + a.
import { mulAdd, productDifference, productSum } from "../../linalg/kernels/vector";
import { Matrix, RealMatrix } from "../../linalg/matrix";

/** pairs (m × r²) from k (m × r). m must be even. */
export function pairProducts(pairs: RealMatrix, k: Matrix): void {
  const r = k.cols;
  const imag = k.imag;
  const step = k.step;
  const across = pairs.step;
  const down = <usize>r * across;
  for (let i = 0; i < k.rows; i += 2) {
    let diagonal = pairs.at(i, 0);
    for (let a = k.at(i, 0), end = k.at(i, r); a < end; a += step, diagonal += across + down) {
      const ar = v128.load(a);
      const ai = v128.load(a + imag);
      v128.store(diagonal, productSum(ar, ar, ai, ai));
      for (
        let b = a + step, re = diagonal + across, im = diagonal + down;
        b < end;
        b += step, re += across, im += down
      ) {
        const br = v128.load(b);
        const bi = v128.load(b + imag);
        v128.store(re, productSum(ar, br, ai, bi));
        v128.store(im, productDifference(ai, br, ar, bi));
      }
    }
  }
}

/** For each row, out = γk − (κ + iξ) k H, where `pairs` holds the Hermitian H. The row count must be even. */
export function contractPairs(out: Matrix, k: Matrix, pairs: RealMatrix, gamma: f64, kappa: f64, xi: f64): void {
  const r = k.cols;
  const imag = k.imag;
  const step = k.step;
  const across = pairs.step;
  const down = <usize>r * across;
  const g = f64x2.splat(gamma);
  const cr = f64x2.splat(-kappa);
  const ci = f64x2.splat(-xi);
  for (let c = 0; c < r; c++) {
    for (let i = 0; i < k.rows; i += 2) {
      const own = k.at(i, c);
      const diagonal = v128.load(pairs.at(i, c * r + c));
      let re = f64x2.mul(diagonal, v128.load(own));
      let im = f64x2.mul(diagonal, v128.load(own + imag));
      let inColumn = pairs.at(i, c);
      let inRow = pairs.at(i, c * r);
      let d = k.at(i, 0);
      for (; d < own; d += step, inColumn += down, inRow += across) {
        const kr = v128.load(d);
        const ki = v128.load(d + imag);
        const hr = v128.load(inColumn);
        const hi = v128.load(inRow);
        re = f64x2.add(re, productDifference(kr, hr, ki, hi));
        im = f64x2.add(im, productSum(kr, hi, ki, hr));
      }
      for (const end = k.at(i, r - 1); d < end;) {
        const kr = v128.load((d += step));
        const ki = v128.load(d + imag);
        const hr = v128.load((inRow += across));
        const hi = v128.load((inColumn += down));
        re = f64x2.add(re, productSum(kr, hr, ki, hi));
        im = f64x2.add(im, productDifference(ki, hr, kr, hi));
      }
      v128.store(out.at(i, c), mulAdd(productDifference(cr, re, ci, im), g, v128.load(own)));
      v128.store(out.at(i, c) + out.imag, mulAdd(productSum(cr, im, ci, re), g, v128.load(own + imag)));
    }
  }
}
