/** What `grid.accuracy = "auto"` means for the keys of a problem. */
import { describe, expect, test } from "vitest";
import { pickedGridWarnings, reportingGrid } from "../../src/problem/auto.js";
import { pointCount } from "../../src/problem/grid.js";
import { initialWarnings } from "../../src/problem/initial-warnings/index.js";
import { problemJsonSchema } from "../../src/problem/json-schema.js";
import { applyOverrides, parseOverride } from "../../src/problem/overrides.js";
import { resolveProblem } from "../../src/problem/resolve.js";
import { evaluator, refusalOf } from "./problems.js";

const BARE = { equation: { nu: 1, orders: 1.5 }, grid: { domain: [-4, 4] }, initial: "exp(-x^2)", time: { end: 1 } };
const resolve = (...settings) => resolveProblem(applyOverrides(BARE, settings.map(parseOverride)), evaluator).problem;
const AUTO = ["grid.accuracy=auto", "grid.intervals=8"];

test.each([
  [[], { accuracy: "auto", refine: true }],
  [["grid.accuracy=auto"], { accuracy: "auto", refine: true }],
  [["grid.intervals=8", "grid.intervals="], { accuracy: "auto", refine: true }],
  [["grid.refine=false"], { accuracy: "auto" }],
  [AUTO, { accuracy: "auto", intervals: [8] }],
  [[...AUTO, "grid.refine=true"], { accuracy: "auto", intervals: [8], refine: true }],
  [["grid.intervals=8"], { accuracy: 2, intervals: [8] }],
  [["grid.intervals=8", "grid.refine=false"], { accuracy: 2, intervals: [8] }],
])("the settings %j give the grid %j, which resolves to itself", (settings, grid) => {
  const problem = resolve(...settings);
  const usual = { domain: [[-4, 4]], intervals: [expect.any(Number)], boundary: "dirichlet" };
  expect(problem.grid).toStrictEqual({ ...usual, ...grid });
  expect(resolveProblem(problem).problem).toStrictEqual(problem);
});

describe.each([
  [["time.steps=10"], "time.steps", "fixed steps need a given grid", "remove time.steps"],
  [["time.step=0.1"], "time.steps", "fixed steps need a given grid", "time.step"],
  [["method.name=lbdf2"], "method.name", "lbdf2 works only on a given grid", 'set method.name = "adaptive",'],
  [["method.name=full-lie", "time.steps=5"], "method.name", "full-lie works only", '"adaptive" and remove the steps'],
  [["initial.file=u0.npy"], "initial.file", "initial.file is an array", "use a formula"],
  [["initial=noise(1)"], "initial.expression", "initial.expression has noise", "without noise"],
  [["equation.source=n", "parameters.n=rand(1)"], "equation.source", "equation.source has noise", "without noise"],
  [["observe.a=randn(1)"], "observe.a", "observe.a has noise", "without noise"],
])("%j", (settings, key, fault, remedy) => {
  test("is refused with auto, with both ways out", () => {
    const error = refusalOf(() => resolve(...AUTO, ...settings));
    expect(error.key).toBe(key);
    for (const words of [fault, remedy, "or remove grid.accuracy."]) expect(error.message).toContain(words);
    expect(refusalOf(() => resolve(AUTO[0], ...settings)).message).toContain("give grid.intervals and remove grid.acc");
  });

  test("needs grid.intervals", () => {
    const message = expect.stringContaining(`grid.intervals is missing: ${fault}`);
    expect(refusalOf(() => resolve(...settings))).toMatchObject({ key: "grid.intervals", message });
  });
});

test("an array in memory is refused for what it is, whatever its shape", () => {
  const error = refusalOf(() => resolveProblem({ ...BARE, initial: { shape: [3], data: [1, 2, 3] } }));
  expect(error.message).toContain("initial is an array, which exists only on a grid");
});

test.each([
  [["grid.accuracy=4"], "grid.intervals", "differences of order 4 need a grid"],
  [["grid.intervals=8", "grid.refine=true"], "grid.refine", "applies only with"],
  [["grid.refine=1"], "grid.refine", "true or false"],
  [["grid.accuracy=3"], "grid.accuracy", '2, 4 or "auto"'],
  [["grid.domain="], "grid.domain", "is missing"],
  [[...AUTO, "grid.refine=true", "time.steps=2"], "time.steps", "remove grid.accuracy and grid.refine"],
])("%j is refused", (settings, key, words) => {
  expect(refusalOf(() => resolve(...settings))).toMatchObject({ key, message: expect.stringContaining(words) });
});

test("the schema for editors needs only a domain, and knows auto", () => {
  const { required, properties } = problemJsonSchema().properties.grid;
  expect([required, properties.accuracy.enum, properties.refine.type]).toEqual([["domain"], [2, 4, "auto"], "boolean"]);
});

test("warnings about the start do not depend on where the result is reported", () => {
  const warnings = (initial) => initialWarnings(resolve(...AUTO, `initial=${initial}`), evaluator);
  expect(["sin(20 * x) * exp(-x^2)", "tanh(20 * (16 - x^2))", "sin(pi * x) / x"].flatMap(warnings)).toEqual([]);
  expect(warnings("1")).toEqual([expect.stringContaining("far from zero at a wall")]);
});

describe("the grid that fgle picks", () => {
  const { grid } = resolve("grid.domain=[[0,1],[0,1]]", "grid.boundary=[dirichlet,periodic]");

  test("has more intervals than nodes along each axis, but not many more", () => {
    const picked = reportingGrid(grid, [700, 100], 1);
    expect(picked).toStrictEqual({
      domain: grid.domain,
      boundary: grid.boundary,
      accuracy: "auto",
      intervals: [1024, 256],
    });
    expect(pickedGridWarnings(picked, [700, 100])).toEqual([]);
  });

  test("stays small with many snapshots, and says what that hides", () => {
    const picked = reportingGrid(grid, [700, 700], 500);
    expect(500 * pointCount(picked.intervals)).toBeLessThanOrEqual(2 ** 25);
    expect(pickedGridWarnings(picked, [700, 700])).toEqual([expect.stringContaining("700 × 700 nodes")]);
  });

  test("is never put in place of one that was given", () => {
    expect(reportingGrid(resolve(...AUTO).grid, [700], 1).intervals).toEqual([8]);
  });
});
