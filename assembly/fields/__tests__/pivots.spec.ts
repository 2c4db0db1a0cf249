import { frobenius, plus, scaled, times, view } from "../../__tests__/naive";
import { assign, pickRows } from "../../linalg/blas";
import { Matrix } from "../../linalg/matrix";
import { qr } from "../../linalg/qr";
import { svd } from "../../linalg/svd";
import { currentArena } from "../../runtime/arena";
import { pivotRows } from "../pivots";

afterEach(() => currentArena().reset());

/** Orthonormal waves, but for the last column, which is 0 in all rows but one. */
function wavesAndSpike(rows: i32, cols: i32, row: i32): Matrix {
  const a = Matrix.zeros(rows, cols);
  for (let j = 0; j < cols - 1; j++) for (let i = 0; i < rows; i++) a.set(i, j, Math.cos((3.0 * j * i) / rows), 0);
  a.set(row, cols - 1, 0, 1);
  return qr(a).q;
}

describe("the pivots of a basis", () => {
  test("are rows in which it is well conditioned, whether all rows are tried or some", () => {
    for (let rows = 7; rows < 1000; rows *= 3) {
      const basis = wavesAndSpike(rows, 6, 5);
      const values = svd(pickRows(basis, pivotRows(basis))).values;
      expect(values.length).toBe(6);
      expect(values[5] * Math.sqrt(rows)).toBeGreaterThan(0.3);
    }
  });

  test("find a spike that is faint in every column", () => {
    for (let row = 100; row < 110; row++) {
      const basis = wavesAndSpike(600, 6, row);
      assign(basis.columnRange(5, 1), plus(basis.columnRange(0, 1), scaled(basis.columnRange(5, 1), 1e-5)));
      expect(pivotRows(times(basis, qr(view(6, 6)).q)).includes(row)).toBe(true);
    }
  });

  test("are distinct for columns of zeros, which stay as they are", () => {
    const zeros = Matrix.zeros(100, 2);
    const pivots = pivotRows(zeros);
    expect(pivots[0]).not.toBe(pivots[1]);
    expect(frobenius(zeros)).toBe(0);
  });
});
