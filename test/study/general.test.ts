/** Studies of the general equation: one axis, any boundaries, the new terms, and `exact`. */
import { describe, expect, test } from "vitest";
import { solve } from "../../src/solver/solve.js";
import { converge } from "../../src/study/converge.js";
import { runStudy } from "../../src/study/study.js";

const column = (study, name) => study.rows.map((row) => row[name]);
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const ratios = (study, truth) => study.rows.map(({ value, error }) => error / truth(value));

/** The heat equation from one sine mode. Splitting solves it exactly, so all of its error is the grid's. */
const HEAT = {
  equation: { nu: 1, orders: 2 },
  grid: { domain: [0, Math.PI], intervals: 32 },
  exact: "exp(-t) * sin(x)",
  time: { start: 2, end: 3, steps: 8 },
  method: { name: "full-strang" },
};
const heatError = (intervals) => Math.expm1(1 - (Math.sin(Math.PI / intervals / 2) / (Math.PI / intervals / 2)) ** 2);

/** Every term at once, with the source that makes a plane wave the solution. The grid holds it exactly. */
const DRIVEN = {
  equation: {
    nu: 0.5,
    kappa: 1,
    orders: 1.5,
    potential: "t * cos(x)",
    reaction: "-abs(u)^4 * u",
    source: "(2.5 - i + i * t * cos(x)) * wave",
  },
  parameters: { wave: "exp(i * (x - t))" },
  grid: { domain: [0, "2 * pi"], intervals: 32, boundary: "periodic" },
  exact: "wave",
  time: { start: 1, end: 1.5, steps: 64 },
  method: { name: "full-strang" },
};

/** The problems that a study solves. */
async function runsOf(problem, options) {
  const runs = [];
  const study = await runStudy(problem, options, { jobs: 1, solve: (run) => (runs.push(run), solve(run)) });
  return { study, runs };
}

describe("against exact", () => {
  test("the errors are the true ones, on grids that do not nest and with no other run", async () => {
    const { study, runs } = await runsOf(HEAT, { vary: "space", values: [10, 15, 24] });
    expect(ratios(study, heatError)).toEqual(near([1, 1, 1], 8));
    expect([runs.length, study.reference, study.warnings]).toEqual([3, "the formula in exact", []]);
  });

  test("a study in time shows the order with every term, as the other references do", async () => {
    const exact = await converge(DRIVEN);
    expect([exact.rows[3].order, exact.warnings]).toEqual([expect.closeTo(2, 1), []]);
    for (const reference of ["same", "adaptive"]) {
      const { rows } = await converge(DRIVEN, { reference });
      expect(rows.map(({ error }, k) => error / exact.rows[k].error)).toEqual(near([1, 1, 1, 1], 2));
    }
  });

  test("with one axis and fixed steps, the tolerance of adaptive sets no error", async () => {
    const { rows, warnings } = await converge({ ...DRIVEN, method: { tolerance: 0.01 } });
    expect([rows[3].error < 0.01, rows[3].order, warnings]).toEqual([true, expect.closeTo(2, 1), []]);
  });

  const plane = { grid: { domain: Array(2).fill([0, Math.PI]), intervals: 16 }, exact: "exp(-2*t) * sin(x) * sin(y)" };
  test.each([
    ["time", HEAT, /^Most of the last error, 8.0e-4, comes from the grid.* raise grid.intervals/],
    ["time", { ...HEAT, exact: "(3 - t) * sin(x)" }, /^The last error is 1.0e\+0, so exact .* is 0 at time.end/],
    ["tolerance", { ...HEAT, time: { end: 1 }, method: {} }, /8.0e-4, comes from the grid,/],
    ["rank", { ...HEAT, ...plane, method: { name: "lowrank-lie", rank: 2 } }, /comes from the grid or the steps/],
    ["space", { ...DRIVEN, time: { end: 1, steps: 16 } }, /comes from the steps.* raise time.steps/],
  ])("a study in %s says what else sets its errors", async (vary, problem, sentence) => {
    expect((await converge(problem, { vary })).warnings).toEqual([expect.stringMatching(sentence)]);
  });
});

