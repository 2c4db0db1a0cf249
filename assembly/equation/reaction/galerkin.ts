// The Galerkin projection of the reaction G onto both bases of u = X S Yᵀ: Xᴴ G(X S Yᵀ) conj(Y), which is Xᴴ F_Y(X S) in
// the terms of `projected.ts`. It is the right side of the S step of the projector splitting.
import { addScaled, assign, combine } from "../../linalg/blas";
import { Matrix, RealMatrix } from "../../linalg/matrix";
import { innerProduct, multiplyReal, product } from "../../linalg/products";
import { mark, release } from "../../runtime/arena";
import { FactoredReaction } from "./factored";
import { ProjectedReaction } from "./projected";
import { Rate } from "./rk4";

/** At any rank: forms K = X S, applies F_Y to its rows, and multiplies by Xᴴ. */
class RateFromRows extends Rate {
  constructor(
    private readonly x: Matrix,
    private readonly alongY: ProjectedReaction,
  ) {
    super();
  }

  evaluate(out: Matrix, s: Matrix): void {
    const top = mark();
    const k = product(this.x, s);
    this.alongY.apply(k);
    assign(out, innerProduct(this.x, k));
    release(top);
  }
}

/**
 * |u|² as a bilinear form: the real r² × r² matrix C with |x S yᵀ|² = φ(x) C φ(y)ᵀ for all rows x of X and y of Y.
 * φ(x) lists the real and imaginary parts of the products x_d conj(x_e); see `kernels/pairs.ts`.
 */
function squaredModulusForm(s: Matrix): RealMatrix {
  const r = s.rows;
  const c = RealMatrix.create(r * r, r * r);
  for (let a = 0; a < r; a++) {
    for (let b = a; b < r; b++) {
      const weight: f64 = a == b ? 1 : 2;
      for (let d = 0; d < r; d++) {
        for (let e = d; e < r; e++) {
          // p = S_da conj(S_eb) and q = S_ea conj(S_db).
          const pRe = s.re(d, a) * s.re(e, b) + s.im(d, a) * s.im(e, b);
          const pIm = s.im(d, a) * s.re(e, b) - s.re(d, a) * s.im(e, b);
          const qRe = d == e ? 0 : s.re(e, a) * s.re(d, b) + s.im(e, a) * s.im(d, b);
          const qIm = d == e ? 0 : s.im(e, a) * s.re(d, b) - s.re(e, a) * s.im(d, b);
          // If d = e or a = b, that product has no imaginary part and these positions coincide. The real part comes last.
          c.set(e * r + d, b * r + a, weight * (qRe - pRe));
          c.set(d * r + e, b * r + a, -weight * (pIm + qIm));
          c.set(e * r + d, a * r + b, weight * (qIm - pIm));
          c.set(d * r + e, a * r + b, weight * (pRe + qRe));
        }
      }
    }
  }
  return c;
}

/**
 * In 4 r⁶ flops whatever the grid is. Entry (e, c) of the projection of |u|²u is
 *
 *     Σ_df S_df Σ_ij |u_ij|² X_id conj(X_ie) Y_jf conj(Y_jc),
 *
 * and the sums over the grid follow from the Gram matrices that `FactoredReaction` has for X and for Y.
 */
class RateFromGrams extends Rate {
  constructor(
    private readonly alongX: FactoredReaction,
    private readonly alongY: FactoredReaction,
  ) {
    super();
  }

  evaluate(out: Matrix, s: Matrix): void {
    const top = mark();
    const r = s.rows;
    // Gram(X) C Gram(Y) = Σ_ij |u_ij|² φ(X_i)ᵀ φ(Y_j), which takes the place of C.
    const moments = squaredModulusForm(s);
    const timesGramY = RealMatrix.create(r * r, r * r);
    multiplyReal(timesGramY, moments, this.alongY.gram);
    multiplyReal(moments, this.alongX.gram, timesGramY);
    const cubic = Matrix.create(r, r);
    for (let c = 0; c < r; c++) {
      for (let e = 0; e < r; e++) {
        let re: f64 = 0;
        let im: f64 = 0;
        for (let f = 0; f < r; f++) {
          // Where φ has the two parts of Y_jf conj(Y_jc), and the sign of the imaginary one. Likewise for X below.
          const yRe = min(f, c) * r + max(f, c);
          const yIm = max(f, c) * r + min(f, c);
          const ySign = <f64>(i32(f < c) - i32(f > c));
          for (let d = 0; d < r; d++) {
            const xRe = min(d, e) * r + max(d, e);
            const xIm = max(d, e) * r + min(d, e);
            const xSign = <f64>(i32(d < e) - i32(d > e));
            // Σ_ij |u_ij|² X_id conj(X_ie) Y_jf conj(Y_jc)
            const sumRe = moments.get(xRe, yRe) - xSign * ySign * moments.get(xIm, yIm);
            const sumIm = xSign * moments.get(xIm, yRe) + ySign * moments.get(xRe, yIm);
            re += s.re(d, f) * sumRe - s.im(d, f) * sumIm;
            im += s.re(d, f) * sumIm + s.im(d, f) * sumRe;
          }
        }
        cubic.set(e, c, re, im);
      }
    }
    const reaction = this.alongY.reaction;
    combine(out, reaction.gamma, s, 0, s);
    addScaled(out, -reaction.kappa, -reaction.xi, cubic);
    release(top);
  }
}

/** S ↦ Xᴴ F_Y(X S) from F_X and F_Y, in the cheaper of the two forms. */
export function galerkinRate(alongX: ProjectedReaction, alongY: ProjectedReaction): Rate {
  const x = alongX.basis;
  if (alongX instanceof FactoredReaction && alongY instanceof FactoredReaction && 2 * x.cols * x.cols + 16 < x.rows) {
    return new RateFromGrams(alongX as FactoredReaction, alongY as FactoredReaction);
  }
  return new RateFromRows(x, alongY);
}
