import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { gridCoordinates, gridShape } from "../../src/problem/grid.js";
import { problemJsonSchema } from "../../src/problem/json-schema.js";
import { resolveProblem } from "../../src/problem/resolve.js";
import { distance, problemWith, refusalOf, resolved, sampled } from "./problems.js";

const cube = {
  equation: { orders: 1.5 },
  grid: {
    domain: [
      [0, 1],
      [0, 2],
      [0, 3],
    ],
    intervals: 8,
  },
};

test("defaults are filled in, and one number stands for every axis", () => {
  expect(resolved({ ...cube, method: undefined, time: { steps: undefined }, initial: "z" })).toEqual({
    equation: { nu: 1, eta: 0.5, kappa: 1, xi: -2, gamma: 1.5, orders: [1.5, 1.5, 1.5] },
    grid: { domain: cube.grid.domain, intervals: [8, 8, 8], boundary: "dirichlet", accuracy: 2 },
    initial: { expression: "z" },
    parameters: {},
    time: { end: 0.5, snapshots: [0.5] },
    method: { name: "adaptive", tolerance: 1e-6 },
  });
});

test("keys and names may be in another case", () => {
  const { equation, grid, initial, time } = problemWith();
  const shouted = {
    Equation: equation,
    GRID: { ...grid, Boundary: "Periodic" },
    Initial: { EXPRESSION: initial },
    time,
  };
  expect(resolveProblem({ ...shouted, $schema: "a", Method: { Name: "LowRank_Lie", RANK: 2 } }).problem).toEqual(
    resolved({ grid: { boundary: "periodic" }, method: { name: "lowrank-lie", rank: 2 } }),
  );
});

test("a resolved problem shares nothing with its input", () => {
  const input = problemWith({ parameters: { a: 1 }, initial: "a" });
  const { problem } = resolveProblem(input);
  const before = structuredClone(problem);
  input.grid.domain[0][0] = input.grid.intervals[0] = input.equation.orders[0] = input.parameters.a = -1;
  expect(problem).toEqual(before);
});

test.each([
  [{ equation: { orders: [1.5, 2.5] } }, "equation.orders[1]", "is 2.5, but an order must be in (0, 2]"],
  [{ equation: { orders: [1.5, true] } }, "equation.orders[1]", "(0, 2]"],
  [{ equation: { orders: 0 } }, "equation.orders", "(0, 2]"],
  [{ equation: { orders: [1, 1, 1] } }, "equation.orders", "has 2 axes"],
  [{ equation: { nu: -1 } }, "equation.nu", "0 or more"],
  [{ equation: { eta: NaN } }, "equation.eta", "finite"],
  [{ equation: { xi: Infinity } }, "equation.xi", "finite"],
  [{ equation: { orders: undefined } }, "equation.orders", "is missing"],
  [{ grid: { intervals: "2^6" } }, "grid.intervals", "without quotes"],
  [{ initial: "u0.mat" }, "initial.expression", "Give it as initial.file"],
  [{ equation: { kapa: 1 } }, "equation.kapa", "Did you mean equation.kappa?"],
  [{ equation: { alpha: 1 } }, "equation.alpha", "Did you mean equation.orders?"],
  [{ equation: { drift: "x" } }, "equation.drift", "The keys of equation are nu, eta"],
  [{ equation: { NU: 2 } }, "equation.nu", "given twice"],
  [{ time: { rank: 2 } }, "time.rank", "Did you mean method.rank?"],
  [{ methdo: {} }, "methdo", "Did you mean method?"],
  [{ grid: { domain: [-1, 1, 2] } }, "grid.domain[0]", "[low, high]"],
  [{ grid: { domain: [] } }, "grid.domain", "one to three axes"],
  [
    {
      grid: {
        domain: [
          [0, 1],
          [2, 2],
        ],
      },
    },
    "grid.domain[1]",
    "less than high",
  ],
  [
    {
      grid: {
        domain: [
          [0, 1],
          [1, 1 + 1e-15],
        ],
      },
    },
    "grid.domain[1]",
    "too narrow",
  ],
  [{ grid: { intervals: 1 } }, "grid.intervals", "from 2 to"],
  [{ grid: { intervals: [8, 8.5] } }, "grid.intervals[1]", "whole number"],
  [{ grid: { intervals: 1e12 } }, "grid.intervals", "from 2 to 16777216"],
  [{ grid: { boundary: "periodc" } }, "grid.boundary", "Did you mean periodic?"],
  [{ grid: { boundary: "periodic", accuracy: 4 } }, "grid.accuracy", "Fourier"],
  [{ grid: { accuracy: 3 } }, "grid.accuracy", '2, 4 or "auto"'],
  [{ time: { end: 0 } }, "time.end", "positive"],
  [{ time: { steps: undefined } }, "time.steps", "fixed steps"],
  [{ time: { step: 0.1 } }, "time.step", "both given"],
  [{ time: { steps: undefined, step: 1e-300 } }, "time.step", "limit"],
  [{ time: { snapshots: [0.1, 0.6] } }, "time.snapshots[1]", "ends at"],
  [{ time: { snapshots: [-0.1] } }, "time.snapshots[0]", "0 or more"],
  [{ time: { snapshots: 1e9 } }, "time.snapshots", "100000"],
  [{ method: { name: "lowrank-lee", rank: 1 } }, "method.name", "Did you mean lowrank-lie?"],
  [{ method: "full-lie" }, "method", "a table with the keys name"],
  [{ method: { name: "lowrank-lie" } }, "method.rank", "is missing"],
  [{ method: { name: "lowrank-lie", rank: 20 } }, "method.rank", "23 × 19 unknowns allows at most 19"],
  [{ method: { rank: 2 } }, "method.rank", "does not apply to adaptive"],
  [{ method: { name: "lbdf2", substeps: 2 } }, "method.substeps", "lowrank-lie or lowrank-strang"],
  [{ method: { name: "full-lie", tolerance: 0.1 } }, "method.tolerance", "set method.name to adaptive"],
  [{ method: { tolerance: 1e-16 } }, "method.tolerance", "1e-13"],
  [{ ...cube, method: { name: "lbdf2" } }, "method.name", "no 3D form. Use full-lie, full-strang or adaptive"],
  [{ initial: undefined }, "initial", "is missing"],
  [{ initial: {} }, "initial", "an expression, a file or both"],
  [{ initial: { expression: "1", file: "a" } }, "initial.expression", "does not use u"],
  [{ initial: { expression: 1 } }, "initial.expression", "in quotes"],
  [{ initial: { expression: "1", variable: "a" } }, "initial.variable", "no initial.file"],
  [{ initial: "z" }, "initial.expression", "third axis"],
  [{ initial: { shape: [23, 19], data: [1] } }, "initial", "437 (real) or 874 (complex)"],
  [{ initial: { shape: [19, 23], data: [] } }, "initial", "19 × 23, but this grid needs 23 × 19"],
  [{ initial: { shape: 3, data: null } }, "initial", "flat array"],
  [{ initial: { file: "a", contents: { core: 1 } } }, "initial", "do not fit"],
  [{ parameters: { x: 1 } }, "parameters.x", "already has a meaning"],
  [{ parameters: { "a b": 1 } }, "parameters.a b", "a name is a letter"],
  [{ parameters: { a: [1] } }, "parameters.a", "finite number"],
])("%j is refused at %s", (changes, key, words) => {
  const error = refusalOf(() => resolved(changes));
  expect(error?.key).toBe(key);
  expect(error.message).toContain(words);
});

