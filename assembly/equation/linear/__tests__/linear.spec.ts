import { expectClose, flipped, frobenius, plus, scaled, times, view } from "../../../__tests__/naive";
import { Field } from "../../../fields/field";
import { Axis, Boundary } from "../../../grid/axis";
import { Matrix } from "../../../linalg/matrix";
import { Operator } from "../../../linalg/operator";
import { Tensor } from "../../../linalg/tensor";
import { Arena, currentArena } from "../../../runtime/arena";
import { LinearPart } from "../linear-part";
import { Propagators, StepLengths } from "../propagators";
import { Resolvent } from "../resolvent";
import { Riesz } from "../riesz";
import { TaylorAction } from "../taylor";
import { rieszWeights } from "../weights";

const ORDERS = [0.3, 1, 1.2, 1.9, 2];
/** Pairs of ν and η. */
const COEFFICIENTS: f64[] = [1, 1, 0, 1, 0.1, -1, 1, 0];

afterEach(() => currentArena().reset());

/** An entry of −h^μ D on a periodic or a Neumann axis. */
function sumOfWaves(riesz: Riesz, i: i32, j: i32): f64 {
  const n = riesz.size;
  let sum: f64 = 0;
  for (let k = 1; k < n; k++) {
    const wave = (riesz.axis.periodic ? 2 * Math.PI * min(k, n - k) : Math.PI * k) / n;
    const shape = riesz.axis.periodic
      ? Math.cos(wave * (i - j))
      : 2 * Math.cos(wave * (i + 0.5)) * Math.cos(wave * (j + 0.5));
    sum += (Math.pow(wave, riesz.order) * shape) / n;
  }
  return sum;
}

function denseOperator(riesz: Riesz): Matrix {
  const n = riesz.size;
  const a = Matrix.zeros(n, n);
  const weights = rieszWeights(riesz.order, riesz.accuracy, n);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++)
      a.set(i, j, riesz.axis.isDirichlet ? -weights[abs(i - j)] : -sumOfWaves(riesz, i, j), 0);
  }
  const scale = Math.pow(riesz.axis.intervals / riesz.axis.length, riesz.order);
  return scaled(a, scale * riesz.nu, scale * riesz.eta);
}

/** exp(τA) x, by Taylor series over short steps. */
function exponential(riesz: Riesz, tau: f64, x: Matrix): Matrix {
  const steps = <i32>Math.ceil(tau * riesz.norm);
  const a = scaled(denseOperator(riesz), tau / steps);
  for (let step = 0; step < steps; step++) {
    for (let k = 1, term = x; k <= 19; k++) {
      term = scaled(times(a, term), 1.0 / k);
      x = plus(x, term);
    }
  }
  return x;
}

function applied(operator: Operator, x: Matrix): Matrix {
  const result = scaled(x);
  operator.apply(result);
  return result;
}

/** Runs `check` over the orders, and over the coefficients and accuracies in turn. */
function forEachOperator(intervals: i32[], boundary: Boundary, check: (riesz: Riesz) => void): void {
  for (let n = 0, turn = 0; n < intervals.length; n++) {
    for (let k = 0; k < ORDERS.length; k++, turn++) {
      const c = 2 * (turn % 4);
      const accuracy = turn % 3 == 2 ? 4 : 2;
      const arena = Arena.create();
      const outer = arena.enter();
      check(
        new Riesz(new Axis(0, 20, intervals[n], boundary), ORDERS[k], accuracy, COEFFICIENTS[c], COEFFICIENTS[c + 1]),
      );
      outer.enter();
      arena.dispose();
    }
  }
}

function expectExponential(riesz: Riesz): void {
  const x = view(riesz.size, 1);
  const expected = exponential(riesz, 0.3, x);
  const propagators = new Propagators(riesz, StepLengths.One);
  expectClose(applied(propagators.cached(0.3, true), x), expected, 1e-13, "dense");
  expectClose(applied(propagators.get(0.3, 1), x), expected, 1e-13, "cheapest");
  if (riesz.size > 16) expectClose(applied(propagators.cached(0.3, false), x), expected, 1e-13, "structured");
  if (riesz.axis.isDirichlet) expectClose(applied(new TaylorAction(riesz, 0.3), x), expected, 1e-13, "Taylor");
}

/** The error at x = 0 in the Riesz derivative of exp(−x²), which is −2^μ Γ((μ + 1)/2) / √π. */
function errorOnGaussian(order: f64, gammaValue: f64, accuracy: i32, h: f64): f64 {
  const g = rieszWeights(order, accuracy, <i32>(8 / h));
  let sum = g[0];
  for (let k = 1; k < g.length; k++) sum += 2 * g[k] * Math.exp(-k * k * h * h);
  return abs(sum / Math.pow(h, order) - (Math.pow(2, order) * gammaValue) / Math.sqrt(Math.PI));
}

describe("fractional centred differences", () => {
  test("order 2 gives the usual stencils, and order 1 gives 4 / (π (1 − 4k²))", () => {
    const second = rieszWeights(2, 2, 4);
    const fourth = rieszWeights(2, 4, 4);
    for (let k = 0; k < 4; k++) {
      expect(second[k]).toBeCloseTo([2.0, -1, 0, 0][k], 15);
      expect(12 * fourth[k]).toBeCloseTo([30.0, -16, 1, 0][k], 13);
    }
    const g = rieszWeights(1, 2, 1000);
    for (let k = 0; k < g.length; k++) expect((g[k] * Math.PI * (1 - 4 * k * k)) / 4).toBeCloseTo(1, 13);
  });

  test("both operators converge at their order", () => {
    const orders = [0.5, 1, 1.5, 2];
    const gammas = [1.2254167024651776, 1, 0.9064024770554771, 0.886226925452758];
    for (let accuracy = 2; accuracy <= 4; accuracy += 2) {
      for (let k = 0; k < orders.length; k++) {
        const coarse = errorOnGaussian(orders[k], gammas[k], accuracy, 0.05);
        expect(Math.log2(coarse / errorOnGaussian(orders[k], gammas[k], accuracy, 0.025))).toBeCloseTo(accuracy, 1);
      }
    }
  });
});

