import { expectClose, expectOrthonormal, frobenius, plus, scaled, times, view } from "../../__tests__/naive";
import { currentArena } from "../../runtime/arena";
import { Matrix } from "../matrix";
import { Reduction } from "../reduction";

afterEach(() => currentArena().reset());

const THRESHOLD = 1e-6;

/** Of rank 5, plus noise of a third of the threshold. It has several panels. */
function large(rows: i32, cols: i32): Matrix {
  const noise = view(rows, cols);
  return plus(times(view(rows, 5), view(5, cols)), scaled(noise, THRESHOLD / 3 / frobenius(noise)));
}

function expectReduced(a: Matrix, rank: i32): void {
  const before = scaled(a);
  const found = Reduction.of(a, THRESHOLD, 40, 2)!;
  expectClose(a, before, 0);
  expectOrthonormal(found.basis);
  const error = frobenius(plus(a, scaled(times(found.basis, found.coordinates), -1)));
  expect(error).toBeLessThanOrEqual(THRESHOLD);
  expect(found.loss / error).toBeCloseTo(1, 4);
  expect(found.basis.cols).toBeGreaterThanOrEqual(rank + 2);
  expect(frobenius(found.coordinates.rowRange(found.basis.cols - 2, 2))).toBe(0);
}

describe("a reduction", () => {
  test("keeps to its threshold and reports its loss, for tall and wide matrices", () => {
    expectReduced(large(341, 193), 5);
    expectReduced(large(37, 1801), 5);
  });

  test("keeps a single entry that no other panel shows, and counts the columns that it leaves out", () => {
    const a = large(341, 211);
    for (let j = 0; j < 60; j++) for (let i = 0; i < a.rows; i++) a.set(i, j, 1e-9 * a.re(i, j), 0);
    a.set(7, 210, a.re(7, 210) + 10 * THRESHOLD, a.im(7, 210));
    expectReduced(a, 6);
  });

  test("declines a matrix that is small, or whose rank is above the limit", () => {
    expect(Reduction.of(large(60, 60), THRESHOLD, 40, 0) == null).toBe(true);
    expect(Reduction.of(large(341, 193), THRESHOLD, 4, 0) == null).toBe(true);
    expect(Reduction.of(view(341, 193), THRESHOLD, 40, 0) == null).toBe(true);
  });
});
