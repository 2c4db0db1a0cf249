import { Matrix, RealMatrix } from "../../linalg/matrix";
import { gamma } from "../../linalg/special";
import { currentArena } from "../../runtime/arena";
import { Axis, Boundary } from "../axis";
import { Jacobi } from "../jacobi";
import { quadratureAxis } from "../quadrature";
import { JacobiSeries, LocalSeries, Series, seriesOn, surveyAxis } from "../series";

afterEach(() => currentArena().reset());

const ORDERS: f64[] = [0.1, 1, 1.5, 2];
const SIZES = [2, 16, 70, 300];

/** On (1, 5), as a function of s in (−1, 1), and as a field holds it. */
function columnOf(axis: Axis, f: (s: f64) => f64): Matrix {
  const column = Matrix.create(axis.size, 1);
  for (let i = 0; i < axis.size; i++) {
    const value = f(axis.positionOf(i)) * (axis.scales == null ? 1 : axis.scales!.get(i, 0));
    column.set(i, 0, value, -2 * value);
  }
  return column;
}

function expectValues(values: Matrix, at: Axis, f: (s: f64) => f64, tolerance: f64): void {
  for (let i = 0; i < at.size; i++) {
    const exact = f(at.positionOf(i));
    expect(Math.hypot(values.re(i, 0) - exact, values.im(i, 0) + 2 * exact)).toBeLessThan(tolerance, i.toString());
  }
}

function expectInterpolated(series: Series, nodes: Axis, f: (s: f64) => f64, tolerance: f64): void {
  const at = new Axis(1, 5, 101, Boundary.Dirichlet);
  expectValues(series.values(series.coefficients(columnOf(nodes, f)), at), at, f, tolerance);
}

function interval(boundary: Boundary): Axis {
  return new Axis(1, 5, 2, boundary);
}

describe("Gauss's rule for the weight (1 − s²)^a", () => {
  test("has Chebyshev's nodes of the second kind at a = 1/2", () => {
    const jacobi = new Jacobi(70, 1);
    for (let i = 0; i < 70; i++)
      expect(abs(jacobi.nodes.get(i, 0) + Math.cos((Math.PI * (i + 1)) / 71))).toBeLessThan(1e-15);
  });

  test("integrates 1 and s² as the beta function says", () => {
    for (let k = 0; k < ORDERS.length * SIZES.length; k++) {
      const jacobi = new Jacobi(SIZES[k % SIZES.length], ORDERS[k / SIZES.length]);
      const a = jacobi.order / 2;
      let sum: f64 = 0;
      for (let i = 0; i < jacobi.size; i++) {
        const s = jacobi.nodes.get(i, 0);
        sum += jacobi.weights.get(i, 0) * jacobi.wall(s) * (1 + s * s);
      }
      const mass = (Math.sqrt(Math.PI) * gamma(a + 1)) / gamma(a + 1.5);
      expect(abs(sum / (mass + mass / (2 * a + 3)) - 1)).toBeLessThan(1e-13, k.toString());
    }
  });
});

describe("a series gives the values between its nodes", () => {
  test("for the wall's singularity times a smooth function, and its derivative", () => {
    const jacobi = new Jacobi(70, 1);
    const series = new JacobiSeries(jacobi);
    const nodes = jacobi.axisOn(interval(Boundary.Dirichlet));
    expectInterpolated(series, nodes, (s: f64): f64 => Math.sqrt(1 - s * s) * Math.cos(9 * s + 1), 1e-13);
    // At order 1 the derivative is that of the Hilbert transform, which takes √(1 − s²) U_k to T_(k+1). The interval halves it.
    const coefficients = series.coefficients(columnOf(nodes, (s: f64): f64 => Math.sqrt(1 - s * s) * (1 + 2 * s)));
    const at = new Axis(1, 5, 9, Boundary.Dirichlet);
    expectValues(series.derivative(coefficients, at), at, (s: f64): f64 => -(1 + 4 * s) / 2, 1e-11);
  });

  test("for waves on a ring, between Neumann walls and between odd ones", () => {
    const ring = interval(Boundary.Periodic);
    expectInterpolated(
      seriesOn(ring, 16, 1),
      ring.withIntervals(16),
      (s: f64): f64 => Math.sin(5 * Math.PI * s + 1),
      1e-12,
    );
    const even = interval(Boundary.Neumann);
    expectInterpolated(
      seriesOn(even, 16, 1),
      even.withIntervals(16),
      (s: f64): f64 => Math.sin(4.5 * Math.PI * s),
      1e-12,
    );
    const odd = interval(Boundary.Odd);
    expectInterpolated(
      seriesOn(odd, 16, 2),
      odd.withIntervals(16),
      (s: f64): f64 => Math.cos(4.5 * Math.PI * s),
      1e-12,
    );
  });

  test("for a survey, where a jump spoils only the points beside it", () => {
    const walls = interval(Boundary.Dirichlet);
    const f = (s: f64): f64 => Math.exp(s) + (s > 0.02 ? 1 : 0);
    expectInterpolated(new LocalSeries(walls), surveyAxis(walls, 4096), f, 1e-13);
  });
});

test("the rule for integrals takes singular ends, and a jump at an edge", () => {
  const edges = RealMatrix.create(3, 1);
  for (let k = 0; k < 3; k++) edges.set(k, 0, k == 0 ? 1 : k == 1 ? 3 : 5);
  for (let boundary = Boundary.Dirichlet; boundary <= Boundary.Neumann; boundary++) {
    const axis = quadratureAxis(interval(boundary), 40, edges);
    let sum: f64 = 0;
    for (let i = 0; i < axis.size; i++) {
      const s = axis.positionOf(i);
      sum += axis.spacing * axis.scales!.get(i, 0) ** 2 * (Math.sqrt(1 - s * s) + (s > 0 ? Math.cos(7 * s) : 0));
    }
    expect(abs(sum - Math.PI - (2 * Math.sin(7)) / 7)).toBeLessThan(1e-11, boundary.toString());
  }
});
