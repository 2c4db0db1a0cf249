import { expectClose, random, surroundings, view } from "../../../../__tests__/naive";
import { Matrix } from "../../../../linalg/matrix";
import { currentArena, reserve } from "../../../../runtime/arena";
import { Measure, seriesRun } from "../series";

afterEach(() => currentArena().reset());

const SLOPE = 0.02;
const OFFSET = -0.3;

/** With T_k(s) = cos(k arccos s). */
function naiveSeries(u: Matrix, coefficients: Matrix, measure: Measure): Matrix {
  const result = Matrix.create(u.rows, 1);
  for (let i = 0; i < u.rows; i++) {
    const size = measure == Measure.Abs2 ? u.abs2(i, 0) : measure == Measure.Abs ? Math.sqrt(u.abs2(i, 0)) : u.re(i, 0);
    let re: f64 = 0;
    let im: f64 = 0;
    for (let k = 0; k < coefficients.rows; k++) {
      const polynomial = Math.cos(k * Math.acos(OFFSET + SLOPE * size));
      re += coefficients.re(k, 0) * polynomial;
      im += coefficients.im(k, 0) * polynomial;
    }
    result.set(i, 0, re * u.re(i, 0) - im * u.im(i, 0), re * u.im(i, 0) + im * u.re(i, 0));
  }
  return result;
}

test("a series multiplies each value by its sum, for each measure and degree, at counts around the tile", () => {
  for (let degree = 0; degree <= 8; degree += 2) {
    const coefficients = random.matrix(degree + 1, 1);
    const pairs = reserve(16 * coefficients.rows);
    for (let k = 0; k <= degree; k++) {
      store<f64>(pairs + 16 * k, coefficients.re(k, 0));
      store<f64>(pairs + 16 * k, coefficients.im(k, 0), 8);
    }
    for (let measure = Measure.Abs2; measure <= Measure.RealPart; measure++) {
      for (let count = 1; count <= 9; count++) {
        const u = view(count, 1);
        const expected = naiveSeries(u, coefficients, measure);
        const around = surroundings(u);
        seriesRun(u.data, u.imag, count, pairs, degree, measure, SLOPE, OFFSET);
        expectClose(u, expected);
        expect(surroundings(u)).toBe(around);
      }
    }
  }
});
