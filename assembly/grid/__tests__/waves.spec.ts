// The transforms against their dense matrices, at sizes that are even, odd and prime.
import { expectClose, flipped, fromReal, realPart, surroundings, times, view } from "../../__tests__/naive";
import { isReal } from "../../linalg/blas";
import { Matrix } from "../../linalg/matrix";
import { currentArena } from "../../runtime/arena";
import { Axis, Boundary } from "../axis";
import { wavesOn } from "../waves";

afterEach(() => currentArena().reset());

const SIZES = [2, 3, 4, 5, 8, 12, 17, 30, 37];

/** A wave in each column, with the norm 1. */
function denseWaves(n: i32, boundary: Boundary): Matrix {
  const waves = Matrix.create(n, n);
  for (let k = 0; k < n; k++) {
    for (let j = 0; j < n; j++) {
      const angle = (2 * Math.PI * ((j * k) % n)) / n;
      const cosine = (k == 0 ? 1 : Math.SQRT2) * Math.cos((Math.PI * ((k * (2 * j + 1)) % (4 * n))) / (2 * n));
      waves.set(j, k, (boundary == Boundary.Periodic ? Math.cos(angle) + Math.sin(angle) : cosine) / Math.sqrt(n), 0);
    }
  }
  return waves;
}

function forEachAxis(check: (axis: Axis, dense: Matrix) => void): void {
  for (let k = 0; k < 2 * SIZES.length; k++) {
    const boundary = k & 1 ? Boundary.Periodic : Boundary.Neumann;
    check(new Axis(0, 1, SIZES[k >> 1], boundary), denseWaves(SIZES[k >> 1], boundary));
  }
}

describe("the waves of a periodic or a Neumann axis", () => {
  test("have amplitudes that are inner products with them", () =>
    forEachAxis((axis: Axis, dense: Matrix): void => {
      const x = view(axis.size, 3);
      const expected = times(flipped(dense), x);
      const around = surroundings(x);
      wavesOn(axis).analysis.apply(x);
      expectClose(x, expected);
      expect(surroundings(x)).toBe(around);
    }));

  test("add up to the values", () =>
    forEachAxis((axis: Axis, dense: Matrix): void => {
      const x = view(axis.size, 3);
      const expected = times(dense, x);
      wavesOn(axis).synthesis.apply(x);
      expectClose(x, expected);
    }));

  test("keep real columns exactly real, both ways", () =>
    forEachAxis((axis: Axis, _dense: Matrix): void => {
      const x = fromReal(realPart(view(axis.size, 2)));
      wavesOn(axis).analysis.apply(x);
      expect(isReal(x)).toBe(true);
      wavesOn(axis).synthesis.apply(x);
      expect(isReal(x)).toBe(true);
    }));

  test("have an angle θ up to π, so that the two neighbours of a point add up to 2 cos θ times its value", () =>
    forEachAxis((axis: Axis, dense: Matrix): void => {
      const waves = wavesOn(axis);
      const before = axis.periodic ? axis.size - 1 : 0;
      for (let k = 0; k < axis.size; k++) {
        expect(waves.angle(k) >= 0 && waves.angle(k) <= Math.PI).toBe(true);
        expect(dense.re(before, k) + dense.re(1, k)).toBeCloseTo(2 * Math.cos(waves.angle(k)) * dense.re(0, k), 13);
      }
    }));
});
