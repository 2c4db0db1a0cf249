import fc from "fast-check";
import { expect, test } from "vitest";
import { applyOverrides, parseOverride } from "../../src/problem/overrides.js";
import { resolveProblem } from "../../src/problem/resolve.js";
import { evaluator, problemWith, refusalOf } from "./problems.js";

const base = () => problemWith({ method: { name: "lowrank-lie", rank: 3, substeps: 2 }, parameters: { A: 1 } });
const set = (...texts) => resolveProblem(applyOverrides(base(), texts.map(parseOverride)), evaluator).problem;

test.each([
  [["time.end=.25"], { time: { end: 0.25 } }],
  [["Equation.Orders = [1.2, 1.9]"], { equation: { orders: [1.2, 1.9] } }],
  [
    ["grid.domain=[[0,1],[0,2]]", "grid.boundary=periodic"],
    {
      grid: {
        domain: [
          [0, 1],
          [0, 2],
        ],
        boundary: "periodic",
      },
    },
  ],
  [['grid.boundary="periodic"'], { grid: { boundary: "periodic" } }],
  [["equation.xi=−1e−1"], { equation: { xi: -0.1 } }],
  [["initial=0"], { initial: { expression: "0" } }],
  [["initial.expression=(x == 1) * 2"], { initial: { expression: "(x == 1) * 2" } }],
  [["initial.file='a b.npy'"], { initial: { file: "a b.npy" } }],
  [["parameters.a=2", "parameters.k=1e-3"], { parameters: { A: 2, k: 0.001 } }],
  [["time.step=0.1"], { time: { steps: 5 } }],
  [["time.end=1", "time.end=2"], { time: { end: 2 } }],
  [["method={tolerance=0.1}"], { method: { name: "adaptive", tolerance: 0.1 } }],
  [['method={"name":"lbdf2"}'], { method: { name: "lbdf2" } }],
])("%j", (texts, expected) => {
  expect(set(...texts)).toMatchObject(expected);
});

test("an empty value removes a key, and another method drops the options that it lacks", () => {
  expect(set("method.substeps=").method).toEqual({ name: "lowrank-lie", rank: 3 });
  expect(set("method.name=Full-Lie").method).toEqual({ name: "full-lie" });
  expect(set("method.name=lowrank-strang").method).toEqual({ name: "lowrank-strang", rank: 3, substeps: 2 });
});

test.each([
  [["time.end"], "is not a setting"],
  [["equation.orders[0]=1"], "is not a setting"],
  [["time.ned=1"], "Did you mean time.end?"],
  [["time.end=soon"], "time.end, column 1: soon is not defined"],
  [["equation.orders=[1,"], "equation.orders, column 1"],
  [["time.step=0.1", "time.steps=2"], "both given"],
  [["method.rank=2", "method.name=full-lie"], "does not apply"],
  [["__proto__.polluted=1"], "not a known key"],
])("%j is refused", (texts, words) => {
  expect(refusalOf(() => set(...texts)).message).toContain(words);
});

test("any setting is applied or refused as bad input, and the original is untouched", () => {
  const problem = base();
  const key = fc.oneof(
    fc.constantFrom("time", "time.end", "initial", "method.name", "parameters.__proto__"),
    fc.string(),
  );
  const property = fc.property(key, fc.oneof(fc.string(), fc.json()), (name, value) => {
    refusalOf(() => resolveProblem(applyOverrides(problem, [parseOverride(`${name}=${value}`)])));
    expect(problem).toEqual(base());
  });
  fc.assert(property, { seed: 5, numRuns: 1500 });
});
