/** Studies against the equation's own solution, and of problems that find their own nodes. */
import { describe, expect, test } from "vitest";
import { solve, solveOnGrids } from "../../src/solver/solve.js";
import { converge } from "../../src/study/converge.js";
import { convergenceCsv, convergenceText } from "../../src/study/convergence-report.js";
import { runStudy } from "../../src/study/study.js";
import { decayingMode, PULSE } from "../solver/auto-problems.js";

const column = (study, name) => study.rows.map((row) => row[name]);
const withIntervals = (problem, intervals) => ({ ...problem, grid: { ...problem.grid, intervals } });

/** (1 − x²)^(α/2) is steady under this source, and has the wall's singularity (Getoor, 1961). */
const STEADY = {
  equation: { nu: 1, orders: 1, source: "1" },
  grid: { domain: [-1, 1], intervals: 32 },
  initial: "sqrt(1 - x^2)",
  time: { end: 0.25 },
};

/** A study whose reference is changed by `alter`, and the tolerances that it was solved to. */
async function watched(problem, options, alter = (state) => state) {
  const tolerances = [];
  const study = await runStudy(problem, options, {
    jobs: 1,
    solve: (run) => solve(run),
    solveOnGrids: async (order) => (
      tolerances.push(order.problem.method.tolerance),
      (await solveOnGrids(order)).map(alter)
    ),
  });
  return { study, tolerances };
}

describe("the reference auto", () => {
  test("gives the errors against the exact solution at a singular wall, on grids that do not nest", async () => {
    const options = { vary: "space", values: [10, 17, 41] };
    const exact = await converge({ ...STEADY, exact: STEADY.initial }, options);
    const study = await converge(STEADY, { ...options, reference: "auto" });
    study.rows.forEach(({ error }, k) => expect(error / exact.rows[k].error).toBeCloseTo(1, 2));
    expect(study.reference).toMatch(/^the equation's own solution, to an estimated error of \d/);
  });

  test("gives the known error of the differences beside a Neumann axis", async () => {
    const problem = withIntervals(decayingMode(2).problem, [8, 6]);
    const study = await converge(problem, { vary: "space", values: [8, 12, 20], reference: "auto" });
    const known = (n) => Math.expm1(0.5 * (1 - (Math.sin(Math.PI / n / 2) / (Math.PI / n / 2)) ** 2));
    for (const { value, error } of study.rows) expect(error / known(value)).toBeCloseTo(1, 3);
    expect(study.warnings).toEqual([]);
  });

  test("is as accurate as the errors need, and no more", async () => {
    const options = (value) => ({ vary: "space", values: [value], reference: "auto" });
    const [coarse, fine] = [await watched(PULSE, options(8)), await watched(PULSE, options(256))];
    expect(coarse.tolerances).toEqual([1e-4]);
    const estimate = Number(fine.study.reference.split(" ").at(-1));
    expect(100 * estimate).toBeLessThan(fine.study.rows[0].error);
  });

  test("that misses its tolerance is used, with a warning only if rows are near it", async () => {
    const options = (values) => ({ vary: "space", values, reference: "auto" });
    const missing = (state) => ({ ...state, errorEstimate: 3e-4 });
    const problem = withIntervals(PULSE, 8);
    const [far, near] = [
      await watched(problem, options([8]), missing),
      await watched(problem, options([8, 128]), missing),
    ];
    expect([far.study.warnings.join(), near.tolerances]).toEqual([expect.not.stringContaining("reference"), [1e-4]]);
    expect(near.study.warnings).toContainEqual(expect.stringMatching(/could not reach a tolerance of 1e-4.* 3\.0e-4/));
    expect(column(near.study, "error").every((error) => error > 0)).toBe(true);
  });

  test("comes back from a solve that really misses its tolerance", async () => {
    const problem = { ...PULSE, initial: "sign(x) * exp(-x^2) / sqrt(abs(x))" };
    const study = await converge(problem, { vary: "space", values: [15], reference: "auto" });
    expect(study.warnings).toContainEqual(expect.stringContaining("The reference could not reach"));
  });

  test("shows in a study in time that the grid is to blame", async () => {
    const fractions = [];
    const onProgress = ({ fraction }) => fractions.push(fraction);
    const { warnings } = await converge(withIntervals(PULSE, 32), { reference: "auto", onProgress });
    expect(warnings).toContainEqual(expect.stringContaining("comes from the grid: raise grid.intervals"));
    expect([fractions, fractions.at(-1)]).toEqual([fractions.toSorted((a, b) => a - b), 1]);
  });

  test.each([
    [{ initial: { shape: [7], data: new Float64Array(7) } }, "initial is an array"],
    [{ initial: "noise(1)" }, "initial.expression has noise"],
    [{ equation: { orders: 2, potential: "rand(1)" } }, "equation.potential has noise"],
  ])("is refused before any solve for values that exist only on a grid", async (changes, words) => {
    const study = runStudy({ ...withIntervals(PULSE, 8), ...changes }, { reference: "auto" }, { jobs: 1 });
    await expect(study).rejects.toThrow(`reference is "auto", but ${words}`);
  });

  test("is named if it fails", async () => {
    const study = converge({ ...PULSE, equation: { kappa: -5, orders: 2 } }, { vary: "space", values: [8] });
    await expect(study).rejects.toThrow(/^In the reference with grid.accuracy = "auto".*blows up/);
  });
});

describe("a problem that finds its own nodes", () => {
  test("has its tolerance varied, against a tighter solve whatever that is called", async () => {
    const values = [1e-2, 1e-5];
    const study = await converge(PULSE, { values });
    expect([study.vary, study.warnings]).toEqual(["tolerance", []]);
    for (const { value, error } of study.rows) expect(error > 0 && error < value).toBe(true);
    expect(convergenceText(study)).toMatch(/tolerance +error +order +nodes +seconds/);
    expect(convergenceCsv(study)).toMatch(/^tolerance,error,order,nodes,seconds,failure\n/);
    expect(column(await converge(PULSE, { values, reference: "same" }), "error")).toEqual(column(study, "error"));
  });

  test("has differences measured in a study in space", async () => {
    const study = await converge(decayingMode(1).problem, { vary: "space", values: [8, 16] });
    expect(study.rows[1].order).toBeCloseTo(2, 1);
    expect(study.warnings).toEqual([expect.stringContaining("grid.accuracy = 2")]);
  });

  test.each(["time", "rank"])("has no study in %s", async (vary) => {
    await expect(converge(PULSE, { vary })).rejects.toThrow("Vary tolerance or space, or give grid.intervals");
  });

  test("does not blame the grid for a wrong exact", async () => {
    const { warnings } = await converge({ ...decayingMode(1).problem, exact: "exp(-1.1 * t) * sin(x)" });
    expect(warnings).toEqual([expect.stringContaining("comes from exact, which is no solution")]);
  });
});