describe("propagators", () => {
  test("every form is exp(τA) between walls", () =>
    forEachOperator([2, 3, 8, 19, 32, 47], Boundary.Dirichlet, expectExponential));

  test("every form is exp(τA) on a ring", () =>
    forEachOperator([2, 7, 16, 19, 29, 30], Boundary.Periodic, expectExponential));

  test("every form is exp(τA) between Neumann walls", () =>
    forEachOperator([2, 7, 16, 19, 29, 30], Boundary.Neumann, expectExponential));

  test("the structured form agrees with the dense exponential to 1e-11, over orders, steps and sizes", () => {
    forEachOperator([64, 127, 401, 1021], Boundary.Dirichlet, (riesz) => {
      const propagators = new Propagators(riesz, StepLengths.One);
      const x = view(riesz.size, 2);
      for (let tau = 1.0 / 1024; tau <= 1; tau *= 16) {
        const expected = applied(propagators.cached(tau, true), x);
        const difference = plus(applied(propagators.cached(tau, false), x), scaled(expected, -1));
        expect(frobenius(difference)).toBeLessThan(
          1e-11 * frobenius(expected),
          `${riesz.axis.intervals} ${riesz.order} ${tau}`,
        );
      }
    });
  });
});

/** Whether the symmetric Toeplitz matrix of g, less `shift` times the identity, is positive definite (Durbin's recursion). */
function isPositiveDefinite(g: StaticArray<f64>, shift: f64): bool {
  const predictor = new StaticArray<f64>(g.length);
  let pivot = g[0] - shift;
  for (let k = 1; k < g.length && pivot > 0; k++) {
    let residual = g[k];
    for (let j = 1; j < k; j++) residual -= predictor[j] * g[k - j];
    const reflection = residual / pivot;
    for (let j = 1; 2 * j <= k; j++) {
      const front = predictor[j];
      const back = predictor[k - j];
      predictor[j] = front - reflection * back;
      predictor[k - j] = back - reflection * front;
    }
    predictor[k] = reflection;
    pivot *= 1 - reflection * reflection;
  }
  return pivot > 0;
}

/** The smallest eigenvalue of −Re A between walls, by bisection. */
function smallestDecay(riesz: Riesz): f64 {
  const g = rieszWeights(riesz.order, riesz.accuracy, riesz.size);
  let below: f64 = 0;
  for (let step = g[0]; step > 1e-12; step /= 2) if (isPositiveDefinite(g, below + step)) below += step;
  return riesz.nu * Math.pow(riesz.axis.intervals / riesz.axis.length, riesz.order) * below;
}

describe("the decay of the longest wave", () => {
  test("between walls is at least leastDamping, and slowestDecay is from 10% below it to 40% above", () => {
    const orders = [0.05, 0.3, 0.7, 0.9, 1, 1.2, 1.6, 1.99, 2];
    const intervals = [2, 3, 4, 9, 32, 129];
    for (let accuracy = 2; accuracy <= 4; accuracy += 2) {
      for (let k = 0; k < orders.length * intervals.length; k++) {
        const axis = new Axis(0, 20, intervals[k / orders.length], Boundary.Dirichlet);
        const riesz = new Riesz(axis, orders[k % orders.length], accuracy, 0.7, -2);
        const decay = smallestDecay(riesz);
        const place = `${axis.intervals} ${riesz.order} ${accuracy}`;
        expect(riesz.leastDamping / decay).toBeLessThan(1 + 1e-8, place);
        expect(riesz.slowestDecay / decay).toBeGreaterThan(0.9, place);
        expect(riesz.slowestDecay / decay).toBeLessThan(1.4, place);
      }
    }
  });

  test("is known exactly for the three-point Laplacian, and is 0 on a ring", () => {
    const laplacian = new Riesz(new Axis(0, 20, 17, Boundary.Dirichlet), 2, 2, 0.7, -2);
    expect(laplacian.leastDamping / smallestDecay(laplacian)).toBeCloseTo(1, 9);
    const ring = new Riesz(new Axis(0, 20, 17, Boundary.Periodic), 1.3, 2, 0.7, -2);
    expect([ring.leastDamping, ring.slowestDecay]).toStrictEqual([0.0, 0]);
  });
});

/** Makes the right side from a known solution with the dense matrices. */
function expectResolvent(x: Riesz, y: Riesz): void {
  const solution = view(x.size, y.size);
  const rate = plus(times(denseOperator(x), solution), times(solution, flipped(denseOperator(y))));
  const u = Field.onGrid(Tensor.of(plus(scaled(solution, 1.5), scaled(rate, -0.3))));
  new Resolvent(new LinearPart([x, y])).solve(1.5, 0.3, u);
  expectClose(u.core.entries, solution, 1e-13);
}

describe("the resolvent", () => {
  test("inverts the dense 3/2 − τ𝒜, with equal axes and with different ones", () => {
    for (let boundary = Boundary.Dirichlet; boundary <= Boundary.Neumann; boundary++) {
      forEachOperator([2, 3, 8, 19], boundary, (x) => {
        expectResolvent(x, x);
        expectResolvent(x, new Riesz(new Axis(0, 7, 12, x.axis.boundary), 1.4, 2, x.nu, x.eta));
      });
    }
  });
});
