import { describe, expect, test } from "vitest";
import { relativeError, solve } from "../../src/index.js";
import { METHODS } from "../../src/problem/methods.js";
import { distance, finalValues, polar, sampled } from "./compare.js";
import { denseSolve } from "./dense.js";
import { GALLERY, on, problem } from "./gallery.js";

const NAMES = Object.keys(METHODS);
const method = (name, rank, more = {}) => {
  if (METHODS[name].rank === "fixed") return { name, rank, ...more };
  return name === "adaptive" ? { name, tolerance: 1e-11 } : { name };
};

const skew = (x, y) => polar(1.2 * Math.exp(-0.2 * (x - 0.4) ** 2 - 0.3 * y ** 2 + 0.15 * x * y), 0.4 * x * y + x);
const lopsided = (grid) => problem([0.4, 0.7, 0.8, -1.1, 0.5], [1.3, 1.8], [[-4, 5], 3], skew, 0.2, grid);

describe.each([{}, { accuracy: 4 }, { boundary: "periodic" }])("with the grid %j", (grid) => {
  test.each(NAMES)("%s agrees with the dense reference", async (name) => {
    const tiny = on(lopsided(grid), [13, 10], method(name, 4, { substeps: 2 }), { steps: 8 });
    expect(distance(await finalValues(await solve(tiny)), denseSolve(tiny))).toBeLessThan(1e-11);
  });
});

/** Products of rough functions, each less than the one before. Its cube has full rank. */
function rough(x, y) {
  let sum = 0;
  for (let k = 0; k < 12; k++) sum += 0.6 ** k * Math.sin((20 + 7 * k) * x * x) * Math.cos((30 + 5 * k) * y * y + y);
  return polar(sum, x);
}

// At this rank and size, the cubic term of smooth data comes from a few lines of the grid.
test.each([
  ["lowrank-strang", "smooth", skew],
  ["lowrank-lie", "rough", rough],
])("%s at rank 10 agrees with the dense reference on %s data", async (name, _, initial) => {
  const each = on({ ...lopsided(), initial }, [84, 75], method(name, 10, { substeps: 3 }), { end: 0.01, steps: 1 });
  expect(distance(await finalValues(await solve(each)), denseSolve(each))).toBeLessThan(1e-11);
});

describe("in time", () => {
  const at = (choice, steps) => on(lopsided(), [13, 10], choice, { steps });
  const [coarse, fine] = [8, 16].map((steps) => denseSolve(at({ name: "full-strang" }, steps)));
  const exact = fine.map((value, k) => (4 * value - coarse[k]) / 3);

  test.each(Object.entries(METHODS))("%s converges at its order", async (name, { order }) => {
    const error = async (steps) => distance(await finalValues(await solve(at(method(name, 9), steps))), exact);
    expect(Math.log2((await error(32)) / (await error(64)))).toBeCloseTo(order, 1);
  });
});

describe.each(NAMES)("%s", (name) => {
  const accuracy = METHODS[name].order === 1 ? 3e-3 : 2e-5;

  test("follows a plane wave", async () => {
    const [nu, eta, kappa, xi, gamma] = [0.1, 0.3, 0.7, -1.2, 0.9];
    const wave = problem(
      [nu, eta, kappa, xi, gamma],
      [0.6, 1.7],
      [Math.PI, Math.PI],
      "0.8 * exp(i * (3 * x - 2 * y))",
      0.5,
      { boundary: "periodic" },
    );
    const result = await solve(on(wave, [14, 11], method(name, 2), { steps: 500 }));
    const s = 3 ** 0.6 + 2 ** 1.7;
    const rate = gamma - nu * s;
    const integral = Math.log1p((kappa * 0.64 * Math.expm1(rate)) / rate) / (2 * kappa);
    const exact = (x, y) =>
      polar(0.8 * Math.exp(rate / 2 - kappa * integral), 3 * x - 2 * y - (eta * s) / 2 - xi * integral);
    expect(distance(await finalValues(result), sampled(result, exact))).toBeLessThan(accuracy);
  });

  test("carries a soliton", async () => {
    const soliton = problem([0, 0.5, 0, -1, 0], 2, [16, 1], "1.2 * sech(1.2 * x) * exp(0.5i * x)", 0.5, {
      boundary: "periodic",
    });
    const result = await solve(on(soliton, [160, 4], method(name, 2), { steps: 500 }));
    const exact = (x) => polar(1.2 / Math.cosh(1.2 * (x - 0.25)), 0.5 * x + (1.44 - 0.25) / 4);
    expect(distance(await finalValues(result), sampled(result, exact))).toBeLessThan(accuracy);
  });

  test("conserves the norm of the Schrödinger equation", async () => {
    const { snapshots } = await solve(
      on(GALLERY["Schrödinger"], [48, 41], method(name, 8), { steps: 400, snapshots: 2 }),
    );
    // The splittings conserve it exactly, and LBDF2 to the order of its error.
    for (const { norm } of snapshots) expect(norm / snapshots[0].norm).toBeCloseTo(1, name === "lbdf2" ? 4 : 9);
  });
});