describe("a letter from another paper", () => {
  const EQUATION = "u_t = (nu + i eta)(D_x^alpha + D_y^beta) u - (kappa + i xi)|u|^2 u + gamma u";
  const messageFor = (changes) => refusalOf(() => resolved(changes)).message;

  test.each(["zeta", "mu", "Mu", "theta", "chi", "delta", "ζ", "µ", "c1", "b", "r", "tau", "kappa2", "nu_0"])(
    "equation.%s gets the equation, and no guess",
    (key) => {
      const message = messageFor({ equation: { [key]: 1 } });
      expect(message).toContain(EQUATION);
      expect(message).toContain("nu, eta, kappa, xi, gamma, orders");
      expect(message).not.toContain("Did you mean");
    },
  );

  test.each([{ zeta: 1 }, { equation: { beta: 1 } }])("%j gets the equation too", (changes) => {
    expect(messageFor(changes)).toContain(EQUATION);
  });

  test.each(["phi", "psi", "xi", "zeta", "mu"])("%s in a formula is not taken for a slip", (initial) => {
    expect(messageFor({ initial, parameters: { eta: 1, nu: 1 } })).toContain("Give it a value under parameters.");
  });

  test("a slip, and a letter that begins a known name, still get a guess", () => {
    expect(messageFor({ equation: { gama: 1 } })).toContain("Did you mean equation.gamma?");
    expect(messageFor({ initial: "psi", parameters: { psi0: 1 } })).toContain("Did you mean psi0?");
  });
});

describe("running backward", () => {
  test.each([{ end: -1 }, { steps: undefined, step: -0.1 }, { snapshots: [-0.2] }])("%j is told how", (time) => {
    expect(refusalOf(() => resolved({ time })).message).toContain("change the signs of the coefficients");
  });

  test("with diffusion is refused, with the reason", () => {
    expect(refusalOf(() => resolved({ equation: { nu: -1 } })).message).toContain("Diffusion cannot run backward");
  });

  test("as the message says leads back to the start", async () => {
    const equation = { nu: 0, eta: 0.5, kappa: 0.3, xi: -2, gamma: 0.4 };
    const named = refusalOf(() => resolved({ time: { end: -1 } })).message.match(/coefficients (.*?)\./)[1];
    const reversed = Object.fromEntries(named.split(/, | and /).map((key) => [key, -equation[key]]));
    const there = (await solve(problemWith({ equation }))).snapshots[0].values;
    const back = await solve(problemWith({ equation: { nu: 0, ...reversed }, initial: there }));
    expect(distance(there.data, sampled(resolved()))).toBeGreaterThan(0.1);
    expect(distance(back.snapshots[0].values.data, sampled(resolved()))).toBeLessThan(1e-11);
  });
});

