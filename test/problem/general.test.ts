// The keys beyond the cubic equation on two or three axes, as a problem states them.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { problemJsonSchema } from "../../src/problem/json-schema.js";
import { applyOverrides, parseOverride } from "../../src/problem/overrides.js";
import { needsEvaluator, resolveProblem } from "../../src/problem/resolve.js";
import { distance, evaluator, problemWith, refusalOf, resolved, sampled } from "./problems.js";

const LINE = { equation: { orders: 1.5 }, grid: { domain: [0, 4], intervals: 4 }, initial: "x" };
const onLine = ({ equation, grid, ...others } = {}) =>
  resolved({ ...LINE, equation: { ...LINE.equation, ...equation }, grid: { ...LINE.grid, ...grid }, ...others });
const warningsOf = (changes) => resolveProblem(problemWith(changes), evaluator).warnings;
const realParts = (problem) => [...sampled(problem)].filter((_, k) => k % 2 === 0);

test("coefficients default to 0, a bare interval is one axis, and exact is the start", () => {
  const stated = { equation: { orders: 2 }, grid: { domain: [0, 1], intervals: 8 }, exact: "x + t", time: { end: 1 } };
  expect(resolveProblem(stated).problem).toStrictEqual({
    equation: { nu: 0, eta: 0, kappa: 0, xi: 0, gamma: 0, orders: [2] },
    grid: { domain: [[0, 1]], intervals: [8], boundary: "dirichlet", accuracy: 2 },
    initial: { expression: "x + t" },
    exact: "x + t",
    parameters: {},
    time: { end: 1, snapshots: [1] },
    method: { name: "adaptive", tolerance: 1e-6 },
  });
});

test("a new key that has its default leaves no trace", () => {
  const grid = { boundary: ["Dirichlet", "dirichlet"] };
  expect(resolved({ equation: { operator: "axes" }, grid, time: { start: 0 }, observe: {} })).toStrictEqual(resolved());
});

describe("numbers as formulas", () => {
  const stated = {
    parameters: { L: "2 * half", half: "abs(3 + 4i)", T: 0.3, g: "gamma(1.5)^2" },
    equation: { nu: "g", eta: "exp(i * pi)", orders: ["3/2", 2] },
    grid: { domain: Array(2).fill(["-L", "L"]) },
    time: { start: "-T", end: "T", steps: "2 * T / 0.1", snapshots: ["T / 3"] },
  };

  test("are worked out, in any order of definition", () => {
    expect(resolved(stated)).toMatchObject({
      parameters: { L: 10, half: 5, g: expect.closeTo(Math.PI / 4, 14) },
      equation: { nu: expect.closeTo(Math.PI / 4, 14), eta: -1, orders: [1.5, 2] },
      grid: { domain: Array(2).fill([-10, 10]) },
      time: { start: -0.3, end: 0.3, steps: 6, snapshots: [expect.closeTo(0.1, 14), 0.3] },
    });
  });

  test("leave a problem that needs no core, and whose parameters are still not idle", () => {
    const { problem, warnings } = resolveProblem(problemWith(stated), evaluator);
    expect([needsEvaluator(problemWith(stated)), needsEvaluator(problem), warnings]).toEqual([true, false, []]);
    expect(resolveProblem(problem)).toEqual({ problem, warnings: [] });
  });
});

