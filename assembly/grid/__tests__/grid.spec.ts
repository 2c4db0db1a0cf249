import { expectClose, frobenius, plus, scaled, surroundings, view } from "../../__tests__/naive";
import { Matrix } from "../../linalg/matrix";
import { Tensor } from "../../linalg/tensor";
import { currentArena } from "../../runtime/arena";
import { Axis, Boundary } from "../axis";
import { FourierInterpolation, WallInterpolation } from "../interpolation";

afterEach(() => currentArena().reset());

/** The waves exp(2πi k x) for k = −highest … highest, a column for each. */
function waves(size: i32, highest: i32): Matrix {
  const result = Matrix.create(size, 2 * highest + 1);
  for (let k = -highest; k <= highest; k++) {
    for (let i = 0; i < size; i++) {
      const angle = (2 * Math.PI * k * i) / size;
      result.set(i, k + highest, Math.cos(angle), Math.sin(angle));
    }
  }
  return result;
}

/** (1 − 2i) x^k (1 − x) for k = 1 … degree − 1, a column for each, at the unknowns between walls. */
function polynomials(intervals: i32, degree: i32): Matrix {
  const result = Matrix.create(intervals - 1, degree - 1);
  for (let k = 1; k < degree; k++) {
    for (let i = 1; i < intervals; i++) {
      const x = <f64>i / intervals;
      result.set(i - 1, k - 1, Math.pow(x, k) * (1 - x), 0);
    }
  }
  return scaled(result, 1, -2);
}

function wallError(intervals: i32): f64 {
  const bump = (count: i32): Matrix => {
    const column = Matrix.create(count - 1, 1);
    for (let i = 1; i < count; i++) column.set(i - 1, 0, Math.sin((Math.PI * i) / count) * Math.exp(<f64>i / count), 0);
    return column;
  };
  const to = Matrix.create(999, 1);
  new WallInterpolation().apply(to, bump(intervals));
  return frobenius(plus(to, scaled(bump(1000), -1)));
}

const SIZES = [2, 3, 4, 7, 12, 14, 25, 64];

describe("an axis", () => {
  test("has an unknown for each interval on a ring, and one fewer between walls", () => {
    expect(new Axis(0, 3, 12, Boundary.Periodic).size).toBe(12);
    expect(new Axis(0, 3, 12, Boundary.Dirichlet).size).toBe(11);
  });

  test("has the same spacing with either boundary", () => {
    expect(new Axis(0, 3, 12, Boundary.Periodic).spacing).toBe(0.25);
    expect(new Axis(0, 3, 12, Boundary.Dirichlet).spacing).toBe(0.25);
  });

  test("differs from one with another length, other intervals or another boundary", () => {
    const axis = new Axis(0, 3, 12, Boundary.Periodic);
    expect(axis.sameAs(new Axis(0, 3, 12, Boundary.Periodic))).toBe(true);
    expect(axis.sameAs(new Axis(0, 4, 12, Boundary.Periodic))).toBe(false);
    expect(axis.sameAs(new Axis(0, 3, 13, Boundary.Periodic))).toBe(false);
    expect(axis.sameAs(new Axis(0, 3, 12, Boundary.Dirichlet))).toBe(false);
  });
});

describe("interpolation on a periodic axis", () => {
  test("every wave that the old grid resolves is exact on any new grid", () => {
    for (let a = 0; a < SIZES.length; a++) {
      for (let b = 0; b < SIZES.length; b++) {
        const highest = (SIZES[a] - 1) / 2;
        const to = view(SIZES[b], 2 * highest + 1);
        const around = surroundings(to);
        new FourierInterpolation(SIZES[b], SIZES[a]).apply(to, waves(SIZES[a], highest));
        expectClose(to, waves(SIZES[b], highest), 1e-13);
        expect(surroundings(to)).toBe(around);
      }
    }
  });

  test("alternating signs become a cosine, with no imaginary part at all", () => {
    const from = Matrix.create(14, 1);
    for (let i = 0; i < 14; i++) from.set(i, 0, i % 2 ? -1 : 1, 0);
    const to = Matrix.create(33, 1);
    new FourierInterpolation(33, 14).apply(to, from);
    for (let i = 0; i < 33; i++) {
      expect(abs(to.re(i, 0) - Math.cos((14 * Math.PI * i) / 33))).toBeLessThan(1e-14);
      expect(to.im(i, 0)).toBe(0);
    }
  });
});

describe("interpolation between walls", () => {
  test("polynomials that vanish at the walls are exact up to degree 7, or as the nodes allow", () => {
    for (let a = 0; a < SIZES.length; a++) {
      for (let b = 0; b < SIZES.length; b++) {
        const degree = min(7, SIZES[a]);
        const to = view(SIZES[b] - 1, degree - 1);
        const around = surroundings(to);
        new WallInterpolation().apply(to, polynomials(SIZES[a], degree));
        expectClose(to, polynomials(SIZES[b], degree));
        expect(surroundings(to)).toBe(around);
      }
    }
  });

  test("the error has order 8", () => {
    expect(wallError(16) / wallError(32)).toBeGreaterThan(256);
  });

  test("each fibre of a tensor is interpolated as a column would be", () => {
    for (let axis = 0; axis < 3; axis++) {
      const from = new Tensor([70, 5, 4], view(70, 20));
      const shape: StaticArray<i32> = [70, 5, 4];
      shape[axis] = 9;
      const to = Tensor.create(shape);
      new WallInterpolation().applyAlong(axis, to, from);
      const expected = Matrix.create(9, from.unfold(axis).cols);
      new WallInterpolation().apply(expected, from.unfold(axis));
      expectClose(to.unfold(axis), expected, 0);
    }
  });
});
