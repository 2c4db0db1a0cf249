// Terms that blow up, have poles, jump, or come near the ends of the range of doubles.
import { describe, expect, test } from "vitest";
import { gridValues, InputError, solve, SolveError } from "../../src/index.js";
import { distance } from "./compare.js";

const onRing = (equation, initial, end, { time, method, grid } = {}) => ({
  equation: { orders: 1.6, ...equation },
  grid: { domain: [-8, 8], intervals: 32, boundary: "periodic", ...grid },
  initial,
  time: { end, ...time },
  method,
});
const PLANE = { domain: Array(2).fill([-8, 8]), intervals: 96 };
const failureOf = (problem) => solve(problem, { threads: 1 }).catch((error) => error);

describe("u′ = u² from 2 blows up at t = 0.5, and keeps a state before that, with", () => {
  test.each([
    ["adaptive", {}],
    ["adaptive at given steps", { time: { steps: 101 } }],
    ["full-strang", { time: { steps: 101 }, method: { name: "full-strang" } }],
    ["full-lie", { time: { steps: 101 }, method: { name: "full-lie" } }],
  ])("%s", async (_, more) => {
    const error = await failureOf(onRing({ nu: 1, reaction: "u^2" }, "2", 1, more));
    expect([error.constructor, error.reason]).toEqual([SolveError, "blow-up"]);
    const { time, norm } = error.result.snapshots.at(-1);
    expect(time).toBeCloseTo(0.5, 1);
    expect(norm).toBeGreaterThan(100);
    expect(norm).toBeLessThan(Infinity);
    if (more.time) expect(norm / (4 / (0.5 - time))).toBeCloseTo(1, 9);
  });
});

test("a gain that nothing limits ends where the solution passes 1e100", async () => {
  const error = await failureOf(onRing({ potential: "1000i" }, "1", 1));
  expect(Number(/grows past 1e100 at about t = ([\d.]+\d)/.exec(error.message)[1])).toBeCloseTo(0.1 * Math.LN10, 3);
});

test.each([
  [{ potential: "1 / (t - 0.3)" }, /^equation.potential is not finite at x = -8, t = 0.3: the \/ at column 3/],
  [{ potential: "1 / (x - t - 0.1)" }, /^equation.potential is not finite at x = 0.5, t = 0.4: the \/ at column 3/],
  [{ source: "2 + 1 / abs(x + t - 0.1)" }, /^equation.source is not finite at x = 0, t = 0.1: the \/ at column 7/],
])("the pole of %j is found before the first step", async (equation, message) => {
  const error = await failureOf(onRing(equation, "1", 1));
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

/** With no derivative, each point follows its own formula, and `exact` is its integral. */
test.each([
  ["a wall that moves", { potential: "5 * (x > 3 - t)" }, "exp(-5i * min(max(t - 3 + x, 0), t))"],
  ["a quotient whose pole cancels", { source: "(x - t - 0.1) / (x - t - 0.1 + 1e-300)" }, "1 + t"],
  ["a travelling wave", { source: "sin(2*x - 5*t) + cos(x + t)" }, "cos(2*x - 5*t) / 5 + sin(x + t)"],
  ["the power of a product", { source: "abs(exp(-x^2 + (i - 1) * t))^3" }, "-exp(-3 * x^2 - 3 * t) / 3"],
  ["an exponential whose factors overflow", { source: "exp(100 * (t - x - 10))" }, "1 + exp(100 * (t - x - 10)) / 100"],
  ["a sine whose products cancel", { source: "sin(5i * (x / 8 - t + 6) - 30i)" }, "cos(5i * (x / 8 - t)) / 5i"],
])("%s is integrated to the tolerance", async (_, equation, exact) => {
  const { snapshots } = await solve({ ...onRing(equation, undefined, 2, { method: { tolerance: 1e-9 } }), exact });
  expect(snapshots[0].error).toBeLessThan(1e-9);
});

test("a source that rises out of underflow stays in a few columns, and gives its integral", async () => {
  const equation = { source: "exp(-((t - 0.3) / 0.01)^2 - x^2 - y^2)" };
  const result = await solve(onRing(equation, "0", 0.5, { grid: PLANE }), { threads: 1 });
  expect(result.norm / (0.01 * Math.sqrt(Math.PI) * Math.sqrt(Math.PI / 2))).toBeCloseTo(1, 6);
  expect(result.rank).toBe(1);
});

test("a solution that passes through 0 is not called finer than the grid", async () => {
  const problem = onRing({ source: "-2 * exp(-x^2)" }, "exp(-x^2)", 1, {
    time: { snapshots: 2 },
    grid: { intervals: 64 },
  });
  const { snapshots, warnings } = await solve(problem);
  const [first, , last] = await Promise.all(snapshots.map((each) => gridValues(each)));
  expect(
    distance(
      last.data,
      first.data.map((value) => -value),
    ),
  ).toBeLessThan(1e-6);
  expect(warnings).toEqual([expect.stringContaining("By t = 0.5 the solution has decayed")]);
});

test.each([
  ["-sign(u)", "unstable", "sign(u) and sqrt(abs(u))"],
  ["-u + (real(u) > 0.3)", "tolerance", "jumps as u changes"],
])("the reaction %s, which is not smooth, ends with its cause", async (reaction, reason, words) => {
  const error = await failureOf(onRing({ nu: 0.1, reaction }, "exp(-x^2)", 1, { grid: { intervals: 128 } }));
  expect([error.reason, error.message]).toEqual([reason, expect.stringContaining(words)]);
});
