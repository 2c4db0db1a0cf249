// A tolerance about the equation, against exact solutions.
import { describe, expect, test } from "vitest";
import { solve, SolveError } from "../../src/index.js";
import { distance, finalValues, polar, sampled } from "./compare.js";

const TOLERANCES = [1e-3, 1e-6, 1e-9];
const to = (tolerance, problem) => solve({ ...problem, method: { tolerance } }, { threads: 1 });
const between = (equation, half, initial, end, more = {}) => ({
  equation,
  grid: { domain: [-half, half], ...more.grid },
  initial,
  time: { end, ...more.time },
  observe: more.observe,
});

/** The true error at the points of the grid, which must be within the tolerance and near or below the estimate. */
async function expectSolution(problem, exact) {
  for (const tolerance of TOLERANCES) {
    const result = await to(tolerance, problem);
    const error = distance(await finalValues(result), sampled(result, exact));
    expect(error, `tolerance ${tolerance}`).toBeLessThan(Math.min(tolerance, 3 * result.errorEstimate + 1e-13));
  }
}

describe("the solution is within each tolerance of", () => {
  test.each([0.5, 1, 1.7, 2])("the steady profile of order %d, from a start at 0", (order) =>
    expectSolution(between({ nu: 1, orders: order, source: `gamma(1 + ${order})` }, 1, "0", 40), (x) => [
      (1 - x * x) ** (order / 2),
      0,
    ]),
  );

  // Satsuma and Yajima 1974, doi:10.1143/PTPS.55.284. At t = π/4 it is twice as high and a quarter as wide.
  test.each(["dirichlet", "periodic"])("the soliton that narrows and widens again, on a %s axis", (boundary) =>
    expectSolution(
      between({ eta: 0.5, xi: -1, orders: 2 }, 26, "2 * sech(x)", Math.PI / 2, { grid: { boundary } }),
      (x) => polar(2 / Math.cosh(x), Math.PI / 4),
    ),
  );

  test("a packet that a wall reflects, at order 2", () => {
    const free = (x, t) => {
      const [a, size] = [x - 5 - 4 * t, 1 + 4 * t * t];
      return polar(
        Math.exp(-(a * a) / size) / size ** 0.25,
        (2 * t * a * a) / size + 4 * (x - 5) - 8 * t - Math.atan(2 * t) / 2,
      );
    };
    const problem = between({ eta: 0.5, orders: 2 }, 12, "exp(-(x - 5)^2 + 4i * (x - 5))", 2);
    return expectSolution(problem, (x) =>
      [0, 1].map((part) =>
        [-1, 0, 1].reduce((sum, k) => sum + free(x + 48 * k, 2)[part] - free(24 - x + 48 * k, 2)[part], 0),
      ),
    );
  });

  test("heat from a narrow distant bump, which lies between the nodes that the rest needs", () => {
    const spread = (x, width2) => Math.exp(-(x * x) / (width2 + 4e-3)) * Math.sqrt(width2 / (width2 + 4e-3));
    const problem = between({ nu: 1, orders: 2 }, 12, "exp(-(x + 5)^2) + 0.1 * exp(-(x - 7.31)^2 / 1e-4)", 1e-3);
    return expectSolution(problem, (x) => [spread(x + 5, 1) + 0.1 * spread(x - 7.31, 1e-4), 0]);
  });
});

// Kulczycki, Kwaśnicki, Małecki and Stós 2010, doi:10.1112/plms/pdq010.
test.each(TOLERANCES)("at order 1 on (−1, 1), the norm decays at the least eigenvalue, to %d", async (tolerance) => {
  const { series } = await to(tolerance, between({ nu: 1, orders: 1 }, 1, "1 - x^2", 9, { time: { samples: [8] } }));
  expect(Math.abs(Math.log(series.norm[0] / series.norm[1]) - 1.1577738836977)).toBeLessThan(2 * tolerance);
});

