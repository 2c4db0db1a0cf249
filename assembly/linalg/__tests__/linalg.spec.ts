import * as naive from "../../__tests__/naive";
import { expectClose, expectOrthonormal, flipped, frobenius, plus, scaled, times, view } from "../../__tests__/naive";
import { currentArena } from "../../runtime/arena";
import { assign, norm, pickRows } from "../blas";
import { symmetricEigen } from "../eigen";
import { eliminate } from "../elimination";
import { Matrix, RealMatrix } from "../matrix";
import { Entries, innerProduct, product, productTransposed, productTriangular, productWithReal } from "../products";
import { qr, range } from "../qr";
import { svd } from "../svd";
import { cholesky, lowerInverse, solveUpper } from "../triangular";

afterEach(() => currentArena().reset());

/** Square, wide, tall, and tall enough to be factored in blocks of rows. */
const SHAPES: StaticArray<i32> = [1, 1, 2, 1, 3, 3, 4, 7, 9, 4, 33, 13, 40, 40, 1100, 5, 1601, 9];

/** Each shape in full rank, with zero and repeated columns, as all zeros, and scaled until its squares leave f64. */
function forEachMatrix(check: (a: Matrix) => void): void {
  for (let s = 0; s < SHAPES.length; s += 2) {
    const a = view(SHAPES[s], SHAPES[s + 1]);
    check(a);
    check(scaled(a, 1e-200));
    check(scaled(a, 1e200));
    check(scaled(a, 0));
    for (let j = 1; j < a.cols; j += 2)
      assign(a.columnRange(j, 1), scaled(a.columnRange(j - 1, 1), j % 4 == 1 ? 0 : 1));
    check(a);
  }
}

function projected(a: Matrix, basis: Matrix): Matrix {
  return times(basis, times(flipped(basis, true), a));
}

/** A 30 × 20 matrix with the singular values 1, 0.1, 0.01 … */
function graded(): Matrix {
  const values = new StaticArray<f64>(12);
  for (let k = 0; k < values.length; k++) values[k] = Math.pow(0.1, k);
  return times(times(qr(view(30, 12)).q, naive.diagonal(values)), flipped(qr(view(20, 12)).q));
}

describe("products", () => {
  test("hold across the borders of blocks and pieces", () => {
    const sizes = [131, 65, 97, 1301, 7, 5, 3, 129, 200];
    for (let s = 0; s < sizes.length; s += 3) {
      const a = view(sizes[s], sizes[s + 1]);
      const b = view(sizes[s + 1], sizes[s + 2]);
      const expected = times(a, b);
      expectClose(product(a, b), expected);
      expectClose(productWithReal(a, b), times(a, naive.fromReal(naive.realPart(b))));
      expectClose(productTransposed(a, flipped(b)), expected);
      expectClose(innerProduct(a, expected), times(flipped(a, true), expected));
    }
  });

  test("with an upper triangle hold around their blocks of columns", () => {
    for (let n = 1; n <= 8; n++) {
      const a = view(9, n);
      const triangle = qr(view(n, n)).r;
      expectClose(productTriangular(a, triangle), times(a, triangle));
    }
  });

  test("the norm survives squares that underflow or overflow", () => {
    forEachMatrix((a) => expect(abs(norm(a) - frobenius(a))).toBeLessThanOrEqual(1e-13 * frobenius(a)));
  });
});