describe("the warning that the rank limits the accuracy", () => {
  const cases = [
    ["Example 1", 1, true],
    ["Example 1", 5, false],
    ["Example 2", 2, true],
    ["Example 2", 8, false],
  ];
  test.each(cases)("%s at rank %i: %s", async (example, rank, fires) => {
    const { warnings } = await solve(on(GALLERY[example], 512, { name: "lowrank-lie", rank }, { steps: 256 }));
    expect(warnings).toEqual(fires ? [expect.stringContaining(`Rank ${rank} limits the accuracy`)] : []);
  });

  test.each([
    [2, true],
    [16, false],
  ])("lowrank-strang on Example 2 at rank %i: %s", async (rank, fires) => {
    const { warnings } = await solve(on(GALLERY["Example 2"], 96, { name: "lowrank-strang", rank }, { steps: 64 }));
    expect(warnings).toHaveLength(Number(fires));
  });
});

test("a narrow second bump is found on a grid that is too large to sample", async () => {
  const initial = "exp(-x^2 - y^2) + exp(-400 * ((x - 7.3)^2 + (y + 6.1)^2))";
  const twoBumps = problem([1, 0, 1, 0, 0], 1.5, [10, 10], initial, 1e-6);
  for (const choice of [{ name: "lowrank-lie", rank: 3 }, {}]) {
    const { snapshots } = await solve(on(twoBumps, [16384, 12001], choice, { steps: 1, snapshots: 1 }));
    expect(snapshots[0].norm ** 2).toBeCloseTo(Math.PI / 2 + Math.PI / 800, 9);
  }
});

test.each([
  [[1024, 1024], (x, y) => Math.exp(-x * x - y * y) + Number((x - 6.3) ** 2 + (y + 5.2) ** 2 < 0.01)],
  [
    [128, 128, 128],
    (x, y, z) => Math.exp(-x * x - y * y - z * z) + Number(Math.hypot(x - 6.3, y + 5.2, z - 7.1) < 0.3),
  ],
])("the edge of a small ball is found to the last point on %j", async (intervals, initial) => {
  const ball = problem(
    [1, 0, 1, 0, 0],
    2,
    intervals.map(() => 10),
    initial,
    1e-6,
    { boundary: "periodic" },
  );
  const start = async (choice) => (await solve(on(ball, intervals, choice, { steps: 1, snapshots: 1 }))).snapshots[0];
  expect(await relativeError(await start({}), await start({ name: "full-lie" }))).toBeLessThan(1e-7);
});

test.each([200, 97])("one step that damps by exp(-98) between walls keeps its digits, at N = %i", async (n) => {
  const initial = "cos(pi * x / 2) * cos(pi * y / 2) + sin(pi * x) * sin(pi * y)";
  const { norm } = await solve(
    on(problem([1, 0, 0, 0, 0], 2, [1, 1], initial, 20), n, { name: "full-lie" }, { steps: 1 }),
  );
  expect(norm / Math.exp(-40 * (n * Math.sin(Math.PI / (2 * n))) ** 2)).toBeCloseTo(1, 10);
});
