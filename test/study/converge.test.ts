import { describe, expect, test } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { METHODS } from "../../src/problem/methods.js";
import { SolveError } from "../../src/solver/result.js";
import { solve } from "../../src/solver/solve.js";
import { converge } from "../../src/study/converge.js";
import { WorkerCrash } from "../../src/study/runner.js";
import { runStudy } from "../../src/study/study.js";
import { BLOW_UP, lopsided } from "./problems.js";

const column = (study, name) => study.rows.map((row) => row[name]);
// A method shows its order only at a rank that costs less accuracy than its step does.
const OPTIONS = { fixed: { rank: 12 }, full: {}, adaptive: { tolerance: 1e-9 } };

/** The linear heat equation from one sine mode, which decays at a rate that is known on every grid. */
function sineMode(axes, changes = {}) {
  return {
    equation: { nu: 1, eta: 0, kappa: 0, xi: 0, gamma: 0, orders: 2 },
    grid: { domain: Array(axes).fill([0, Math.PI]), intervals: 32 },
    initial: ["sin(x)", "sin(y)", "sin(z)"].slice(0, axes).join(" * "),
    time: { end: 1, steps: 1 },
    method: { name: "full-strang" },
    ...changes,
  };
}

describe("in time", () => {
  test.each(Object.entries(METHODS))("%s shows its order", async (name, { order, rank }) => {
    const study = await converge(lopsided({ name, ...OPTIONS[rank] }));
    expect(column(study, "value")).toEqual([8, 16, 32, 64]);
    expect(study.rows[0].order).toBeUndefined();
    expect(Math.abs(study.rows[3].order - order)).toBeLessThan(0.1);
  });

  // A plane wave of amplitude 1 with ν = κ = 1, γ = 0 and |k|^α = 1. Under Lie splitting, 1/|u|² follows a recurrence.
  const wave = {
    equation: { nu: 1, eta: 0, kappa: 1, xi: 0, gamma: 0, orders: 1.5 },
    grid: {
      domain: [
        [0, 2 * Math.PI],
        [0, 1],
      ],
      intervals: 8,
      boundary: "periodic",
    },
    initial: "exp(i * x)",
    time: { end: 1, steps: 8, snapshots: 8 },
    method: { name: "full-lie" },
  };
  const waveError = (steps) => {
    let inverse = 1;
    for (let k = 0; k < steps; k++) inverse = (inverse + 2 / steps) * Math.exp(2 / steps);
    return Math.abs(Math.sqrt((2 * Math.exp(2) - 1) / inverse) - 1);
  };

  test.each([
    ["same", 0.02],
    ["adaptive", 1e-4],
  ])("the errors against the reference %s are the true ones", async (reference, tolerance) => {
    const study = await converge(wave, { values: [75, 10, 25], reference });
    expect(column(study, "value")).toEqual([10, 25, 75]);
    for (const { value, error } of study.rows) expect(Math.abs(error / waveError(value) - 1)).toBeLessThan(tolerance);
    expect(study.rows[1].order).toBeCloseTo(Math.log(waveError(10) / waveError(25)) / Math.log(2.5), 1);
    expect(study.warnings).toEqual([]);
  });

  test.each([
    ["a problem that splitting solves exactly", sineMode(2)],
    ["a zero solution", sineMode(2, { initial: "0" })],
  ])("%s has no order and no warning", async (_, problem) => {
    const study = await converge(problem);
    for (const row of study.rows) expect(row).toEqual({ ...row, error: expect.closeTo(0, 11), order: undefined });
    expect(study.warnings).toEqual([]);
  });

  test("runs that do not settle get a warning", async () => {
    const equation = { nu: 0, eta: 1, kappa: 0, xi: -300, gamma: 0, orders: 2 };
    const study = await converge(lopsided({ name: "full-lie" }, { equation }), { values: [2, 4] });
    expect(study.warnings.join()).toMatch(/steps = 2, steps = 4 and steps = 8 do not converge/);
  });
});

