// Between Dirichlet walls, exp(τA) is the leading block of a circulant matrix plus a boundary correction E of low rank.
// The circulant is exp(τA) on a periodic axis, which an FFT applies. E commutes with reversal of the axis, so it is kept
// as two blocks, for even and for odd vectors, in the folded coordinates of `parity.ts`.
import { addScaled, assign, conjugate, copy, norm } from "../../linalg/blas";
import { Convolution, Ring } from "../../linalg/convolution";
import { Matrix } from "../../linalg/matrix";
import { Operator } from "../../linalg/operator";
import { innerProduct, multiply } from "../../linalg/products";
import { range } from "../../linalg/qr";
import { Random } from "../../linalg/random";
import { Arena, mark, release } from "../../runtime/arena";
import { Riesz } from "./riesz";
import { EVEN, fold, ODD, part, unfold, Update } from "./parity";

/** A rank is trusted only if there were at least this many more test vectors than it. */
const OVERSAMPLING = 4;
/** The smallest singular value of E that can be told from the rounding in applying it. */
export const FINEST_ACCURACY: f64 = 4e-15;
/** Columns that a fit to the finest accuracy keeps beyond those that it needs. */
const SPARE_COLUMNS = 3;
/** E is applied to this many columns at a time, to save memory. */
const BATCH_COLUMNS = 12;

/**
 * Random test vectors, folded so that row i lies i points from a wall. The singular vectors of E oscillate near the walls
 * or decay slowly away from them. White noise would overlap a slow one by only 1/√n of its own norm, and rounding would
 * hide that. So the entries fall like 1/√i, and share a random offset over stretches that lengthen with i.
 */
function testVectors(size: i32, count: i32): Matrix {
  const random = new Random(count);
  const folded = Matrix.create(size, count);
  for (let parity = EVEN; parity <= ODD; parity++) {
    const rows = part(folded, parity);
    for (let j = 0; j < count; j++) {
      for (let i = 0; i < rows.rows;) {
        const weight = 1 / Math.sqrt(i + 1);
        const offsetRe = random.signed();
        const offsetIm = random.signed();
        for (const end = min(i + 1 + i / 16, rows.rows); i < end; i++) {
          rows.set(i, j, weight * (offsetRe + random.signed()), weight * (offsetIm + random.signed()));
        }
      }
    }
  }
  return folded;
}

/**
 * exp(τA) as the circulant plus E = L Rᴴ. L and R have few columns, and there is one pair for each parity. The circulant
 * only has to be larger than the axis, so its size can suit the FFT whatever that of the axis is.
 */
export class StructuredPropagator extends Operator {
  private readonly left: StaticArray<Matrix> = new StaticArray<Matrix>(2);
  private readonly right: StaticArray<Matrix> = new StaticArray<Matrix>(2);

  private constructor(private readonly circulant: Convolution) {
    super();
  }

  /**
   * Finds L and R, to about `accuracy`, from the action of the `exact` propagator, by the randomized range finder (Halko,
   * Martinsson and Tropp 2011, doi:10.1137/090771806). The result lives in `home`.
   */
  static fit(
    home: Arena,
    riesz: Riesz,
    ring: Ring,
    tau: f64,
    exact: Operator,
    rankGuess: i32,
    accuracy: f64,
  ): StructuredPropagator {
    const eigenvalues = riesz.ringExponential(tau, ring.length);
    const outer = home.enter();
    const result = new StructuredPropagator(Convolution.circulant(ring, eigenvalues));
    outer.enter();

    let count = rankGuess + OVERSAMPLING + 2;
    while (!result.findRange(home, exact, riesz.size, count, accuracy)) count += count / 2;

    // L is orthonormal, so Rᴴ = Lᴴ E. E is complex symmetric, so R = conj(E conj(L)).
    const top = mark();
    const images = Matrix.zeros(riesz.size, result.rank);
    for (let parity = EVEN; parity <= ODD; parity++) assign(part(images, parity), result.left[parity]);
    result.applyCorrection(exact, conjugate(images));
    conjugate(images);
    home.enter();
    for (let parity = EVEN; parity <= ODD; parity++) {
      result.right[parity] = copy(part(images, parity).columnRange(0, result.left[parity].cols));
    }
    outer.enter();
    release(top);
    return result;
  }

  get rank(): i32 {
    return max(this.left[EVEN].cols, this.left[ODD].cols);
  }

  /** Sets L to a basis for the range of E, from `count` test vectors. False, with L unchanged, if they are too few. */
  private findRange(home: Arena, exact: Operator, size: i32, count: i32, accuracy: f64): bool {
    const top = mark();
    const images = testVectors(size, count);
    // The propagator for 2τ is fitted to the square of this one, which doubles its error. The short steps at the start
    // of that chain therefore keep extra columns.
    const spare = accuracy <= FINEST_ACCURACY ? SPARE_COLUMNS : 0;
    const negligible = accuracy * Math.sqrt(count);
    this.applyCorrection(exact, images);
    const bases = new StaticArray<Matrix>(2);
    let found = true;
    for (let parity = EVEN; parity <= ODD && found; parity++) {
      const rows = part(images, parity);
      bases[parity] = range(rows, negligible / max(norm(rows), negligible), count, spare).basis;
      found = bases[parity].cols - spare + OVERSAMPLING <= count;
    }
    const outer = home.enter();
    for (let parity = EVEN; parity <= ODD && found; parity++) this.left[parity] = copy(bases[parity]);
    outer.enter();
    release(top);
    return found;
  }

  /** Multiplies folded columns by E = exact − circulant, in place. */
  private applyCorrection(exact: Operator, folded: Matrix): void {
    for (let j = 0; j < folded.cols; j += BATCH_COLUMNS) {
      const top = mark();
      const columns = folded.columnRange(j, BATCH_COLUMNS);
      const x = Matrix.create(columns.rows, columns.cols);
      unfold(x, columns);
      assign(columns, x);
      exact.apply(x);
      this.circulant.apply(columns);
      addScaled(x, -1, 0, columns);
      assign(columns, fold(x));
      release(top);
    }
  }

  apply(x: Matrix): void {
    const top = mark();
    const folded = fold(x);
    for (let parity = EVEN; parity <= ODD; parity++) {
      const rows = part(folded, parity);
      multiply(rows, this.left[parity], innerProduct(this.right[parity], rows));
    }
    this.circulant.apply(x);
    unfold(x, folded, Update.Add);
    release(top);
  }
}