describe("shorthands", () => {
  test("stay text, and stand for their formula in brackets", () => {
    const problem = onLine({ parameters: { c: "2i", s: "x + k", k: "1 + 1" }, initial: "-c^2 * s^2" });
    expect(problem.parameters).toEqual({ c: "2i", s: "x + k", k: 2 });
    expect(realParts(problem)).toEqual([36, 64, 100]);
    expect(realParts(resolveProblem(structuredClone(problem)).problem)).toEqual([36, 64, 100]);
  });

  const chain = (length, next) =>
    Object.fromEntries(Array.from({ length }, (_, k) => [`p${k}`, k + 1 < length ? next(`p${k + 1}`) : "x"]));

  test.each([
    ["doubles 60 times", chain(60, (inner) => `${inner} * ${inner}`), "more than 500000 operations"],
    ["is 5000 long", chain(5000, (inner) => `1 + ${inner}`), "more than 200 deep"],
    ["nests 30 × 150 deep", chain(31, (inner) => `${"1+(".repeat(150)}${inner}${")".repeat(150)}`), "too deeply"],
  ])("a chain that %s is refused", (_, parameters, words) => {
    expect(refusalOf(() => resolveProblem(problemWith({ parameters, initial: "p0" }))).message).toContain(words);
  });

  test("a value that is not finite is traced to its shorthand", () => {
    const problem = onLine({ parameters: { s: "1 / (x - 2)" }, initial: "1 + s" });
    expect(refusalOf(() => sampled(problem)).message).toContain("x = 2: the / at column 3 of parameters.s has no");
  });

  test("a parameter counts as used through any key, and through other parameters", () => {
    const parameters = { a: 1, b: "a * x", c: 2, d: 3, f: 4, g: 5, inner: 6, outer: "inner" };
    const uses = { equation: { potential: "b", xi: "c" }, exact: "d", observe: { m: "f" }, time: { end: "g" } };
    expect(warningsOf({ parameters, ...uses })).toEqual([
      expect.stringMatching(/^parameters.inner has no effect: only parameters/),
      "parameters.outer has no effect: no formula uses it.",
    ]);
  });
});

describe("names", () => {
  test.each([
    [{ t: 2, u: 3, Du: 5, gamma: 7, erf: 11 }, "t * u * Du * gamma * erf", 2310],
    [{ T: 2, U: 3, du: 5, Gamma: 7 }, "t * u * Du * gamma", 210],
    [{ gamma: 4 }, "gamma(gamma)", 6],
  ])("the parameters %j keep their meaning in initial", (parameters, initial, value) => {
    expect(realParts(onLine({ parameters, initial }))[0]).toBeCloseTo(value, 12);
  });

  test("t in initial is time.start, also beside a parameter T", () => {
    expect(realParts(onLine({ parameters: { T: 7 }, initial: "t + 10 * T", time: { start: -2 } }))[0]).toBe(68);
  });

  test("observing a solution does not change what t in initial means", () => {
    expect(realParts(onLine({ parameters: { T: 7 }, initial: "t", observe: { mass: "abs(u)^2" } }))[0]).toBe(7);
  });

  test("a parameter u may stand in a formula that has no variable u", () => {
    expect(warningsOf({ parameters: { u: 1 }, equation: { potential: "u * x" } })).toEqual([]);
  });

  test("u in initial.expression is the array", () => {
    expect(realParts(onLine({ initial: { shape: [3], data: [5, 6, 7], expression: "u * x" } }))).toEqual([5, 12, 21]);
  });

  test("gamma and erf have their tabulated values", () => {
    const values = realParts(onLine({ initial: "where(x == 1, erf(x), gamma(x - 2.5))" }));
    expect(distance(values, [0.8427007929497149, -2 * Math.sqrt(Math.PI), Math.sqrt(Math.PI)])).toBeLessThan(1e-14);
  });
});

const periodic = { boundary: "periodic" };
const isotropic = { operator: "isotropic", orders: 1.5 };
const lowRank = { name: "lowrank-lie", rank: 2 };

