import { expectClose, scaled } from "../../../__tests__/naive";
import { Cosines } from "../../../grid/waves";
import { Matrix } from "../../../linalg/matrix";
import { currentArena } from "../../../runtime/arena";
import { FittedFlow, NODES } from "../fitted";
import { Measure } from "../kernels/series";

afterEach(() => currentArena().reset());

const LARGEST: f64 = 1.5;

/** The exact flow of one value, as a 1 × 1 matrix. */
type Flow = (u: Matrix) => Matrix;

function flowed(values: Matrix, flow: Flow): Matrix {
  const result = Matrix.create(values.rows, 1);
  for (let i = 0; i < values.rows; i++) {
    const value = flow(values.rowRange(i, 1));
    result.set(i, 0, value.re(0, 0), value.im(0, 0));
  }
  return result;
}

function turned(u: Matrix, angle: f64): Matrix {
  return scaled(u, Math.cos(angle), Math.sin(angle));
}

function fitOf(measure: Measure, flow: Flow): FittedFlow {
  const fit = new FittedFlow();
  fit.reach = LARGEST * LARGEST;
  const nodes = fit.begin(measure);
  fit.complete(nodes, flowed(nodes, flow), new Cosines(NODES));
  return fit;
}

/** Tries values from −LARGEST to LARGEST, with many phases unless the measure is the real part. */
function expectFits(measure: Measure, flow: Flow): void {
  const fit = fitOf(measure, flow);
  expect(fit.isAccurate).toBe(true);
  const u = Matrix.create(41, 1);
  for (let i = 0; i < u.rows; i++) {
    const size = (LARGEST * (i - 20)) / 20;
    const phase: f64 = measure == Measure.RealPart ? 0 : i;
    u.set(i, 0, size * Math.cos(phase), size * Math.sin(phase));
  }
  const expected = flowed(u, flow);
  fit.apply(u);
  expectClose(u, expected, 2e-15);
}

function quadraticModulus(u: Matrix): Matrix {
  return turned(u, 0.4 * Math.sqrt(u.abs2(0, 0)));
}

describe("a fitted flow", () => {
  test("in |u|² is that of u′ = −|u|⁴u to rounding", () =>
    expectFits(Measure.Abs2, (u: Matrix): Matrix => scaled(u, Math.pow(1 + 0.04 * u.abs2(0, 0) ** 2, -0.25))));

  test("in |u| is that of u′ = i|u|u", () => expectFits(Measure.Abs, quadraticModulus));

  test("in a real u is that of u′ = u²", () =>
    expectFits(Measure.RealPart, (u: Matrix): Matrix => scaled(u, 1 / (1 - 0.1 * u.re(0, 0)))));

  test("of a linear term is its constant factor", () =>
    expectFits(Measure.Abs2, (u: Matrix): Matrix => scaled(u, 0.3, -0.8)));

  test("is not accurate if the factor is not smooth in its measure, or turns too often", () => {
    expect(fitOf(Measure.Abs2, quadraticModulus).isAccurate).toBe(false);
    expect(fitOf(Measure.Abs2, (u: Matrix): Matrix => turned(u, 50 * u.abs2(0, 0))).isAccurate).toBe(false);
  });

  test("is not accurate if the flow was not finite", () => {
    expect(fitOf(Measure.Abs2, (u: Matrix): Matrix => scaled(u, Math.sqrt(1 - u.abs2(0, 0)))).isAccurate).toBe(false);
  });
});