describe("factorizations", () => {
  test("QR gives an orthonormal basis and a triangle, whatever the rank", () => {
    forEachMatrix((a) => {
      const factors = qr(scaled(a));
      expect(factors.q.cols).toBe(min(a.rows, a.cols));
      expectOrthonormal(factors.q);
      expectClose(times(factors.q, factors.r), a);
      for (let j = 0; j < factors.r.rows - 1; j++) {
        expect(frobenius(factors.r.block(j + 1, j, factors.r.rows - j - 1, 1))).toBe(0);
      }
    });
  });

  test("range keeps to its tolerance in nearly the fewest columns, and reports its loss", () => {
    const a = graded();
    const kept = range(scaled(a), 3e-6);
    expect(kept.basis.cols == 6 || kept.basis.cols == 7).toBe(true);
    expectClose(projected(a, kept.basis), a, 3e-6);
    expect(kept.loss / frobenius(plus(a, scaled(projected(a, kept.basis), -1)))).toBeCloseTo(1, 6);
  });

  test("range does so too for a wide matrix, around its blocks of columns", () => {
    const widths = [120, 511, 512, 513, 1030];
    for (let k = 0; k < widths.length; k++) {
      const a = times(graded(), flipped(qr(view(widths[k], 20)).q));
      const kept = range(scaled(a), 3e-6);
      expect(kept.basis.cols == 6 || kept.basis.cols == 7).toBe(true);
      expect(kept.loss).toBeLessThanOrEqual(3e-6 * frobenius(a));
      expect(kept.loss / frobenius(plus(a, scaled(projected(a, kept.basis), -1)))).toBeCloseTo(1, 6);
    }
  });

  test("solveUpper undoes a product with an upper triangle", () => {
    for (let n = 1; n <= 6; n++) {
      const triangle = qr(view(3 * n, n)).r;
      const x = view(n, 2);
      expectClose(solveUpper(triangle, times(triangle, x)), x);
    }
  });

  test("the SVD finds known singular values", () => {
    const values = svd(graded()).values;
    for (let k = 0; k < 12; k++) expect(values[k]).toBeCloseTo(Math.pow(0.1, k), 14);
  });

  test("the SVD's vectors turn a matrix into rows with the singular values as norms", () => {
    forEachMatrix((a) => {
      const found = svd(a);
      expectOrthonormal(found.vectors);
      expectClose(projected(a, found.vectors), a);
      if (frobenius(a) == 0) return;
      const rows = scaled(times(flipped(found.vectors, true), a), 1 / found.values[0]);
      const values = scaled(naive.diagonal(found.values), 1 / found.values[0]);
      expectClose(times(rows, flipped(rows, true)), times(values, values), 1e-13);
    });
  });

  test("elimination keeps the span, with a unit lower triangle in its pivot rows", () => {
    forEachMatrix((a) => {
      if (a.rows < a.cols) return;
      const basis = scaled(a);
      const triangle = pickRows(basis, eliminate(basis));
      for (let j = 0; j < a.cols; j++)
        expectClose(triangle.block(0, j, j + 1, 1), Matrix.identity(j + 1, j + 1).columnRange(j, 1), 0);
      expectClose(projected(a, qr(basis).q), a, 1e-13);
    });
  });

  test("Cholesky, and the inverse of its triangle", () => {
    for (let n = 1; n <= 9; n++) {
      const a = view(3 * n, n);
      const gram = times(flipped(a, true), a);
      const c = cholesky(innerProduct(a, a, Entries.LowerTriangle));
      expectClose(times(c, flipped(c, true)), gram);
      expectClose(times(lowerInverse(c), c), Matrix.identity(n, n));
    }
  });

  test("the symmetric eigenproblem, with repeated eigenvalues too", () => {
    for (let n = 1; n <= 34; n += n < 6 ? 1 : 7) {
      const general = naive.fromReal(naive.realPart(view(n, n)));
      const matrices = [
        plus(general, flipped(general)),
        Matrix.identity(n, n),
        times(general.columnRange(0, 1), flipped(general.columnRange(0, 1))),
      ];
      for (let k = 0; k < matrices.length; k++) {
        const values = new StaticArray<f64>(n);
        const vectors = RealMatrix.create(n, n);
        symmetricEigen(naive.realPart(scaled(matrices[k])), values, vectors);
        const q = naive.fromReal(vectors);
        expectOrthonormal(q);
        expectClose(times(times(q, naive.diagonal(values)), flipped(q)), matrices[k]);
      }
    }
  });
});

describe("shapes that do not agree are refused", () => {
  throws("by a product", () => {
    product(view(3, 4), view(5, 2));
  });
  throws("by a block that reaches outside its matrix", () => {
    view(3, 4).block(1, 0, 3, 4);
  });
  throws("by a copy into a smaller matrix", () => assign(view(3, 4), view(4, 4)));
});