describe("in space", () => {
  test("one axis between walls has the true errors against its own reference", async () => {
    const study = await converge(HEAT, { vary: "space", values: [8, 16, 32], reference: "same" });
    expect(ratios(study, heatError)).toEqual(near([1, 1, 1], 2));
  });

  test.each(["neumann", "periodic"])("a %s axis beside walls adds no error to theirs", async (boundary) => {
    const problem = {
      ...HEAT,
      grid: { domain: Array(2).fill([0, Math.PI]), intervals: 32, boundary: [boundary, "dirichlet"] },
      exact: "exp(-5 * (t - 2)) * cos(2 * x) * sin(y)",
      method: { tolerance: 1e-9 },
    };
    const study = await converge(problem, { vary: "space", values: [8, 16, 32], reference: "same" });
    expect(ratios(study, heatError)).toEqual(near([1, 1, 1], 2));
  });

  test("Neumann grids that share no point have the errors that exact shows", async () => {
    // The Poisson kernel, whose cosine series has the terms r^k. The order 1 lowers r as exp(-t).
    const problem = {
      equation: { nu: 1, orders: 1 },
      parameters: { r: "0.7 * exp(-t)" },
      grid: { domain: [0, Math.PI], intervals: 32, boundary: "neumann" },
      exact: "(1 - r^2) / (1 - 2 * r * cos(x) + r^2)",
      time: { end: 0.25, steps: 1 },
      method: { name: "full-lie" },
    };
    const options = { vary: "space", values: [9, 14, 20] };
    const [exact, same] = [
      await converge(problem, options),
      await converge(problem, { ...options, reference: "same" }),
    ];
    expect(exact.rows[2].error).toBeLessThan(exact.rows[0].error / 50);
    expect(column(same, "error").map((error, k) => error / exact.rows[k].error)).toEqual(near([1, 1, 1], 2));
  });

  test.each([
    ["an array", (array) => array],
    ["a file with a formula", (contents) => ({ file: "r.npz", contents, expression: "2i * u" })],
  ])("%s starts each grid from its interpolant", async (_, initial) => {
    const array = { shape: [33], data: Array.from({ length: 33 }, (_, k) => Math.sin((k * Math.PI) / 32)) };
    const problem = { ...HEAT, exact: undefined, initial: initial(array) };
    const study = await converge(problem, { vary: "space", values: [8, 16, 32] });
    expect(ratios(study, heatError)).toEqual(near([1, 1, 1], 2));
    expect(study.warnings).toEqual([expect.stringContaining("interpolant")]);
  });
});

test("the runs record no series, and a parameter that only observe uses gets no warning", async () => {
  const problem = { ...DRIVEN, observe: { m: "w * x" }, parameters: { ...DRIVEN.parameters, w: 2 } };
  const { study, runs } = await runsOf({ ...problem, time: { ...DRIVEN.time, samples: 64 } }, {});
  expect(runs.map(({ observe, time }) => [observe, time.samples])).toEqual(Array(4).fill([undefined, undefined]));
  expect(study.warnings).toEqual([]);
});

test("the runs start as the problem does, where t in initial may mean a parameter T", async () => {
  const problem = { ...HEAT, exact: undefined, parameters: { T: 2 }, initial: "(1 + t) * sin(x)", observe: { m: "x" } };
  problem.time = { end: 1, steps: 8 };
  const { runs } = await runsOf(problem, {});
  expect((await solve(runs[0])).norm).toBeCloseTo((await solve(problem)).norm, 12);
});

test("a study in rank does not advise a method that would refuse the problem", async () => {
  await expect(converge(DRIVEN, { vary: "rank" })).rejects.toThrow(/no rank to vary\. Vary the tolerance/);
});