describe("in space", () => {
  test.each([2, 3])("the errors in %d dimensions are the true ones", async (axes) => {
    const study = await converge(sineMode(axes), { vary: "space", values: [4, 8, 16] });
    for (const { value, error } of study.rows) {
      const h = Math.PI / value;
      const exact = Math.expm1(axes * (1 - ((2 * Math.sin(h / 2)) / h) ** 2));
      expect(Math.abs(error / exact - 1)).toBeLessThan(0.02);
    }
    expect(study.rows[2].order).toBeCloseTo(2, 1);
  });

  test("a low-rank method on a grid with unequal sides is second order", async () => {
    const problem = lopsided({ name: "lowrank-lie", rank: 5 }, { time: { end: 0.5, steps: 16 } });
    const study = await converge({ ...problem, grid: { ...problem.grid, intervals: [201, 150] } }, { vary: "space" });
    expect(column(study, "value")).toEqual([25, 50, 100, 200]);
    expect(Math.abs(study.rows[2].order - 2)).toBeLessThan(0.15);
  });

  test("a periodic grid converges faster than any order", async () => {
    const grid = {
      domain: [
        [0, 2 * Math.PI],
        [0, 2 * Math.PI],
      ],
      intervals: 32,
      boundary: "periodic",
    };
    const problem = lopsided({ name: "full-strang" }, { grid, initial: "exp(sin(x + 1) + 0.5i * cos(y - x)) / 2" });
    const orders = column(await converge(problem, { vary: "space", values: [4, 8, 16] }), "order");
    expect(orders[1]).toBeGreaterThan(4);
    expect(orders[2]).toBeGreaterThan(1.5 * orders[1]);
  });
});

describe("in rank", () => {
  test("with no reaction, the error is the part of the data that the rank cuts off", async () => {
    // Three modes with singular values in the ratio 1 : 0.1 : 0.01, which the Schrödinger flow keeps.
    const problem = sineMode(2, {
      equation: { nu: 0, eta: 1, kappa: 0, xi: 0, gamma: 0, orders: 1.5 },
      initial: "sin(x) * sin(y) + 0.1 * sin(2 * x) * sin(3 * y) + 0.01 * sin(3 * x) * sin(2 * y)",
      method: { name: "lowrank-strang", rank: 3 },
    });
    const study = await converge(problem, { vary: "rank" });
    const tails = [Math.hypot(0.1, 0.01), 0.01, 0, 0].map((tail) => tail / Math.hypot(1, 0.1, 0.01));
    expect(column(study, "error")).toEqual(tails.map((tail) => expect.closeTo(tail, 10)));
  });

  test("adaptive meets each tolerance, with a rank that grows", async () => {
    const study = await converge(lopsided({ tolerance: 1e-5 }, { time: { end: 0.5 } }), { vary: "tolerance" });
    expect(column(study, "value")).toEqual([1e-2, 1e-3, 1e-4, 1e-5]);
    for (const { value, error } of study.rows) expect(error).toBeLessThan(value);
    expect(study.rows[3].rank).toBeGreaterThan(study.rows[0].rank);
  });
});

describe("failures", () => {
  const full = lopsided({ name: "full-lie" });
  const array = { shape: [39, 31], data: new Float64Array(39 * 31).with(5, NaN) };

  test.each([
    [full, { vary: "size" }, /vary is "size", but it must be time, space, rank or tolerance/],
    [full, { reference: "exact" }, /no formula in exact.* same, adaptive or auto/],
    [full, { reference: "best" }, /exact, same, adaptive or auto/],
    [full, { values: [] }, /list of numbers/],
    [full, { values: [4, 2.5] }, /whole numbers/],
    [full, { vary: "space", values: [16, 24] }, /multiple of the smallest/],
    [full, { vary: "rank" }, /no rank to vary. Use lowrank-lie or lowrank-strang/],
    [full, { vary: "tolerance" }, /Use adaptive/],
    [lopsided({}), { vary: "tolerance", values: [1e-12] }, /room for a better reference/],
    [{ ...full, initial: array }, { vary: "space" }, /NaN or an infinity, so it cannot be interpolated/],
    [
      lopsided({ name: "lowrank-lie", rank: 9 }),
      { vary: "space", values: [10, 20] },
      /intervals = 10: method.rank is 9/,
    ],
  ])("bad study %# is refused before any run", async (problem, options, message) => {
    const study = runStudy(problem, options, { jobs: 1, solve: () => expect.unreachable() });
    await expect(study).rejects.toThrow(message);
    await expect(study).rejects.toBeInstanceOf(InputError);
  });

  test("a run that fails costs only its row", async () => {
    const flaky = (run) => (run.time.steps === 16 ? Promise.reject(new WorkerCrash("gone")) : solve(run));
    const { rows } = await runStudy(full, {}, { jobs: 2, solve: flaky });
    expect(rows[1]).toEqual({ value: 16, failure: "gone" });
    expect(rows.map((row) => row.order)).toEqual([undefined, undefined, undefined, expect.closeTo(1, 1)]);
  });

  test("a reference that blows up ends the study", async () => {
    const error = await converge(BLOW_UP).catch((error) => error);
    expect(error).toBeInstanceOf(SolveError);
    expect(error.message).toMatch(/^In the reference with steps = 64: /);
  });
});

test("progress rises to 1, and a signal stops the study", async () => {
  const fractions = [];
  await converge(sineMode(2), { onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);

  const controller = new AbortController();
  const study = converge(sineMode(2), { signal: controller.signal, onProgress: () => controller.abort("enough") });
  await expect(study).rejects.toBe("enough");
});