describe("samples are true integrals", () => {
  test("of the steady profile, whose derivative is constant", async () => {
    const observe = {
      length: "1",
      area: "real(u)",
      slope: "real(Du)",
      right: "(x > 0.3) * real(u)^2",
      spot: "exp(-1e4 * x^2)",
    };
    const equation = { nu: 1, eta: 0.5, orders: 1, source: "1 + 0.5i" };
    const { series } = await to(1e-10, between(equation, 1, "sqrt(1 - x^2)", 1, { observe, time: { samples: 1 } }));
    const expected = {
      norm: Math.sqrt(4 / 3),
      peak: 1,
      energy: Math.PI / 4,
      length: 2,
      area: Math.PI / 2,
      slope: -2,
      right: 0.7 - (1 - 0.3 ** 3) / 3,
      spot: Math.sqrt(Math.PI) / 100,
    };
    for (const [name, value] of Object.entries(expected)) {
      for (const found of series[name]) expect(Math.abs(found / value - 1), name).toBeLessThan(2e-9);
    }
  });

  test("of a wave on a ring and between Neumann walls, with a peak between the nodes", async () => {
    const { series } = await to(1e-10, {
      equation: { nu: 1, orders: 1.5, operator: "isotropic" },
      grid: { domain: [[0, "2 * pi"], [0, "pi"]], boundary: ["periodic", "neumann"] }, // prettier-ignore
      initial: "cos(3 * x - 0.2) * cos(4 * y)",
      time: { end: 0.1, samples: [0.1] },
      observe: { moment: "x * real(u) * cos(4 * y)", rate: "real(u * Du)" },
    });
    const height = Math.exp(-0.1 * 5 ** 1.5);
    const mass = (height * Math.PI) ** 2 / 2;
    const expected = {
      peak: height,
      norm: Math.sqrt(mass),
      rate: -(5 ** 1.5) * mass,
      moment: (-height * Math.PI ** 2 * Math.sin(0.2)) / 3,
    };
    for (const [name, value] of Object.entries(expected)) expect(series[name][0] / value, name).toBeCloseTo(1, 9);
  });
});

test("a real front stays exactly real", async () => {
  const problem = between({ nu: 0.1, kappa: 1, gamma: 1, orders: 1.5 }, 4, "x * exp(-x^2)", 20);
  expect((await finalValues(await to(1e-4, problem))).filter((_, k) => k % 2 === 1 && _ !== 0)).toHaveLength(0);
});

test("only the axis that needs nodes gets them", async () => {
  const { nodes } = await to(1e-4, {
    equation: { eta: 0.5, xi: -1, orders: 2 },
    grid: { domain: [[-16, 16], [0, 1]], boundary: "periodic" }, // prettier-ignore
    initial: "2 * sech(x)",
    time: { end: 0.7 },
  });
  expect(nodes[0]).toBeGreaterThan(300);
  expect(nodes[1]).toBeLessThanOrEqual(16);
});

test("the time of a blow-up is the equation's, and not that of the first nodes", async () => {
  const problem = between({ nu: 1, eta: 0.5, kappa: -5, xi: -1, orders: 1.5 }, 6, "exp(-x^2)", 0.5);
  const timeOf = async (grid) => {
    const { message } = await to(1e-4, { ...problem, grid: { ...problem.grid, ...grid } }).catch((error) => error);
    return Number(/blows up at about t = ([\d.]+\d)/.exec(message)[1]);
  };
  expect((await timeOf({})) / (await timeOf({ intervals: 2048 }))).toBeCloseTo(1, 2);
});

test("a disc is solved to a loose tolerance", async () => {
  // By Parseval's theorem, the heat from a disc of radius 1 has the squared norm 2π ∫ J₁(k)² exp(−2tk²) dk / k.
  // At t = 1/4 that is π (1 − exp(−1) (I₀(1) + I₁(1))).
  const grid = { domain: Array(2).fill([-6, 6]) };
  const { norm } = await to(0.05, {
    equation: { nu: 1, orders: 2 },
    grid,
    initial: "x^2 + y^2 < 1",
    time: { end: 0.25 },
  });
  expect(Math.abs(norm / Math.sqrt(Math.PI * (1 - (1.2660658778 + 0.565159104) / Math.E)) - 1)).toBeLessThan(0.05);
});

describe("a tolerance that is out of reach ends with its cause, and with a result as good as it says:", () => {
  const failureOf = (tolerance, problem) => to(tolerance, problem).catch((error) => error);

  test("a jump in the data", async () => {
    const error = await failureOf(1e-7, between({ nu: 1, orders: 2 }, 8, "abs(x - 0.3) < 1", 0.25));
    expect([error.constructor, error.reason]).toEqual([SolveError, "tolerance"]);
    expect(error.message).toContain("A jump or a kink in the data");
    // The integral of the heat kernel, by the midpoint rule.
    const heat = (x) =>
      Array.from({ length: 4000 }, (_, k) => Math.exp(-((x + 0.7 - (k + 0.5) / 2000) ** 2))).reduce((a, b) => a + b);
    const exact = sampled({ coordinates: [error.result.coordinates[0].filter((_, i) => i % 512 === 0)] }, (x) => [
      heat(x) / 2000 / Math.sqrt(Math.PI),
      0,
    ]);
    const found = (await finalValues(error.result)).filter((_, k) => (k >> 1) % 512 === 0);
    expect(distance(found, exact)).toBeLessThan(error.result.errorEstimate);
    expect(error.result.errorEstimate).toBeLessThan(1e-2);
  });

  test("a bump that is too narrow for any nodes", async () => {
    const error = await failureOf(
      1e-3,
      between({ nu: 1, orders: 1.5 }, 50, "exp(-x^2) + exp(-(x - 20)^2 * 1e6)", 1e-3),
    );
    expect(error.message).toContain("too narrow for the most nodes");
  });
});