test.each([
  [{ parameters: { a: "b", b: "2 * c", c: "a" } }, "parameters.c", "a → b → c → a"],
  [{ parameters: { a: "1/0" } }, "parameters.a", "not finite: the / at column 2"],
  [{ parameters: { a: "gamma(i)" } }, "parameters.a", "needs real arguments"],
  [{ parameters: { a: "1 + sehc(x)" } }, "parameters.a", "column 5"],
  [{ parameters: { a: "x" }, initial: "rand(a)" }, "initial.expression", "seed"],
  [{ equation: { eta: "sqrt(-1)" } }, "equation.eta", "complex"],
  [{ equation: { eta: "2 * x" } }, "equation.eta", "x cannot be used in equation.eta, which is a number"],
  [{ equation: { eta: "rand(1)" } }, "equation.eta", "one number"],
  [{ equation: { nu: "-b" }, parameters: { b: 2 } }, "equation.nu", 'is "-b", which is -2, but'],
  [{ grid: { domain: [[0, "log(0)"]] } }, "grid.domain[0][1]", "not finite"],
  [{ time: { steps: "7/2" } }, "time.steps", "whole number"],
  [{ equation: { potential: "U * abs(u)^2" }, parameters: { U: 1 } }, "equation.potential", "in x, y and t"],
  [{ equation: { source: "n" }, parameters: { n: "abs(u)" } }, "parameters.n", "cannot be used in equation.source"],
  [{ equation: { reaction: "Du" } }, "equation.reaction", "Du cannot be used"],
  [{ equation: { source: "x / T" } }, "equation.source", "T is not defined"],
  [{ equation: { source: [1] } }, "equation.source", "a formula in quotes"],
  [{ equation: { source: "t" }, parameters: { t: 1 } }, "equation.source", "Rename the parameter"],
  [{ equation: { reaction: "f" }, parameters: { u: 1, f: "2 * u" } }, "parameters.f", "Rename the parameter"],
  [{ observe: { a: "Du" }, parameters: { Du: 1 } }, "observe.a", "Rename the parameter"],
  [{ ...LINE, initial: "y" }, "initial.expression", "second axis"],
  [{ initial: undefined, exact: "1 +" }, "exact", "exact, column 4"],
  [{ initial: undefined, parameters: { exact: "x" } }, "initial", "above the first [section]"],
  [{ observe: { energy: "1" } }, "observe.energy", "already"],
  [{ observe: { ψ: "1" } }, "observe.ψ", "a to z"],
  [{ observe: { toString: "1" } }, "observe.toString", "JavaScript"],
  [{ observe: { ["a".repeat(57)]: "1" } }, `observe.${"a".repeat(57)}`, "MATLAB"],
  [{ grid: { boundary: ["periodic"] } }, "grid.boundary", "has 2 axes"],
  [{ grid: { boundary: ["periodic", "neuman"] } }, "grid.boundary[1]", "Did you mean neumann?"],
  [{ grid: { boundary: ["periodic", "neumann"], accuracy: 4 } }, "grid.accuracy", "Dirichlet"],
  [{ grid: { accuracy: "auto" } }, "method.name", "works only on a given grid"],
  [{ grid: { intervals: undefined } }, "grid.intervals", "missing"],
  [{ ground: {} }, "ground", "not a known key"],
  [{ equation: { operator: "isotropic" }, grid: periodic }, "equation.orders", "one order"],
  [{ equation: isotropic, grid: { boundary: ["periodic", "dirichlet"] } }, "equation.operator", "walls"],
  [{ equation: isotropic, grid: periodic, method: lowRank }, "equation.operator", "full-lie, full-strang or adaptive"],
  [{ equation: { source: 1 }, method: lowRank }, "equation.source", "to full-lie, full-strang, lbdf2 or adaptive"],
  [{ equation: { potential: 1 }, method: { name: "lbdf2" } }, "equation.potential", "lbdf2 takes no potential"],
  [{ equation: { reaction: "u" }, method: lowRank }, "equation.reaction", "to full-lie, full-strang or adaptive"],
  [{ ...LINE, method: lowRank }, "method.name", "no 1D form"],
  [{ time: { start: 0.5 } }, "time.end", "later than time.start"],
  [{ time: { start: 0.2, samples: [0.1] } }, "time.samples[0]", "begins at"],
  [{ time: { start: 1e9, end: 1e9 + 1, steps: 1e8 } }, "time.steps", "too short"],
])("%j is refused at %s", (changes, key, words) => {
  const error = refusalOf(() => resolved(changes));
  expect(error?.key).toBe(key);
  expect(error.message).toContain(words);
});