test("an unused parameter gets a warning", () => {
  expect(resolveProblem(problemWith({ initial: "a", parameters: { a: 1, b: 2 } })).warnings).toEqual([
    expect.stringContaining("parameters.b"),
  ]);
});

describe("time", () => {
  const timeOf = (time, method = {}) => resolveProblem(problemWith({ time: { steps: undefined, ...time }, method }));

  test.each([
    [0.3, 0.1, 3, false],
    [2.1, 0.7, 3, false],
    [1.1, 0.1, 11, false],
    [1, 0.3, 4, true],
    [1, 0.333333, 4, true],
    [1, 5, 1, true],
  ])("T = %d with step %d takes %d steps", (end, step, steps, warns) => {
    const { problem, warnings } = timeOf({ end, step });
    expect(problem.time).toEqual({ end, steps, snapshots: [end] });
    expect(warnings).toHaveLength(Number(warns));
  });

  test("a count includes t = 0, and a list is sorted and closed by the end", () => {
    expect(timeOf({ end: 2, snapshots: 4 }).problem.time.snapshots).toEqual([0, 0.5, 1, 1.5, 2]);
    expect(timeOf({ end: 2, snapshots: [1.3, 0.2, 1.3] }).problem.time.snapshots).toEqual([0.2, 1.3, 2]);
    expect(timeOf({ end: 0.3, snapshots: [0.1 * 3] }).problem.time.snapshots).toEqual([0.3]);
  });

  test("times between steps move to the nearest step, with a warning", () => {
    const { problem, warnings } = timeOf({ end: 1, steps: 4, snapshots: [0.2, 0.3, 0.5, 0.99] });
    expect(problem.time.snapshots).toEqual([0.25, 0.5, 1]);
    expect(warnings).toEqual([expect.stringContaining("0.2 to 0.25, and 2 more")]);
    expect(timeOf({ end: 0.3, steps: 30, snapshots: 3 }).warnings).toEqual([]);
  });

  test("a resolved problem resolves to itself, with no warning", () => {
    const count = fc.integer({ min: 1, max: 300 });
    const time = fc.record({
      end: fc.double({ min: 1e-3, max: 1e3, noNaN: true }),
      steps: fc.option(count, { nil: undefined }),
      snapshots: count,
    });
    const property = fc.property(time, (chosen) => {
      const { problem } = timeOf(chosen);
      expect(problem.time.snapshots.at(-1)).toBe(chosen.end);
      expect(resolveProblem(problem)).toEqual({ problem, warnings: [] });
    });
    fc.assert(property, { seed: 1 });
  });
});

test("any value at any key is accepted or refused as bad input", () => {
  const paths = Object.entries(resolved({ method: { name: "lowrank-lie", rank: 1, substeps: 1 } })).flatMap(
    ([section, table]) => [
      [section],
      ...[...Object.keys(table), "step", "file", "contents"].map((key) => [section, key]),
    ],
  );
  const value = fc.anything({
    withBigInt: true,
    withDate: true,
    withTypedArray: true,
    withNullPrototype: true,
    withMap: true,
  });
  const property = fc.property(fc.constantFrom(...paths), value, ([section, key], anything) => {
    const problem = resolved();
    if (key) problem[section][key] = anything;
    else problem[section] = anything;
    expect(refusalOf(() => resolveProblem(problem))?.message ?? "").not.toMatch(/\[object|Invalid input/);
  });
  fc.assert(property, { seed: 2, numRuns: 3000 });
});

test("the unknowns leave out the walls, and the high end of a periodic axis", () => {
  const grid = {
    domain: [
      [-1, 1],
      [0, 3],
    ],
    intervals: [4, 3],
  };
  const points = (boundary) => gridCoordinates({ ...grid, boundary }).map((list) => [...list]);
  expect(points("dirichlet")).toEqual([
    [-0.5, 0, 0.5],
    [1, 2],
  ]);
  expect(points("periodic")).toEqual([
    [-1, -0.5, 0, 0.5],
    [0, 1, 2],
  ]);
  expect(gridShape({ ...grid, boundary: "dirichlet" })).toEqual([3, 2]);
});

test("the JSON Schema states the keys and their ranges", () => {
  const { required, properties, additionalProperties } = problemJsonSchema();
  expect(required).toEqual(["equation", "grid", "time"]);
  expect(additionalProperties).toBe(false);
  expect(properties.equation.properties.orders.anyOf[0]).toEqual({
    type: ["number", "string"],
    exclusiveMinimum: 0,
    maximum: 2,
  });
  expect(properties.method.properties.name).toMatchObject({
    enum: expect.arrayContaining(["lbdf2"]),
    description: expect.any(String),
  });
  expect(properties).toHaveProperty("$schema");
});