describe("time", () => {
  test("counts divide the run from its start, and listed times are values of t", () => {
    const time = { start: -3, end: -1, steps: undefined, step: 0.25, snapshots: 2, samples: [-2.5, -2.7] };
    const { problem, warnings } = resolveProblem(problemWith({ time }));
    expect(problem.time).toEqual({ start: -3, end: -1, steps: 8, snapshots: [-3, -2, -1], samples: [-2.75, -2.5, -1] });
    expect(warnings).toEqual([expect.stringMatching(/^time.samples: .* -2.7 to -2.75/)]);
  });

  test("observe alone is sampled at the snapshots", () => {
    expect(resolved({ observe: { A: 1 }, time: { snapshots: 2 } })).toMatchObject({
      observe: { A: "1" },
      time: { samples: [0, 0.25, 0.5] },
    });
  });

  test("a resolved problem with any start resolves to itself, with no warning", () => {
    const count = fc.integer({ min: 1, max: 100 });
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const property = fc.property(
      between(-1e6, 1e6),
      between(1e-3, 1e3),
      count,
      count,
      (start, length, steps, samples) => {
        const problem = resolved({ time: { start, end: start + length, steps, samples } });
        expect(resolveProblem(problem)).toEqual({ problem, warnings: [] });
      },
    );
    fc.assert(property, { seed: 1 });
  });
});

test.each([
  [["equation.potential=max(x, 0)", "equation.source=1e-3"], { equation: { potential: "max(x, 0)", source: "1e-3" } }],
  [["exact=(x > 0) * t", "observe.Mass=abs(u)^2"], { exact: "(x > 0) * t", observe: { Mass: "abs(u)^2" } }],
  [['observe={a="x"}', "time.samples=[0.1,1/4]"], { observe: { a: "x" }, time: { samples: [0.1, 0.25, 0.5] } }],
  [["grid.boundary=[periodic,neumann]"], { grid: { boundary: ["periodic", "neumann"] } }],
  [['grid.boundary=["periodic","neumann"]'], { grid: { boundary: ["periodic", "neumann"] } }],
  [["parameters.L=2*3", "grid.domain=[[-L,max(L,7)],[0,1]]"], { grid: { domain: [[-6, 7], expect.anything()] } }],
  [["initial.file=a.npy", "initial=", "exact=x"], { initial: { expression: "x" } }],
])("--set %j", (texts, expected) => {
  const problem = applyOverrides(problemWith(), texts.map(parseOverride));
  expect(resolveProblem(problem, evaluator).problem).toMatchObject(expected);
});

test("--set keeps a file beside a formula in u, and drops it for any other", () => {
  const set = (initial, text) => applyOverrides({ initial }, [parseOverride(text)]).initial;
  expect(set({ file: "a" }, "initial.expression=2*u")).toEqual({ file: "a", expression: "2*u" });
  expect(set({ file: "a", expression: "2*u" }, "initial.file=b")).toEqual({ file: "b", expression: "2*u" });
  expect(set({ file: "a", expression: "2*u" }, "initial.expression=mu")).toEqual({ expression: "mu" });
});

test("the JSON Schema describes every key, and takes formulas for numbers", () => {
  const { properties } = problemJsonSchema();
  const { equation, grid, time, exact, observe } = properties;
  const keys = [exact, observe, ...[equation, grid, time].flatMap((section) => Object.values(section.properties))];
  expect(keys.filter(({ description }) => !description)).toEqual([]);
  expect(equation.required).toEqual(["orders"]);
  expect(time.properties.start.type).toEqual(["number", "string"]);
  expect(grid.properties.domain.anyOf[1].items.type).toEqual(["number", "string"]);
  expect(grid.properties.intervals.anyOf[0].type).toBe("integer");
});
